"""The properties of each member's section, however the model states it.

A section is a ``profile``; or a rectangle; or an area with a ``shape`` that scales with it; or an
area with whatever other numbers are given. Every property is a power of the sizes that an
optimiser may change, which is all that it needs to know.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Array
from ..errors import InputError, quote
from .inertia_law import inertia_law
from .profiles import Profile, properties, scaled

if TYPE_CHECKING:
    from .model import Model

SIZES = ("area", "width", "height")
PROPERTIES = ("area", "inertia", "side_inertia", "section_modulus", "plastic_modulus", "shear_area")
AREA, INERTIA, SIDE_INERTIA, SECTION_MODULUS, PLASTIC_MODULUS, SHEAR_AREA = range(len(PROPERTIES))
INERTIAS = slice(INERTIA, SIDE_INERTIA + 1)
AREA_POWERS = np.array([1, 2, 2, 1.5, 1.5, 1])  # for each property of a section that keeps its shape
_OF_AREA = np.outer(AREA_POWERS, [1, 0, 0])
_OF_SIDES = np.array([(0, 1, 1), (0, 1, 3), (0, 3, 1), (0, 1, 2), (0, 1, 2), (0, 1, 1)], float)
_NEEDS = {
    "area": "'area'",
    "inertia": "'inertia'",
    "section_modulus": "'section_modulus' or shape",
    "plastic_modulus": "'plastic_moment'",
}


def _unit_profile(section: Mapping[str, Any]) -> Profile:
    shape = section.get("shape", "rod")
    if shape == "square":
        return {"shape": "rectangle", "width": 1.0, "height": 1.0}
    thickness = 1 / section.get("wall_ratio", 20.0)
    return (
        {"shape": "tube", "diameter": 1.0, "thickness": thickness}
        if shape == "tube" and thickness < 0.5
        else {"shape": "rod", "diameter": 1.0}
    )


def has_geometry(section: Mapping[str, Any]) -> bool:
    return "profile" in section or "width" in section or "shape" in section


def profile_of(section: Mapping[str, Any]) -> Profile | None:
    """The section's true shape, if it states one."""
    if "profile" in section:
        return section["profile"]
    if "width" in section:
        return {"shape": "rectangle", "width": section["width"], "height": section["height"]}
    if "shape" in section and "area" in section:
        unit = _unit_profile(section)
        return scaled(unit, math.sqrt(section["area"] / properties(unit).area))
    return None


def _listed(profile: Profile) -> list[float]:
    found = properties(profile)
    return [
        found.area,
        found.inertia,
        found.least_inertia,
        found.section_modulus,
        found.plastic_modulus,
        found.shear_area,
    ]


def describe(section: Mapping[str, Any], has_law: bool) -> tuple[Any, Array]:
    """The values of ``PROPERTIES``, NaN where unknown, and their powers of ``SIZES``."""
    if "profile" in section:
        return _listed(section["profile"]), 0 * _OF_AREA
    if "power_law" in section:  # a catalogue made continuous; never in a file
        factors, exponents = section["power_law"]
        return factors * section["area"] ** exponents, np.outer(exponents, [1, 0, 0])
    if "width" in section:
        b, h = section["width"], section["height"]
        return [b * h, b * h**3 / 12, h * b**3 / 12, b * h * h / 6, b * h * h / 4, 5 / 6 * b * h], _OF_SIDES
    area, unit = section.get("area", math.nan), np.array(_listed(_unit_profile(section)))
    values, powers = unit * (area / unit[AREA]) ** AREA_POWERS, _OF_AREA.copy()
    values[AREA] = area
    if "shape" not in section:
        values[SHEAR_AREA] = section.get("shear_factor", math.nan) * area
        if "inertia" in section or "inertia_factor" in section or (has_law and "plastic_moment" in section):
            values[INERTIAS] = section.get("inertia", section.get("inertia_factor", math.nan) * area**2)
            powers[INERTIAS] *= "inertia_factor" in section
            values[[SECTION_MODULUS, PLASTIC_MODULUS]], powers[[SECTION_MODULUS, PLASTIC_MODULUS]] = math.nan, 0
        if "section_modulus" in section:
            values[SECTION_MODULUS], powers[SECTION_MODULUS] = section["section_modulus"], 0
    return values, powers


@dataclass(frozen=True)
class Sections:
    model: "Model"
    values: Array  # (property, member)
    powers: Array  # (section, property, size)

    @classmethod
    def of(cls, model: "Model") -> "Sections":
        law = model.table("inertia_law")
        described = [describe(section, bool(law)) for section in model.table("sections").values()]
        values = np.array([row for row, _ in described], float).reshape(-1, len(PROPERTIES))[model.section_of].T.copy()
        if law:
            moments = model.section_values("plastic_moment") * model.plastic_factors
            strengths = model.material_values("yield_strength", "" if "c" in law else "the inertia law")
            by_law = np.isnan(values[INERTIA]) & ~np.isnan(moments)
            for material in np.unique(model.material_of[by_law]):
                members = by_law & (model.material_of == material)
                factor, exponent = inertia_law(law, strengths[members][0], model.units.millimetres)
                values[INERTIAS, members] = factor * moments[members] ** exponent
        return cls(
            model, values, np.array([powers for _, powers in described], float).reshape(-1, len(PROPERTIES), len(SIZES))
        )

    def get(self, name: str, needed_for: str = "", by: Array | bool = True) -> Array:
        """A property of each member. NaN where it is unknown, unless the members ``by`` need it."""
        values = self.values[PROPERTIES.index(name)]
        if needed_for and (missing := np.isnan(values) & by).any():
            section = self.model.section_ids[self.model.section_of[missing.argmax()]]
            raise InputError(f"section {quote(section)} has no {_NEEDS[name]}, which {needed_for} needs")
        return values

    def power(self, name: str, size: str) -> Array:
        return self.powers[self.model.section_of, PROPERTIES.index(name), SIZES.index(size)]

    def resized(self, log_ratios: Array) -> Array:
        """``values`` when each member's sizes are multiplied by exp(log_ratios): (member, size)."""
        return self.values * np.exp(np.einsum("mps,ms->pm", self.powers[self.model.section_of], log_ratios))

    def plastic_moments(self, needed_for: str = "") -> Array:
        """Each beam's own: the stated one or else fy Z, times its plastic factor."""
        model = self.model
        stated = model.section_values("plastic_moment")
        derived = model.is_beam & np.isnan(stated)
        moduli, strengths = self.get("plastic_modulus", needed_for, derived), model.material_values("yield_strength")
        if needed_for and np.isnan(strengths[derived]).any():
            model.material_values("yield_strength", needed_for)
        return np.where(derived, moduli * strengths, stated) * model.plastic_factors

    def shape_factors(self) -> Array:
        """Stated; else Z / W of a section whose shape is known; else 1."""
        sections = self.model.table("sections").values()
        known = np.array([has_geometry(section) or "plastic_moment" not in section for section in sections], bool)
        derived = np.where(known[self.model.section_of], self.get("plastic_modulus") / self.get("section_modulus"), 1.0)
        stated = self.model.section_values("shape_factor")
        return np.nan_to_num(np.where(np.isnan(stated), derived, stated), nan=1.0)
