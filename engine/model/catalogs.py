"""Catalogues of sections that can be bought. Built-in ones are stated in mm."""

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

from ..errors import InputError, quote
from .profiles import properties, scaled
from .rolled import FAMILIES, rolled

if TYPE_CHECKING:
    from .model import Model

# Hot-finished hollow sections (EN 10210), as "outside sizes: wall thicknesses".
_HOLLOW = {
    "CHS": """
        21.3: 2.6 3.2; 26.9: 2.6 3.2; 33.7: 2.6 3.2 4; 42.4: 2.6 3.2 4; 48.3: 2.6 3.2 4 5; 60.3: 2.6 3.2 4 5;
        76.1: 2.6 3.2 4 5; 88.9: 3.2 4 5 6.3; 101.6: 3.2 4 5 6.3 8; 114.3: 3.2 4 5 6.3 8; 139.7: 4 5 6.3 8 10;
        168.3: 4 5 6.3 8 10 12.5; 193.7: 5 6.3 8 10 12.5; 219.1: 5 6.3 8 10 12.5 16; 244.5: 5 6.3 8 10 12.5 16;
        273: 6.3 8 10 12.5 16; 323.9: 6.3 8 10 12.5 16; 355.6: 8 10 12.5 16; 406.4: 8 10 12.5 16; 457: 10 12.5 16;
        508: 10 12.5 16 20""",
    "SHS": """
        40: 2.6 3.2 4 5; 50: 2.6 3.2 4 5 6.3; 60: 2.6 3.2 4 5 6.3; 70: 3.2 4 5 6.3; 80: 3.2 4 5 6.3 8; 90: 4 5 6.3 8;
        100: 4 5 6.3 8 10; 120: 5 6.3 8 10; 140: 5 6.3 8 10; 150: 5 6.3 8 10 12.5; 160: 5 6.3 8 10 12.5;
        180: 6.3 8 10 12.5; 200: 6.3 8 10 12.5 16; 250: 8 10 12.5 16; 300: 10 12.5 16; 350: 12.5 16; 400: 12.5 16 20""",
    "RHS": """
        50x30: 2.6 3.2 4; 60x40: 2.6 3.2 4 5; 80x40: 3.2 4 5 6.3; 90x50: 3.2 4 5 6.3; 100x50: 3.2 4 5 6.3;
        100x60: 3.2 4 5 6.3; 120x60: 4 5 6.3 8; 120x80: 4 5 6.3 8; 150x100: 5 6.3 8 10; 160x80: 5 6.3 8 10;
        200x100: 6.3 8 10 12.5; 250x150: 8 10 12.5; 300x200: 10 12.5 16; 400x200: 12.5 16; 500x300: 16 20""",
}
# Equal angles (EN 10056), as "leg: root radius, thicknesses".
_ANGLES = """
    20: 3.5 3; 25: 3.5 3 4; 30: 5 3 4; 40: 6 4 5; 50: 7 4 5 6; 60: 8 5 6 8; 70: 9 6 7; 80: 10 8 10; 90: 11 8 9 10;
    100: 12 10 12; 120: 13 10 12; 150: 16 12 15; 200: 18 16 20 24"""
_RODS = (8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 32, 36, 40, 45, 50, 55, 60, 70, 80, 90, 100)
BUILT_IN = (*_HOLLOW, "L", "ROD", *FAMILIES)
IMPERFECTIONS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # of Eurocode 3's buckling curves


def _rows(table: str) -> list[tuple[str, list[float]]]:
    return [
        (size.strip(), list(map(float, rest.split())))
        for size, _, rest in (row.partition(":") for row in table.split(";"))
    ]


def box(height: float, width: float, wall: float) -> dict[str, Any]:
    """With the corner radii that EN 10210 calculates with."""
    return {
        "shape": "box",
        "height": height,
        "width": width,
        "thickness": wall,
        "radius": 1.5 * wall,
        "inner_radius": wall,
    }


@cache
def built_in(name: str, millimetres: float = 1.0) -> tuple[dict[str, Any], ...]:
    """Each profile has Eurocode 3's curve for its weaker axis, in steels up to S420."""
    profiles: list[dict[str, Any]] = []
    if name in _HOLLOW:
        for size, walls in _rows(_HOLLOW[name]):
            sides = [float(side) for side in size.split("x")]
            for wall in walls:
                shape = (
                    {"shape": "tube", "diameter": sides[0], "thickness": wall}
                    if name == "CHS"
                    else box(sides[0], sides[-1], wall)
                )
                profiles.append({"name": f"{name}{size}x{wall:g}", **shape, "curve": "a"})
    elif name == "L":
        for leg, (radius, *walls) in _rows(_ANGLES):
            sizes = {"width": float(leg), "height": float(leg), "radius": radius, "toe_radius": radius / 2}
            profiles += [
                {"name": f"L{leg}x{wall:g}", "shape": "angle", "thickness": wall, **sizes, "curve": "b"}
                for wall in walls
            ]
    elif name == "ROD":
        profiles = [{"name": f"ROD{size}", "shape": "rod", "diameter": float(size), "curve": "c"} for size in _RODS]
    else:
        profiles = [
            {**profile, "curve": "b" if profile["height"] > 1.2 * profile["width"] else "c"} for profile in rolled(name)
        ]
    return tuple(scaled(profile, 1 / millimetres) for profile in profiles)


def area_of(choice: Mapping[str, Any]) -> float:
    return properties(choice["profile"]).area if "profile" in choice else choice["area"]


def choices(model: "Model", name: str) -> list[dict[str, Any]]:
    """A section's catalogue within its area bounds, lightest first: each {"profile": ...} or {"area": ...}."""
    section = model.table("sections")[name]
    entries = section["catalog"]
    if isinstance(entries, str):
        entries = model.table("catalogs").get(entries) or built_in(entries, model.units.millimetres)
    found = [{"profile": entry} if isinstance(entry, dict) else {"area": entry} for entry in entries]
    least, most = section.get("min_area", 0) * (1 - 1e-9), section.get("max_area", float("inf")) * (1 + 1e-9)
    found = sorted({repr(choice): choice for choice in found if least <= area_of(choice) <= most}.values(), key=area_of)
    if not found:
        raise InputError(f"section {quote(name)} has nothing in its 'catalog' between its 'min_area' and 'max_area'")
    return found


def with_choice(section: Mapping[str, Any], choice: Mapping[str, Any]) -> dict[str, Any]:
    """The section with this entry of its catalogue. A profile replaces every other description."""
    replaced = (
        "area",
        "shape",
        "wall_ratio",
        "inertia",
        "inertia_factor",
        "section_modulus",
        "shear_factor",
        "plastic_moment",
        "shape_factor",
    )
    return {
        **{key: value for key, value in section.items() if "profile" not in choice or key not in replaced},
        **choice,
    }
