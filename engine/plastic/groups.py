"""The sections that a plastic design changes, and how each comes by a plastic moment."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError, quote
from ..model.catalogs import choices, with_choice
from ..model.model import Model
from ..model.sections import PLASTIC_MODULUS, describe, has_geometry


@dataclass(frozen=True)
class ScaledGroup:
    """Each of its sizes goes as the plastic moment to the power in ``exponents``."""

    name: str
    section: dict[str, Any]
    moment: float
    exponents: dict[str, float]

    @property
    def has_shape(self) -> bool:
        return list(self.exponents) != ["plastic_moment"]

    def bound(self, side: str) -> float:
        bounded = {key: self.section[f"{side}_{key}"] for key in self.exponents if f"{side}_{key}" in self.section}
        moments = [
            self.moment * (bound / self.section[key]) ** (1 / self.exponents[key]) for key, bound in bounded.items()
        ]
        return max(moments, default=0.0) if side == "min" else min(moments, default=np.inf)

    def provided(self, moment: float) -> float:
        return moment

    def with_moment(self, moment: float, by_law: bool) -> dict[str, Any]:
        sizes = {
            key: float(self.section.get(key, 1.0) * (moment / self.moment) ** power)
            for key, power in self.exponents.items()
        }
        kept = {
            key: value for key, value in self.section.items() if not (by_law and key in ("inertia", "inertia_factor"))
        }
        return {**kept, **sizes}


@dataclass(frozen=True)
class CatalogGroup:
    """Only the entries that are stronger than every lighter one."""

    name: str
    sections: list[dict[str, Any]]
    moments: Array
    moment: float
    has_shape = True

    def bound(self, side: str) -> float:
        return float(self.moments[0 if side == "min" else -1])

    def place(self, moment: float) -> int:
        return min(int(np.searchsorted(self.moments, moment * (1 - 1e-9))), len(self.moments) - 1)

    def provided(self, moment: float) -> float:
        return float(self.moments[self.place(moment)])

    def with_moment(self, moment: float, by_law: bool) -> dict[str, Any]:
        return self.sections[self.place(moment)]


def group_of(model: Model, beam: int, moment: float) -> ScaledGroup | CatalogGroup:
    """The section of this beam, whose present plastic moment may be NaN."""
    name = model.section_ids[model.section_of[beam]]
    section = model.table("sections")[name]
    if "catalog" in section:
        derived = {key: value for key, value in section.items() if key != "plastic_moment"}
        sections = [with_choice(derived, choice) for choice in choices(model, name)]
        moments = (
            np.array([describe(entry, False)[0][PLASTIC_MODULUS] for entry in sections])
            * model.material_values("yield_strength")[beam]
        )
        if np.isnan(moments).any():
            raise InputError(
                f"the catalogue of section {quote(name)} needs a shape and a 'yield_strength' to give plastic moments"
            )
        front = np.flatnonzero(moments > np.maximum.accumulate(np.append(0, moments[:-1])))
        start = float(np.median(moments[front])) if np.isnan(moment) else moment
        return CatalogGroup(name, [sections[index] for index in front], moments[front], start)
    if "profile" in section:
        raise InputError(f"section {quote(name)} is one fixed profile, so it cannot be designed: give it a 'catalog'")
    exponents = {"plastic_moment": 1.0} if "plastic_moment" in section or np.isnan(moment) else {}
    if "width" in section:  # the width stays, unless it has bounds: then the proportions do
        exponents |= (
            {"width": 1 / 3, "height": 1 / 3} if {"min_width", "max_width"} & section.keys() else {"height": 0.5}
        )
    elif "area" in section and (has_geometry(section) or not exponents):
        exponents["area"] = 2 / 3
    return ScaledGroup(name, section, 1.0 if np.isnan(moment) else moment, exponents)
