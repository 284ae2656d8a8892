"""The built-in catalogues of sections that can be bought."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from ..errors import InputError, choose, quote, suggestion
from . import american, european
from .profiles import Profile

FAMILIES = tuple(european.I_SECTIONS)
BUILT_IN = (*european.HOLLOW, "L", "ROD", *FAMILIES, "UPE", "W")
IMPERFECTIONS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # of Eurocode 3's buckling curves

_INCH = 25.4


def box(height: float, width: float, wall: float) -> Profile:
    """With the corner radii that EN 10210 calculates with."""
    return Profile("box", width=width, height=height, thickness=wall, radius=1.5 * wall, inner_radius=wall)


@cache
def built_in(name: str, millimetres: float = 1.0) -> tuple[Profile, ...]:
    """A catalogue, in a unit of length that is so many millimetres.

    Each profile has Eurocode 3's curve for its weaker axis, in steels up to S420.
    """
    choose("catalogue", name, BUILT_IN)
    if name in european.HOLLOW:
        profiles = _hollow_sections(name)
    elif name == "L":
        profiles = _angles()
    elif name == "ROD":
        profiles = (Profile("rod", diameter=size, name=f"ROD{size}", curve="c") for size in european.RODS)
    elif name == "UPE":
        profiles = (replace(profile, curve="c") for profile in _flanged("channel", name, european.CHANNELS))
    elif name == "W":
        profiles = (_with_curve(profile.scaled(_INCH)) for profile in _flanged("i", name, american.WIDE_FLANGES))
    else:
        profiles = (_with_curve(profile) for profile in _flanged("i", name, european.I_SECTIONS[name]))
    return tuple(profile.scaled(1 / millimetres) for profile in profiles)


def named(name: str, millimetres: float = 1.0) -> Profile:
    """A built-in profile by any usual spelling of its name, such as "IPE 300", "HE 300 B" or "SHS 100x100x5"."""
    profiles, spelling = _by_spelling(), _spelling(name)
    if spelling not in profiles:
        nearest = suggestion(spelling, [profiles[known].label for known in _nearest_in_size(spelling) or profiles])
        raise InputError(f"unknown profile {quote(name)}{nearest}")
    return profiles[spelling].scaled(1 / millimetres)


def _nearest_in_size(spelling: str) -> list[str]:
    """The spellings of the same family whose first number is nearest to this one's, if any is near."""
    pattern = re.compile(r"([A-Z]+)(\d{1,6}(?:\.\d+)?)")
    wanted = pattern.match(spelling)
    if wanted is None:
        return []
    matches = filter(None, map(pattern.match, _by_spelling()))
    gaps = {match.string: abs(float(match[2]) - float(wanted[2])) for match in matches if match[1] == wanted[1]}
    least = min(gaps.values(), default=0.0)
    return [known for known, gap in gaps.items() if gap == least <= float(wanted[2]) / 4]


@cache
def _by_spelling() -> dict[str, Profile]:
    return {_spelling(profile.label): profile for name in BUILT_IN for profile in built_in(name)}


def _spelling(name: str) -> str:
    """The one spelling to which all those of a name come."""
    text = "".join(name.upper().replace("×", "X").split())
    text = re.sub(r"(\.\d*[1-9])0+(?!\d)", r"\1", text)  # 6.30 is 6.3
    text = re.sub(r"\.0+(?!\d)", "", text)  # 4.0 is 4
    text = re.sub(r"^HE(\d+)([AB])$", r"HE\2\1", text)  # HE300B is HEB300
    return re.sub(r"^(SHS|L)(\d+)X\2X", r"\1\2X", text)  # L50X50X5 is L50X5


def _rows(table: str) -> Iterator[tuple[str, list[float]]]:
    """The rows of a table that is written as "size: numbers; size: numbers"."""
    for row in table.split(";"):
        size, numbers = row.split(":")
        yield size.strip(), [float(number) for number in numbers.split()]


def _hollow_sections(family: str) -> Iterator[Profile]:
    for size, walls in _rows(european.HOLLOW[family]):
        sides = [float(side) for side in size.split("x")]
        for wall in walls:
            if family == "CHS":
                profile = Profile("tube", diameter=sides[0], thickness=wall)
            else:
                profile = box(sides[0], sides[-1], wall)
            yield replace(profile, name=f"{family}{size}x{wall:g}", curve="a")


def _angles() -> Iterator[Profile]:
    for leg, (radius, *walls) in _rows(european.ANGLES):
        legs = Profile("angle", width=float(leg), height=float(leg), radius=radius, toe_radius=radius / 2, curve="b")
        for wall in walls:
            yield replace(legs, thickness=wall, name=f"L{leg}x{wall:g}")


def _flanged(shape: str, family: str, table: str) -> Iterator[Profile]:
    for size, (height, width, web, flange, radius) in _rows(table):
        yield Profile(shape, width=width, height=height, web=web, flange=flange, radius=radius, name=family + size)


def _with_curve(profile: Profile) -> Profile:
    """A rolled I section in mm, with the curve of EN 1993-1-1, table 6.2, for its weak axis."""
    if profile.flange > 100:
        return replace(profile, curve="d")
    if profile.height > 1.2 * profile.width and profile.flange <= 40:
        return replace(profile, curve="b")
    return replace(profile, curve="c")
