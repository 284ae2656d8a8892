"""Section shapes: their outlines and true properties. The height lies in the plane of bending."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ..arrays import Array

Profile = Mapping[str, Any]
Point = tuple[float, float]
Edge = tuple[Point, ...]  # two points for a line; start, middle and end for an arc

# The dimensions that each shape needs, and the radii that it may have.
SHAPES = {
    "rod": (("diameter",), ()),
    "rectangle": (("width", "height"), ()),
    "tube": (("diameter", "thickness"), ()),
    "box": (("width", "height", "thickness"), ("radius", "inner_radius")),
    "angle": (("width", "height", "thickness"), ("radius", "toe_radius")),
    "i": (("width", "height", "web", "flange"), ("radius",)),
}


@dataclass(frozen=True)
class Properties:
    area: float
    inertia: float
    least_inertia: float  # about the weaker principal axis
    section_modulus: float
    plastic_modulus: float
    shear_area: float


def misfit(profile: Profile) -> str:
    """Why these dimensions make no such shape; empty if they do."""
    shape, size = profile["shape"], dict.fromkeys(("radius", "toe_radius"), 0.0) | dict(profile)
    if shape == "tube" and 2 * size["thickness"] >= size["diameter"]:
        return "its wall leaves no hole"
    if shape in ("box", "angle"):
        side, wall = min(size["width"], size["height"]), size["thickness"]
        size["inner_radius"] = _inner_radius(profile)
        if shape == "box" and (
            side <= 2 * wall
            or side < 2 * max(size["radius"], wall + size["inner_radius"])
            or size["radius"] > size["inner_radius"] + 3 * wall
        ):
            return "its walls and radii do not fit its width and height"
        if shape == "angle" and (side <= wall + size["radius"] + size["toe_radius"] or size["toe_radius"] > wall):
            return "its thickness and radii do not fit its legs"
    if shape == "i" and min(size["width"] - size["web"], size["height"] - 2 * size["flange"]) <= 2 * size["radius"]:
        return "its web, flanges and radius do not fit its width and height"
    return ""


def _inner_radius(profile: Profile) -> float:
    """Of a box: unless it is stated, the corner keeps the wall's thickness."""
    return profile.get("inner_radius", max(profile.get("radius", 0.0) - profile["thickness"], 0.0))


def loops(profile: Profile) -> list[list[Edge]]:
    """The outline, then any hole, each anticlockwise."""
    shape = profile["shape"]
    if shape in ("rod", "tube"):
        radii = [profile["diameter"] / 2] + (
            [profile["diameter"] / 2 - profile["thickness"]] if shape == "tube" else []
        )
        return [_rounded_box(radius, radius, radius) for radius in radii]
    x, y, radius = profile["width"] / 2, profile["height"] / 2, profile.get("radius", 0.0)
    if shape == "rectangle":
        return [_rounded_box(x, y, 0.0)]
    if shape == "i":
        web, inside = profile["web"] / 2, y - profile["flange"]
        right = [
            (x, -y, 0.0),
            (x, -inside, 0.0),
            (web, -inside, radius),
            (web, inside, radius),
            (x, inside, 0.0),
            (x, y, 0.0),
        ]
        return [_filleted(right + [(-a, -b, r) for a, b, r in right])]
    wall = profile["thickness"]
    if shape == "box":
        return [
            _rounded_box(x, y, radius),
            _rounded_box(x - wall, y - wall, _inner_radius(profile)),
        ]
    toe = profile.get("toe_radius", 0.0)
    return [
        _filleted(
            [(0, 0, 0), (2 * x, 0, 0), (2 * x, wall, toe), (wall, wall, radius), (wall, 2 * y, toe), (0, 2 * y, 0)]
        )
    ]


def _rounded_box(x: float, y: float, radius: float) -> list[Edge]:
    return _filleted([(x, -y, radius), (x, y, radius), (-x, y, radius), (-x, -y, radius)])


def _filleted(corners: list[tuple[float, float, float]]) -> list[Edge]:
    """A polygon of right angles, each rounded to its own radius."""
    points = np.array(corners, float)[:, :2]
    arcs = []
    for index, (*_, radius) in enumerate(corners):
        here = points[index]
        back, ahead = (
            (other - here) / np.linalg.norm(other - here)
            for other in (points[index - 1], points[(index + 1) % len(points)])
        )
        middle = here + radius * (1 - math.sqrt(0.5)) * (back + ahead)
        arcs.append(tuple(tuple(point.tolist()) for point in (here + radius * back, middle, here + radius * ahead)))
    edges: list[Edge] = []
    for arc, following in zip(arcs, arcs[1:] + arcs[:1], strict=True):
        edges += [
            edge for edge in (arc, (arc[-1], following[0])) if math.dist(edge[0], edge[-1]) > 1e-12 * np.ptp(points)
        ]
    return edges


