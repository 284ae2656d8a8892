"""St Venant's torsion constant J, the torsion modulus and the warping constant Cw, by closed forms.

Thin-walled theory is corrected for what happens where walls meet. Coefficients that are called fitted were found by
least squares against finite elements; tests/system/test_section_constants.py makes the same comparison. The fits
cover walls up to a fifth of the width, webs of 0.4 to 1.6 times the flange, and root radii up to twice the flange.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .profiles import Profile, inner_diameter, inner_radius

_ODD = np.arange(1.0, 20.0, 2.0)  # enough terms for a series that falls as exp(-n pi / 2)
_ODD_FIFTH_POWERS = float(np.sum(np.arange(1.0, 8000.0, 2.0) ** -5))  # the sum of 1 / n^5 over odd n
_NEARLY_SQUARE = 0.02  # the logarithm of a ratio of sides


@dataclass(frozen=True)
class Torsion:
    constant: float
    modulus: float  # torque over the largest shear stress, without the concentration at fillets
    warping_constant: float  # about the shear centre


def torsion(profile: Profile) -> Torsion:
    """Of a profile whose dimensions fit."""
    return _BY_SHAPE[profile.shape](profile)


def rectangle_torsion_constant(width: Array | float, height: Array | float) -> Array:
    """J of a solid rectangle, by St Venant's series (Timoshenko and Goodier, Theory of Elasticity).

    The series is exact, so it is smooth through the square, where the long and short sides change places.
    """
    long, short = np.maximum(width, height), np.minimum(width, height)
    return _stiffness_factor(long / short) * long * short**3


def rectangle_torsion_modulus(width: Array | float, height: Array | float) -> Array:
    """Torque over the shear stress at the middle of a long side, from the same series.

    The true modulus has a kink at the square, where the peak stress moves to the other sides. A parabola rounds that
    off while the sides are within 2 % of each other, which gives a modulus at most 0.25 % too low.
    """
    log_ratio = np.abs(np.log(np.divide(height, width)))
    rounded = (log_ratio**2 + _NEARLY_SQUARE**2) / (2 * _NEARLY_SQUARE)
    ratio = np.exp(np.where(log_ratio < _NEARLY_SQUARE, rounded, log_ratio))
    decay = _decay(ratio)
    sech = 2 * decay / (1 + decay**2)
    stress_factor = 1 - 8 / math.pi**2 * np.sum(sech / _ODD**2, axis=-1)
    area = np.multiply(width, height)
    return _stiffness_factor(ratio) / stress_factor * area * np.sqrt(area / ratio)


def _decay(ratio: Array | float) -> Array:
    """exp(-n pi ratio / 2), with odd n along a new last axis. Unlike cosh, it cannot overflow."""
    return np.exp(-math.pi / 2 * np.multiply.outer(np.minimum(ratio, 20.0), _ODD))


def _stiffness_factor(ratio: Array) -> Array:
    """J / (long short^3) of a rectangle: (1 - 192 / (pi^5 ratio) sum of tanh(n pi ratio / 2) / n^5) / 3."""
    squared = _decay(ratio) ** 2
    one_less_tanh = 2 * squared / (1 + squared)
    series = _ODD_FIFTH_POWERS - np.sum(one_less_tanh / _ODD**5, axis=-1)
    return (1 - 192 / math.pi**5 / ratio * series) / 3


def _rectangle_warping_constant(width: float, height: float) -> float:
    """The integral of the square of St Venant's warping function, term by term."""
    long, short = max(width, height) / 2, min(width, height) / 2
    waves = np.arange(1, 200, 2) * math.pi / (2 * short)
    tanh = np.tanh(waves * long)
    series = np.sum((3 * tanh / waves - long * (3 - tanh**2)) / waves**6)
    return float(4 / 9 * (long * short) ** 3 + 16 / short * series)


def _rectangle(profile: Profile) -> Torsion:
    sides = profile.width, profile.height
    constant, modulus = float(rectangle_torsion_constant(*sides)), float(rectangle_torsion_modulus(*sides))
    return Torsion(constant, modulus, _rectangle_warping_constant(*sides))


def _round(profile: Profile) -> Torsion:
    """J is the polar moment, and nothing warps."""
    outer, inner = profile.diameter, inner_diameter(profile)
    constant = math.pi * (outer**4 - inner**4) / 32
    return Torsion(constant, 2 * constant / outer, 0.0)


