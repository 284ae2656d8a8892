"""Catalogues in CSV: a user's own table, or the profile table that FreeCAD ships."""

import csv
from typing import Any

from ..errors import InputError, choose, quote, suggestion
from ..model.catalogs import IMPERFECTIONS, box, built_in
from ..model.profiles import SHAPES, misfit
from ..model.rolled import FAMILIES
from ..model.units import MILLIMETRES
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
) -> list[Any]:
    """Profiles in mm, or areas in mm2. A ``family`` is a category of a table in FreeCAD's own format."""
    if family is not None:
        families = freecad_families(path)
        return families[choose("family", family, families)]
    tables = read_tables(path, _ALIASES, lambda columns: "catalog" if {"shape", "area"} & columns else None, encoding)
    if not any(table.rows for table in tables):
        raise InputError(f"{path} has no rows under headings such as 'name, shape, diameter, thickness', or 'area'")
    settle_decimal_mark(tables, _NUMERIC, decimal)
    return [_entry(table, row) for table in tables for row in table.rows]


def _entry(table: Table, row: tuple[int, dict[str, str]]) -> Any:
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
    profile: dict[str, Any] = {
        "shape": shape,
        **{key: size(key) for key in needed},
        **{key: size(key, True) for key in radii if row[1].get(key)},
    }
    if reason := misfit(profile):
        raise table.fault(row, f"this is no {shape}: {reason}")
    if (curve := row[1].get("curve", "").lower()) and curve not in IMPERFECTIONS:
        raise table.fault(row, f"unknown buckling curve {quote(curve)}{suggestion(curve, IMPERFECTIONS)}")
    return {
        **({"name": row[1]["name"]} if row[1].get("name") else {}),
        **profile,
        **({"curve": curve} if curve else {}),
    }


def freecad_families(path: PathLike) -> dict[str, list[dict[str, Any]]]:
    """Rows of category, name, class and dimensions. They have no radii, so those come from the standards.

    Channels and tees, which buckle by twisting, are left out.
    """
    known = {
        (p["height"], p["width"], p["web"], p["flange"]): p["radius"] for family in FAMILIES for p in built_in(family)
    }
    families: dict[str, list[dict[str, Any]]] = {}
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
            families.setdefault(category, []).append({"name": name, **profile})
    return families


def _freecad_profile(kind: str, sizes: list[float], radii: dict[Any, float]) -> dict[str, Any] | None:
    if kind == "C":
        return {"shape": "tube", "diameter": sizes[0], "thickness": sizes[1]}
    if kind == "H":
        width, height, web, flange = sizes
        return {
            "shape": "i",
            "width": width,
            "height": height,
            "web": web,
            "flange": flange,
            "radius": radii.get((height, width, web, flange), 0.0),
        }
    width, height = sorted(sizes[:2])
    if kind in ("R", "L"):
        return {"shape": "rectangle", "width": width, "height": height} | (
            {"shape": "angle", "thickness": sizes[2]} if kind == "L" else {}
        )
    return box(height, width, sizes[2]) if kind == "RH" else None
