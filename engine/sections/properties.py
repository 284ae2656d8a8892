"""The properties of a profile: closed forms for round shapes, and integrals over the outline for the others."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Array
from .outlines import area_integrals, polygons
from .profiles import Profile, inner_diameter
from .torsion import torsion


@dataclass(frozen=True)
class Properties:
    """A plain name is for bending or shear in the plane of the height, and ``_weak`` for the plane of the width.

    ``_major`` is for bending in the plane of the principal direction, and ``_minor`` across it. Only an angle's
    principal direction differs from its height, so a shape that is laid flat has the smaller inertia as its major.
    """

    area: float
    inertia: float
    inertia_weak: float
    section_modulus: float  # to the farthest fibre
    section_modulus_weak: float
    plastic_modulus: float
    plastic_modulus_weak: float
    shear_area: float  # for shear deformation
    shear_area_weak: float
    shear_stress_area: float  # shear force over the peak shear stress: the least I t / Q
    shear_stress_area_weak: float
    torsion_constant: float  # St Venant's
    torsion_modulus: float  # torque over the largest shear stress, without the concentration at fillets
    warping_constant: float  # about the shear centre
    is_round: bool
    principal_angle: float  # in radians, from the outline's +y towards its +x; negative for an angle
    inertia_major: float
    inertia_minor: float
    section_modulus_major: float
    section_modulus_minor: float
    least_inertia: float  # about the weaker principal axis


@dataclass(frozen=True)
class _Bending:
    """The properties for one plane of bending."""

    inertia: float
    section_modulus: float
    plastic_modulus: float
    shear_stress_area: float


@lru_cache(maxsize=4096)
def properties(profile: Profile) -> Properties:
    """Of a profile whose dimensions fit."""
    is_round = profile.shape in ("rod", "tube")
    if is_round:
        area, strong = _round(profile.diameter, inner_diameter(profile))
        weak = strong
    else:
        outlines = polygons(profile)
        integrals = area_integrals(outlines)
        area = float(integrals[0])
        outlines = [points - integrals[1:3] / area for points in outlines]  # about the centroid
        strong, weak = _bending(outlines), _bending(_turned(outlines, 1.0, 0.0))

    principal_angle = 0.0
    inertia_major, modulus_major = strong.inertia, strong.section_modulus
    inertia_minor, modulus_minor = weak.inertia, weak.section_modulus
    if profile.shape == "angle":
        product = area_integrals(outlines)[5]
        principal_angle = math.atan2(2 * product, strong.inertia - weak.inertia) / 2
        sine, cosine = math.sin(principal_angle), math.cos(principal_angle)
        inertia_major, modulus_major = _elastic(_turned(outlines, sine, cosine))
        inertia_minor, modulus_minor = _elastic(_turned(outlines, cosine, -sine))

    shear_area, shear_area_weak = _shear_areas(profile, area)
    twisting = torsion(profile)
    return Properties(
        area=area,
        inertia=strong.inertia,
        inertia_weak=weak.inertia,
        section_modulus=strong.section_modulus,
        section_modulus_weak=weak.section_modulus,
        plastic_modulus=strong.plastic_modulus,
        plastic_modulus_weak=weak.plastic_modulus,
        shear_area=shear_area,
        shear_area_weak=shear_area_weak,
        shear_stress_area=strong.shear_stress_area,
        shear_stress_area_weak=weak.shear_stress_area,
        torsion_constant=twisting.constant,
        torsion_modulus=twisting.modulus,
        warping_constant=twisting.warping_constant,
        is_round=is_round,
        principal_angle=principal_angle,
        inertia_major=inertia_major,
        inertia_minor=inertia_minor,
        section_modulus_major=modulus_major,
        section_modulus_minor=modulus_minor,
        least_inertia=min(inertia_major, inertia_minor),
    )


def _round(outer: float, inner: float) -> tuple[float, _Bending]:
    """The area and the bending properties of a ring with these diameters."""
    area = math.pi * (outer**2 - inner**2) / 4
    inertia = math.pi * (outer**4 - inner**4) / 64
    first_moment = (outer**3 - inner**3) / 12  # of one half
    return area, _Bending(inertia, 2 * inertia / outer, 2 * first_moment, inertia * (outer - inner) / first_moment)


def _shear_areas(profile: Profile, area: float) -> tuple[float, float]:
    """Along the height and along the width: the walls that lie that way. Flanges count 5/6, like a rectangle."""
    shape, width, height = profile.shape, profile.width, profile.height
    if shape in ("rod", "tube"):
        bore = (inner_diameter(profile) / profile.diameter) ** 2
        factor = 0.9 * (1 + bore) ** 2 / ((1 + bore) ** 2 + 3.2 * bore)  # from 0.9 for a rod to 0.5 for a thin wall
        return factor * area, factor * area
    if shape == "rectangle":
        return 5 / 6 * area, 5 / 6 * area
    if shape in ("box", "angle"):
        walls = 2 * profile.thickness if shape == "box" else profile.thickness
        return walls * height, walls * width
    flanges = profile.flange if shape == "tee" else 2 * profile.flange
    return profile.web * height, 5 / 6 * flanges * width


def _turned(outlines: list[Array], x: float, y: float) -> list[Array]:
    """The outlines, turned so that the unit vector (x, y) points up."""
    return [points @ np.array([[y, x], [-x, y]]) for points in outlines]


def _elastic(outlines: list[Array]) -> tuple[float, float]:
    """The inertia and the section modulus about the x axis, of outlines whose centroid is at the origin."""
    inertia = float(area_integrals(outlines)[4])
    return inertia, inertia / float(np.abs(outlines[0][:, 1]).max())


def _bending(outlines: list[Array]) -> _Bending:
    """For bending about the x axis, of outlines whose centroid is at the origin."""
    inertia, section_modulus = _elastic(outlines)
    levels, lower_widths, upper_widths = _strips(outlines)
    bottoms, tops, depths = levels[:-1], levels[1:], np.diff(levels)

    # The area below each level, and its first moment about the centroid, taken as positive.
    areas = np.append(0.0, np.cumsum(depths * (lower_widths + upper_widths) / 2))
    strip_moments = depths * (lower_widths * (2 * bottoms + tops) + upper_widths * (bottoms + 2 * tops)) / 6
    moments = np.append(0.0, -np.cumsum(strip_moments))

    # The plastic neutral axis halves the area. Every edge that it crosses is upright, or very short.
    axis = np.interp(areas[-1] / 2, areas, levels)
    above = [np.column_stack([points[:, 0], np.maximum(points[:, 1] - axis, 0.0)]) for points in outlines]
    plastic_modulus = 2 * area_integrals(above)[2] + areas[-1] * axis

    # Jourawski's shear stress, V Q / (I t), just below and just above each level between two strips.
    narrower = np.minimum(upper_widths[:-1], lower_widths[1:])
    shear_stress_area = inertia / np.max(moments[1:-1] / narrower)

    return _Bending(inertia, section_modulus, float(plastic_modulus), float(shear_stress_area))


def _strips(outlines: list[Array]) -> tuple[Array, Array, Array]:
    """The section cut into trapezia at y = 0 and at every vertex: the levels, and each strip's two widths."""
    anticlockwise = [outlines[0], *(hole[::-1] for hole in outlines[1:])]
    start_x, start_y = np.vstack(anticlockwise).T
    end_x, end_y = np.vstack([np.roll(points, -1, axis=0) for points in anticlockwise]).T
    levels = np.sort(np.append(start_y, 0.0))
    distinct = np.diff(levels, prepend=-np.inf) > 1e-13 * np.ptp(levels)
    levels = levels[distinct]

    # An edge that rises through a strip bounds it on the right, and one that falls bounds it on the left.
    middles = (levels[:-1, None] + levels[1:, None]) / 2
    strips, edges = np.nonzero((start_y < middles) != (end_y < middles))
    rises = (end_y - start_y)[edges]
    slopes = (end_x - start_x)[edges] / rises

    def widths(at: Array) -> Array:
        crossings = start_x[edges] + slopes * (at[strips] - start_y[edges])
        return np.bincount(strips, np.sign(rises) * crossings, len(middles))

    return levels, widths(levels[:-1]), widths(levels[1:])
