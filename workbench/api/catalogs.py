"""The catalogues that a section group can use, in mm."""

import json
import os
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import FreeCAD

from ...engine.errors import InputError, choose, quote
from ...engine.formats.catalog_file import freecad_families, read_catalog
from ...engine.formats.files import PathLike
from ...engine.model.catalogs import BUILT_IN, area_of, built_in
from ...engine.model.profiles import Profile, label
from ...engine.model.schema import validate_catalog
from ..objects.section import SectionGroupObject

CatalogEntry = Profile | float  # a profile, or an area
CatalogSource = PathLike | Sequence[CatalogEntry]  # a name, a CSV file, or the entries

_TABLES = (".csv", ".txt", ".tsv")


@cache
def _shipped() -> dict[str, Sequence[Profile]]:
    """FreeCAD's own table, which moved with the Arch workbench into BIM."""
    for module in ("BIM", "Arch"):
        if (path := Path(FreeCAD.getResourceDir(), "Mod", module, "Presets", "profiles.csv")).exists():
            return {f"FreeCAD {family}": profiles for family, profiles in freecad_families(path).items()}
    return {}


def catalog_names() -> list[str]:
    return [*BUILT_IN, *_shipped()]


def entries_of(catalog: CatalogSource) -> list[CatalogEntry]:
    """From a name, the path of a CSV file, or a list of profiles or areas."""
    if isinstance(catalog, list | tuple):
        validate_catalog(list(catalog))
        return list(catalog)
    if isinstance(catalog, os.PathLike) or (isinstance(catalog, str) and catalog.lower().endswith(_TABLES)):
        return list(read_catalog(catalog))
    name = choose("catalogue", catalog, catalog_names())
    return list(built_in(name) if name in BUILT_IN else _shipped()[name])


def stored_entries(group: SectionGroupObject) -> list[CatalogEntry]:
    return entries_of(json.loads(group.Catalog)) if group.Catalog else []


def profiles_by_area(entries: Iterable[CatalogEntry | None]) -> list[Profile]:
    """The profiles among these entries, smallest first."""
    profiles: list[Profile] = [entry for entry in entries if isinstance(entry, dict)]
    return sorted(profiles, key=lambda profile: area_of({"profile": profile}))


def _by_label(entries: Iterable[CatalogEntry]) -> dict[str, Profile]:
    return {label(entry): entry for entry in entries if isinstance(entry, dict)}


def set_catalog(group: SectionGroupObject, catalog: CatalogSource | None) -> None:
    """A catalogue of profiles also makes the section one of them: the present one, or the next larger."""
    if not catalog:
        group.Catalog = group.CatalogName = ""
        return
    entries = entries_of(catalog)
    is_built_in = isinstance(catalog, str) and catalog in BUILT_IN
    group.Catalog = json.dumps(catalog if is_built_in else entries)
    group.CatalogName = Path(catalog).name if isinstance(catalog, str | os.PathLike) else "Own list"
    if isinstance(entries[0], dict):
        present = json.loads(group.Profile) if group.Profile else None
        area = area_of({"profile": present}) if present else group.Area.Value
        ordered = profiles_by_area(entries)
        larger = (profile for profile in ordered if area_of({"profile": profile}) >= area)
        set_profile(group, present if present and present in entries else next(larger, ordered[-1]))
    elif group.Section in ("Profile", "Rectangle"):
        raise InputError(
            "a catalogue of areas needs a section that scales with its area, and "
            f"{quote(group.Label)} is a {group.Section}"
        )


def set_profile(group: SectionGroupObject, profile: str | Profile) -> None:
    """By its dimensions, or by its name in the group's catalogue or else in any."""
    if isinstance(profile, str):
        known = _by_label(stored_entries(group))
        if profile not in known:
            known = _by_label(entry for name in reversed(catalog_names()) for entry in entries_of(name))
        profile = known[choose("profile", profile, known)]
    validate_catalog([profile])
    group.Section, group.Profile = "Profile", json.dumps(profile)