def _i_section(profile: Profile) -> Torsion:
    """Thin-walled, Cw = tf b^3 h^2 / 24 with h between the flanges' centres. The junctions' share is fitted."""
    width, web, flange, radius = profile.width, profile.web, profile.flange, profile.radius or 0.0
    clear, lever = profile.height - 2 * flange, profile.height - flange
    constant = 2 * _plate(width, flange, free_ends=2) + _plate(clear, web, free_ends=0) + 2 * _tee_junction(profile)

    thin_walled = flange * width**3 * lever**2 / 24
    through_thickness = (2 * (width * flange) ** 3 + (clear * web) ** 3) / 144
    junctions = (1.72 * web**2 + 1.1 * radius * _tee_circle(profile) ** 2 / flange) / (width * lever)
    return _open(profile, constant, (thin_walled + through_thickness) / (1 + junctions))


def _tee(profile: Profile) -> Torsion:
    """Thin-walled, Cw = b^3 tf^3 / 144 + h^3 tw^3 / 36: each plate warps only through its thickness."""
    width, web, flange, radius = profile.width, profile.web, profile.flange, profile.radius or 0.0
    clear, stem = profile.height - flange, profile.height - flange / 2
    constant = _plate(width, flange, free_ends=2) + _plate(clear, web, free_ends=1) + _tee_junction(profile)

    plates = _rectangle_warping_constant(width, flange) + _outstand_warping_constant(stem, web)
    # The stem's own stiffness draws the shear centre down from the flange. The junction's share is fitted.
    inertia_weak = (flange * width**3 + clear * web**3) / 12
    shift = (web**3 * stem**2 / 24) ** 2 / inertia_weak
    junction = (0.0381 * web**2 + 0.0691 * radius * flange) * web**3 * stem**2 / width
    fillets = 0.00452 * radius**4 * flange * width
    return _open(profile, constant, _reduced(plates, shift + junction) + fillets)


def _channel(profile: Profile) -> Torsion:
    """Thin-walled, Cw = tf b^3 h^2 (3 b tf + 2 h tw) / (12 (6 b tf + h tw)), between the plates' centre lines."""
    web, flange, radius = profile.web, profile.flange, profile.radius or 0.0
    flanges = 2 * _plate(profile.width - web, flange, free_ends=1)
    constant = flanges + _plate(profile.height - 2 * flange, web, free_ends=0) + 2 * _corner(flange, web, radius)

    outstand, lever = profile.width - web / 2, profile.height - flange
    flange_area, web_area = outstand * flange, lever * web
    offset = 3 * outstand * flange_area / (6 * flange_area + web_area)  # of the shear centre from the web
    thin_walled = outstand * lever**2 * offset * (3 * flange_area + 2 * web_area) / 36
    through_thickness = flange**3 * ((outstand + offset) ** 3 - offset**3) / 18 + web_area**3 / 144
    # The corners' share is fitted.
    gain = 0.846 * radius**2 / (2 * flange_area + web_area) + 0.795 * flange**2 / (outstand * lever)
    loss = 1.28 * radius**2 / outstand**2 + 1.97 * radius * web / lever**2
    return _open(profile, constant, (thin_walled + through_thickness) * (1 + gain) / (1 + loss))


def _angle(profile: Profile) -> Torsion:
    """Thin-walled, Cw = t^3 (b^3 + h^3) / 36, with the legs measured from where their centre lines meet."""
    wall, radius, toe = profile.thickness, profile.radius or 0.0, profile.toe_radius or 0.0
    sides = sorted((profile.width, profile.height))
    legs = sum(_plate(side - wall, wall, free_ends=1) for side in sides)
    constant = legs + _corner(wall, wall, radius) - 0.222 * (toe * wall) ** 2  # the toes' share is fitted

    short, long = (side - wall / 2 for side in sides)
    plates = _outstand_warping_constant(short, wall) + _outstand_warping_constant(long, wall)
    # Fitted: the shear centre's shift along the long leg, the root fillet, and the rounding of the toes.
    shift = 0.0168 * wall**5 * long**4 / short**3
    root = 0.0503 * radius * wall**4 * (short + long)
    toes = 0.0287 * (toe * wall) ** 2 * (short**2 + long**2)
    return _open(profile, constant, _reduced(plates, shift + root + toes))