def polygons(profile: Profile, steps: int = 48) -> list[Array]:
    """The loops with each quarter circle in ``steps`` chords."""
    found = []
    for loop in loops(profile):
        points = []
        for edge in map(np.array, loop):
            if len(edge) == 2:
                points.append(edge[:1])
                continue
            chord = (edge[0] + edge[2]) / 2
            centre = chord - (edge[1] - chord) / (math.sqrt(2) - 1)
            angles = np.linspace(0, np.pi / 2, steps, endpoint=False)[:, None]
            points.append(centre + np.cos(angles) * (edge[0] - centre) + np.sin(angles) * (edge[2] - centre))
        found.append(np.vstack(points))
    return found


def _moments(outlines: list[Array]) -> Array:
    """The integrals of 1, x, y, x^2, y^2 and x y over the section, by Green's theorem."""
    total = np.zeros(6)
    for sign, points in zip((1, -1), outlines, strict=False):
        (x, y), (u, v) = points.T, np.roll(points, -1, axis=0).T
        terms = (
            x * 0 + 1 / 2,
            (x + u) / 6,
            (y + v) / 6,
            (x * x + x * u + u * u) / 12,
            (y * y + y * v + v * v) / 12,
            (x * v + u * y + 2 * (x * y + u * v)) / 24,
        )
        total += sign * np.array(terms) @ (x * v - u * y)
    return total


def centroid(profile: Profile) -> Array:
    moments = _moments(polygons(profile))
    return moments[1:3] / moments[0]


def properties(profile: Profile) -> Properties:
    return _properties(tuple(sorted((key, value) for key, value in profile.items() if key not in ("name", "curve"))))


@lru_cache(maxsize=4096)
def _properties(items: tuple[tuple[str, Any], ...]) -> Properties:
    profile = dict(items)
    shape = profile["shape"]
    if shape in ("rod", "tube"):
        outer = profile["diameter"]
        inner = outer - 2 * profile["thickness"] if shape == "tube" else 0.0
        area = math.pi * (outer**2 - inner**2) / 4
        inertia = math.pi * (outer**4 - inner**4) / 64
        bore = (inner / outer) ** 2
        shear = 0.9 * (1 + bore) ** 2 / ((1 + bore) ** 2 + 3.2 * bore)  # from 0.9 for a rod to 0.5 for a thin wall
        return Properties(area, inertia, inertia, 2 * inertia / outer, (outer**3 - inner**3) / 6, shear * area)
    outlines = polygons(profile)
    area, *moments = _moments(outlines).tolist()
    x, y = moments[0] / area, moments[1] / area
    sideways, inertia, product = moments[2] - area * x * x, moments[3] - area * y * y, moments[4] - area * x * y
    least = (inertia + sideways) / 2 - math.hypot((inertia - sideways) / 2, product)
    low, high = outlines[0][:, 1].min(), outlines[0][:, 1].max()

    def above(level: float) -> Array:  # every edge that a level crosses is upright, or very short
        return _moments([np.column_stack([points[:, 0], np.maximum(points[:, 1] - level, 0.0)]) for points in outlines])

    halving = (
        brentq(lambda level: above(level)[0] - area / 2, low, high, xtol=1e-12 * (high - low))
        if shape == "angle"
        else 0.0
    )
    webs = (
        {"rectangle": 5 / 6 * profile["width"], "box": 2 * profile.get("thickness", 0.0)}.get(shape)
        or profile.get("web")
        or profile["thickness"]
    )
    plastic = float(2 * above(halving)[2] - area * (y - halving))
    return Properties(area, inertia, least, inertia / float(max(high - y, y - low)), plastic, webs * profile["height"])


def scaled(profile: Profile, factor: float) -> dict[str, Any]:
    return {key: value if isinstance(value, str) else value * factor for key, value in profile.items()}


def label(profile: Profile) -> str:
    return profile.get("name") or f"{profile['shape']} " + " x ".join(
        f"{profile[key]:.6g}" for key in SHAPES[profile["shape"]][0]
    )
