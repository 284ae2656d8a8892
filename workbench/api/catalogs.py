"""The catalogues that a section group can use, in mm."""

import json
import os
from functools import cache
from pathlib import Path
from typing import Any

import FreeCAD

from ...engine.errors import InputError, choose, quote
from ...engine.formats.catalog_file import freecad_families, read_catalog
from ...engine.model.catalogs import BUILT_IN, area_of, built_in
from ...engine.model.profiles import label
from ...engine.model.schema import validate_catalog


@cache
def _shipped() -> dict[str, list[dict[str, Any]]]:
    """FreeCAD's own table, which moved with the Arch workbench into BIM."""
    for module in ("BIM", "Arch"):
        if (path := Path(FreeCAD.getResourceDir(), "Mod", module, "Presets", "profiles.csv")).exists():
            return {f"FreeCAD {family}": profiles for family, profiles in freecad_families(path).items()}
    return {}


def catalog_names() -> list[str]:
    return [*BUILT_IN, *_shipped()]


def entries_of(catalog: Any) -> list[Any]:
    """From a name, the path of a CSV file, or a list of profiles or areas."""
    if isinstance(catalog, list | tuple):
        validate_catalog(list(catalog))
        return list(catalog)
    if isinstance(catalog, os.PathLike) or str(catalog).lower().endswith((".csv", ".txt", ".tsv")):
        return read_catalog(catalog)
    name = choose("catalogue", catalog, catalog_names())
    return list(built_in(name)) if name in BUILT_IN else _shipped()[name]


def stored_entries(group: Any) -> list[Any]:
    return entries_of(json.loads(group.Catalog)) if group.Catalog else []


def set_catalog(group: Any, catalog: Any) -> None:
    """A catalogue of profiles also makes the section one of them: the present one, or the next larger."""
    if not catalog:
        group.Catalog = group.CatalogName = ""
        return
    entries = entries_of(catalog)
    is_built_in = isinstance(catalog, str) and catalog in BUILT_IN
    group.Catalog = json.dumps(catalog if is_built_in else entries)
    group.CatalogName = "Own list" if isinstance(catalog, list | tuple) else Path(catalog).name
    if isinstance(entries[0], dict):
        present = json.loads(group.Profile) if group.Profile else None
        area = area_of({"profile": present}) if present else group.Area.Value
        ordered = sorted(entries, key=lambda profile: area_of({"profile": profile}))
        larger = (profile for profile in ordered if area_of({"profile": profile}) >= area)
        set_profile(group, present if present in entries else next(larger, ordered[-1]))
    elif group.Section in ("Profile", "Rectangle"):
        raise InputError(
            "a catalogue of areas needs a section that scales with its area, and "
            f"{quote(group.Label)} is a {group.Section}"
        )


def set_profile(group: Any, profile: Any) -> None:
    """By its dimensions, or by its name in the group's catalogue or else in any."""
    if isinstance(profile, str):
        known = {label(entry): entry for entry in stored_entries(group) if isinstance(entry, dict)}
        if profile not in known:
            known = {label(entry): entry for name in reversed(catalog_names()) for entry in entries_of(name)}
        profile = known[choose("profile", profile, known)]
    validate_catalog([profile])
    group.Section, group.Profile = "Profile", json.dumps(profile)