def _box(profile: Profile) -> Torsion:
    """Bredt's J = 4 A^2 t / p plus the walls' own p t^3 / 3, and the modulus J / (t + 2 A / p), as in EN 10210-2.

    A and p are the area within the wall's centre line, and its length. A corner that is thicker than the wall, as a
    sharp one is, shortens the path of the shear flow. That amount is fitted, and so is the effect of thick walls on Cw.
    """
    wall, outer, inner = profile.thickness, profile.radius or 0.0, inner_radius(profile)
    width, height, radius = profile.width - wall, profile.height - wall, (outer + inner) / 2
    enclosed = width * height - (4 - math.pi) * radius**2
    perimeter = 2 * (width + height) - 2 * (4 - math.pi) * radius
    bulge = min(inner + wall - outer, wall)  # none if the corner's arcs are concentric, and the wall if it is sharp
    constant = 4 * enclosed**2 * wall / (perimeter - 1.48 * bulge) + perimeter * wall**3 / 3
    constant = min(constant, float(rectangle_torsion_constant(profile.width, profile.height)))  # if nearly solid
    modulus = constant / (wall + 2 * enclosed / perimeter)

    flow_arm = 2 * enclosed / (perimeter - 1.41 * bulge)
    thick_walls = 1 + 3.75 * wall**2 / (width * height)
    return Torsion(constant, modulus, _box_warping_constant(width, height, radius, wall, flow_arm) / thick_walls)


def _box_warping_constant(width: float, height: float, radius: float, wall: float, flow_arm: float) -> float:
    """Of a closed thin wall with this centre line, summed over a quarter from the middle of an upright side.

    The warping grows along the wall at the tangent's distance from the centre, less ``flow_arm`` = 2 A / p. It grows
    through the wall at the normal's distance from the centre.
    """
    upright, level = height / 2 - radius, width / 2 - radius  # the straight lengths
    before, after = (width / 2 - flow_arm) * upright, (flow_arm - height / 2) * level  # the warping at the corner
    straights = (before**2 * upright + after**2 * level) / 3 + wall**2 * (upright**3 + level**3) / 36

    angles = (np.arange(16) + 0.5) * math.pi / 32
    sines, cosines = np.sin(angles), np.cos(angles)
    along = before + radius * ((radius - flow_arm) * angles + level * sines + upright * (1 - cosines))
    through = upright * cosines - level * sines
    corner = float(np.mean(along**2 + (wall * through) ** 2 / 12)) * radius * math.pi / 2
    return 4 * wall * (straights + corner)


def _open(profile: Profile, constant: float, warping_constant: float) -> Torsion:
    """In an open section the shear stress is T t / J, and greatest in the thickest plate.

    Adding material never lowers J. That bounds it for shapes that are too stocky for the formulas.
    """
    flange, web = profile.flange or profile.thickness, profile.web or profile.thickness
    plates = rectangle_torsion_constant(np.array([profile.width, profile.height]), np.array([flange, web]))
    solid = rectangle_torsion_constant(profile.width, profile.height)
    constant = float(np.clip(constant, plates.max(), solid))
    return Torsion(constant, constant / max(flange, web), warping_constant)


def _plate(length: float, thickness: float, free_ends: int) -> float:
    """Its share of J: b t^3 / 3, less 0.105 t^4 at each free end. A stub has at least the J that it would alone."""
    thin_walled = length * thickness**3 / 3 - 0.105 * free_ends * thickness**4
    return max(thin_walled, float(rectangle_torsion_constant(length, thickness)))


def _tee_circle(profile: Profile) -> float:
    """The diameter of the largest circle within the junction of a web with the middle of a flange."""
    web, flange, radius = profile.web, profile.flange, profile.radius or 0.0
    return ((flange + radius) ** 2 + web * (radius + web / 4)) / (2 * radius + flange)


def _tee_junction(profile: Profile) -> float:
    """What that junction adds to the plates' J. Fitted."""
    web, flange, radius = profile.web, profile.flange, profile.radius or 0.0
    fillets = radius * _tee_circle(profile) ** 3
    return 0.308 * (web * flange) ** 2 + 0.214 * fillets


def _corner(first: float, second: float, radius: float) -> float:
    """The share of J of the corner between two plates of these thicknesses.

    The thicker plate runs through the corner and ends there. What the thinner one and the fillet add is fitted.
    """
    thin, thick = sorted((first, second))
    circle = 2 * (3 * radius + thin + thick - math.sqrt(2 * (2 * radius + thin) * (2 * radius + thick)))  # inscribed
    plate_end = thin * thick**3 / 3 - 0.105 * thick**4
    return plate_end + 0.199 * thick * thin**3 + radius * (0.165 * circle**3 - 0.0722 * thick**3)


def _outstand_warping_constant(length: float, thickness: float) -> float:
    """Of a plate that twists about one edge: half that of a plate twice as long."""
    return _rectangle_warping_constant(2 * length, thickness) / 2


def _reduced(value: float, loss: float) -> float:
    """``value - loss`` for a small loss, but never negative for a large one."""
    return value / (1 + loss / value)


_BY_SHAPE = {
    "rod": _round,
    "tube": _round,
    "rectangle": _rectangle,
    "box": _box,
    "angle": _angle,
    "i": _i_section,
    "channel": _channel,
    "tee": _tee,
}
