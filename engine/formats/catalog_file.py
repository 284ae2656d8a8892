"""Catalogues in CSV: a user's own table, or the profile table that FreeCAD ships."""

import csv
from dataclasses import replace

from ..errors import InputError, choose, quote, suggestion
from ..model.sections import Entry
from ..model.units import MILLIMETRES
from ..sections.catalogs import FAMILIES, IMPERFECTIONS, box, built_in
from ..sections.profiles import SHAPES, Profile, misfit
from .files import PathLike, read_text
from .table_text import Table, read_tables, settle_decimal_mark

_SPELLINGS = {
    "name": "name profile designation id",
    "shape": "shape type",
    "curve": "curve bucklingcurve",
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
_ALIASES = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_NUMERIC = list(_SPELLINGS)[3:]
_TAPERED = ("INP", "IS Beam")  # with parallel flanges in their place, the weak axis would come out too stiff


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
    settle_decimal_mark(tables, _NUMERIC, decimal)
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
    if (curve := row[1].get("curve", "").lower()) and curve not in IMPERFECTIONS:
        raise table.fault(row, f"unknown buckling curve {quote(curve)}{suggestion(curve, IMPERFECTIONS)}")
    return replace(profile, name=row[1].get("name") or None, curve=curve or None)


def freecad_families(path: PathLike) -> dict[str, list[Profile]]:
    """Rows of category, name, class and dimensions. They have no radii, so those come from the standards.

    Channels and tees, which buckle by twisting, are left out.
    """
    rolled = (profile for family in FAMILIES for profile in built_in(family))
    known = {(own.width, own.height, own.web, own.flange): own.radius or 0.0 for own in rolled}
    families: dict[str, list[Profile]] = {}
    for line, text in enumerate(read_text(path).splitlines(), 1):
        if not text.strip(" ,") or text.lstrip().startswith("#"):
            continue
        try:
            category, name, kind, *rest = (cell.strip() for cell in next(csv.reader([text])))
            sizes = [float(cell) for cell in rest if cell]
            profile = _freecad_profile(kind, sizes, known)
        except (ValueError, IndexError, csv.Error):
            raise InputError(
                f"{path}, line {line}: expected a category, a name, a class and dimensions, found {quote(text)}"
            ) from None
        if profile and category not in _TAPERED and all(0 < size < 1e6 for size in sizes) and not misfit(profile):
            families.setdefault(category, []).append(replace(profile, name=name))
    return families


def _freecad_profile(
    kind: str, sizes: list[float], radii: dict[tuple[float, float, float, float], float]
) -> Profile | None:
    if kind == "C":
        return Profile("tube", diameter=sizes[0], thickness=sizes[1])
    if kind == "H":
        width, height, web, flange = sizes
        radius = radii.get((width, height, web, flange), 0.0)
        return Profile("i", width=width, height=height, web=web, flange=flange, radius=radius)
    width, height = sorted(sizes[:2])
    if kind == "R":
        return Profile("rectangle", width=width, height=height)
    if kind == "L":
        return Profile("angle", width=width, height=height, thickness=sizes[2])
    return box(height, width, sizes[2]) if kind == "RH" else None
