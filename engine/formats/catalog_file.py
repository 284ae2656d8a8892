"""Catalogues in CSV: a user's own table, or the profile table that FreeCAD ships."""

import csv
from collections.abc import Collection
from dataclasses import replace

from ..errors import InputError, choose, quote, suggestion
from ..model.sections import Entry
from ..model.units import MILLIMETRES
from ..sections.catalogs import FAMILIES, IMPERFECTIONS, box, built_in
from ..sections.profiles import FORMINGS, SHAPES, Profile, misfit
from .files import PathLike, read_text
from .table_text import Table, read_tables, settle_decimal_mark

_TEXT_COLUMNS = {
    "name": "name profile designation id",
    "shape": "shape type",
    "curve": "curve bucklingcurve",
    "formed": "formed forming",
}
_NUMERIC_COLUMNS = {
    "area": "area a",
    "diameter": "diameter d",
    "thickness": "thickness t wall",
    "width": "width b",
    "height": "height h depth",
    "web": "web tw",
    "flange": "flange tf",
    "radius": "radius r",
    "inner_radius": "innerradius",
    "toe_radius": "toeradius",
}
_ALIASES = {
    spelling: name for name, spellings in (_TEXT_COLUMNS | _NUMERIC_COLUMNS).items() for spelling in spellings.split()
}
# With parallel flanges in their place, the weak axis would come out too stiff.
_TAPERED = ("INP", "IS Beam", "IS Channel", "IS Tee")
# FreeCAD lists these, the Aluminum Association's, with the thicker flange in the column of the web.
_THICKNESSES_EXCHANGED = "Aluminium C Channel"


def read_catalog(
    path: PathLike, family: str | None = None, encoding: str | None = None, decimal: str | None = None
) -> list[Entry]:
    """Profiles in mm, or areas in mm2. A ``family`` is a category of a table in FreeCAD's own format."""
    if family is not None:
        families = freecad_families(path)
        return list(families[choose("family", family, families)])
    tables = read_tables(path, _ALIASES, lambda columns: "catalog" if {"shape", "area"} & columns else None, encoding)
    if not any(table.rows for table in tables):
        raise InputError(f"{path} has no rows under headings such as 'name, shape, diameter, thickness', or 'area'")
    settle_decimal_mark(tables, _NUMERIC_COLUMNS, decimal)
    return [_entry(table, row) for table in tables for row in table.rows]


def _entry(table: Table, row: tuple[int, dict[str, str]]) -> Entry:
    common = next((unit for name, unit in table.units.items() if name != "area"), "mm")

    def size(column: str, may_be_zero: bool = False) -> float:
        unit, power = table.units.get(column, common).removesuffix("2"), 1 + (column == "area")
        if unit not in MILLIMETRES:
            raise table.fault(row, f"unknown unit {quote(unit)} for {column}")
        if (value := table.number(row, column)) < 0 or not (value or may_be_zero):
            raise table.fault(row, f"{column} must be positive, found {row[1][column]}")
        return value * MILLIMETRES[unit] ** power

    if "shape" not in table.columns:
        return size("area")
    shape = table.text(row, "shape").lower()
    if shape not in SHAPES:
        raise table.fault(row, f"unknown shape {quote(shape)}{suggestion(shape, SHAPES)}")
    needed, radii = SHAPES[shape]
    dimensions = {key: size(key) for key in needed} | {key: size(key, True) for key in radii if row[1].get(key)}
    profile = Profile.from_data({"shape": shape, **dimensions})
    if reason := misfit(profile):
        raise table.fault(row, f"this is no {shape}: {reason}")
    curve = _choice(table, row, "curve", "buckling curve", IMPERFECTIONS)
    formed = _choice(table, row, "formed", "way of forming", FORMINGS)
    return replace(profile, name=row[1].get("name") or None, curve=curve, formed=formed)


def _choice(
    table: Table, row: tuple[int, dict[str, str]], column: str, noun: str, known: Collection[str]
) -> str | None:
    """One of the ``known`` words, or None for an empty cell."""
    word = row[1].get(column, "").lower()
    if word and word not in known:
        raise table.fault(row, f"unknown {noun} {quote(word)}{suggestion(word, known)}")
    return word or None


def freecad_families(path: PathLike) -> dict[str, list[Profile]]:
    """Rows of category, name, class and dimensions. They have no radii, so those come from the standards."""
    radii = {_outline(rolled): rolled.radius for family in (*FAMILIES, "UPE") for rolled in built_in(family)}
    families: dict[str, list[Profile]] = {}
    for line, text in enumerate(read_text(path).splitlines(), 1):
        if not text.strip(" ,") or text.lstrip().startswith("#"):
            continue
        try:
            category, name, kind, *rest = (cell.strip() for cell in next(csv.reader([text])))
            sizes = [float(cell) for cell in rest if cell]
            profile = _freecad_profile(kind, sizes)
        except (ValueError, IndexError, csv.Error):
            raise InputError(
                f"{path}, line {line}: expected a category, a name, a class and dimensions, found {quote(text)}"
            ) from None
        if profile is None or category in _TAPERED or not all(0 < size < 1e6 for size in sizes):
            continue
        if category == _THICKNESSES_EXCHANGED and profile.web > profile.flange:
            profile = replace(profile, web=profile.flange, flange=profile.web)
        profile = replace(profile, name=name, radius=radii.get(_outline(profile), profile.radius))
        if not misfit(profile):
            families.setdefault(category, []).append(profile)
    return families


def _outline(profile: Profile) -> tuple[str, float, float, float, float]:
    """What tells one flanged profile from another, but for its radius."""
    return profile.shape, profile.width, profile.height, profile.web, profile.flange


def _freecad_profile(kind: str, sizes: list[float]) -> Profile | None:
    if kind == "C":
        return Profile("tube", diameter=sizes[0], thickness=sizes[1])
    if kind in ("H", "T"):
        width, height, web, flange = sizes
        return Profile("i" if kind == "H" else "tee", width=width, height=height, web=web, flange=flange, radius=0.0)
    if kind == "U":  # FreeCAD draws it lying on its web, so what it calls the width is our height
        height, width, web, flange = sizes
        return Profile("channel", width=width, height=height, web=web, flange=flange, radius=0.0)
    width, height = sorted(sizes[:2])
    if kind == "R":
        return Profile("rectangle", width=width, height=height)
    if kind == "L":
        return Profile("angle", width=width, height=height, thickness=sizes[2])
    return box(height, width, sizes[2]) if kind == "RH" else None
