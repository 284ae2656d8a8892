"""Plastic design: the plastic moments of least sum(Mp L), or the least multiple of the given ones.

Stiffness and self-weight change with the sections, so a design is repeated until it stays the same.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InfeasibleError, InputError, listing, quote
from ..model.model import Model
from ..model.sections import has_geometry
from ..progress import Callback, report
from .analysis import PlasticResult, collapse, shakedown
from .loading import proportional, statics_of, variable

_NEGLIGIBLE = 1e-4  # of the largest plastic moment


@dataclass(frozen=True)
class _Group:
    """A section of beams, and the sizes that set its plastic moment: Mp goes as each to the power 1 / exponent."""

    name: str
    section: dict[str, Any]
    moment: float
    exponents: dict[str, float]

    @classmethod
    def of(cls, name: str, section: dict[str, Any], moment: float) -> "_Group":
        if "profile" in section:
            raise InputError(
                f"section {quote(name)} is one fixed profile, so it cannot be designed: give it a 'catalog'"
            )
        exponents = {"plastic_moment": 1.0} if "plastic_moment" in section or np.isnan(moment) else {}
        if "width" in section:  # the width stays, unless it has bounds: then the proportions do
            exponents |= (
                {"width": 1 / 3, "height": 1 / 3} if {"min_width", "max_width"} & section.keys() else {"height": 0.5}
            )
        elif "area" in section and (has_geometry(section) or not exponents):
            exponents["area"] = 2 / 3
        return cls(name, section, 1.0 if np.isnan(moment) else moment, exponents)

    def bound(self, side: str) -> float:
        moments = [
            self.moment * (self.section[f"{side}_{key}"] / self.section[key]) ** (1 / power)
            for key, power in self.exponents.items()
            if f"{side}_{key}" in self.section
        ]
        return max(moments, default=0.0) if side == "min" else min(moments, default=np.inf)

    def with_moment(self, moment: float, by_law: bool) -> dict[str, Any]:
        sizes = {
            key: float(self.section.get(key, 1.0) * (moment / self.moment) ** power)
            for key, power in self.exponents.items()
        }
        kept = {
            key: value for key, value in self.section.items() if not (by_law and key in ("inertia", "inertia_factor"))
        }
        return {**kept, **sizes}


class _Designer:
    def __init__(self, model: Model, varying: bool) -> None:
        self.model, self.varying = model, varying
        statics_of(model)
        indices, first = np.unique(model.section_of[model.is_beam], return_index=True)
        beams = np.flatnonzero(model.is_beam)[first]
        own = model.sections.plastic_moments()
        stated = own[beams] / model.plastic_factors[beams]
        self.groups = [
            _Group.of(model.section_ids[i], model.table("sections")[model.section_ids[i]], m)
            for i, m in zip(indices, stated, strict=True)
        ]
        self.group_of = np.minimum(np.searchsorted(indices, model.section_of), len(indices) - 1)
        self.start = np.array([group.moment for group in self.groups])
        self.shares = np.where(np.isnan(own), model.plastic_factors, own / self.start[self.group_of])
        self.least, self.most = (np.array([group.bound(side) for group in self.groups]) for side in ("min", "max"))
        for group in self.groups if varying and "inertia_law" not in model.data else ():
            if list(group.exponents) == ["plastic_moment"] and len(self.groups) > 1:
                raise InputError(
                    f"section {quote(group.name)} has no shape, so shakedown design needs an "
                    "'inertia_law' to give its stiffness"
                )

    def design(self, moments: Array) -> Model:
        by_law = "inertia_law" in self.model.data
        changed = {
            group.name: group.with_moment(moment, by_law) for group, moment in zip(self.groups, moments, strict=True)
        }
        return self.model.replace(sections={**self.model.table("sections"), **changed})

    def lightest(self, design: Model) -> Array:
        """The least moments for the loads and stiffness of ``design``."""
        statics, least = statics_of(design)[0], self.least.copy()
        if self.varying:
            demands = [variable(design, statics)[0]]
            beams, swing = design.is_beam, demands[0].swing() * design.sections.shape_factors() / 2 / self.shares
            np.maximum.at(least, self.group_of[beams], swing[beams])
        else:
            demands = [case.demand for case in proportional(design, statics)]
        return statics.least_weight(demands, self.group_of, self.shares, least, self.most)


def _design(
    model: Model, check: Callable[[Model], PlasticResult], one_parameter: bool, progress: Callback | None
) -> PlasticResult:
    designer = _Designer(model, check is shakedown)
    moments, beams = designer.start, model.is_beam
    check(designer.design(moments))  # refuses a frame that these loads cannot collapse
    lengths = np.bincount(designer.group_of[beams], (designer.shares * model.lengths)[beams])
    feeds_back = check is shakedown or any("self_weight" in case for case in model.table("load_cases").values())
    change, damping, settled = np.inf, 1.0, one_parameter
    for step in range(1, 1 if one_parameter else 81):
        wanted = designer.lightest(designer.design(moments))
        wanted = np.maximum(wanted, _NEGLIGIBLE * wanted.max())
        report(progress, "designing", step, float(wanted @ lengths))
        previous, change = change, float(np.abs(np.log(wanted / moments)).max())
        damping = max(damping / 2, 0.05) if step > 2 and change > 0.9 * previous else damping
        moments = moments * (wanted / moments) ** damping
        if settled := change < 1e-7 or not feeds_back:
            break
    for _ in range(60):  # the same analysis as anyone would run decides whether it is enough
        result = check(designer.design(moments))
        if result.load_factor >= 1 - 1e-9 and (not one_parameter or result.load_factor <= 1 + 1e-7):
            break
        wanted = np.clip(moments / result.load_factor * (1 + 1e-9), designer.least, designer.most)
        if np.allclose(wanted, moments, rtol=1e-12, atol=0):
            break
        moments = wanted
    if result.load_factor < 1 - 1e-6:
        raise InfeasibleError(
            f"the best design within the sections' bounds has a load factor of only {result.load_factor:.6g}"
        )
    warnings = list(result.warnings)
    if idle := [
        quote(group.name)
        for group, moment in zip(designer.groups, moments, strict=True)
        if moment < 1.01 * _NEGLIGIBLE * moments.max()
    ]:
        warnings.append(f"section {listing(idle)} needs no plastic moment: size it for its axial force")
    if not settled:
        warnings.append("the design did not settle: it is safe, but a lighter one may exist")
    designed = {group.name: float(moment) for group, moment in zip(designer.groups, moments, strict=True)}
    details = {"weight_function": float(moments @ lengths), "plastic_moments": designed, "converged": settled}
    if one_parameter:
        details["multiplier"] = float((moments / designer.start).max())
    return PlasticResult(result.model, result.load_factor, {**details, **result.details}, tuple(warnings))


def design_for_collapse(
    model: Model, *, one_parameter: bool = False, progress: Callback | None = None
) -> PlasticResult:
    """Plastic moments that carry every load case. ``one_parameter`` keeps their given ratios."""
    return _design(model, collapse, one_parameter, progress)


def design_for_shakedown(
    model: Model, *, one_parameter: bool = False, progress: Callback | None = None
) -> PlasticResult:
    """Plastic moments with which the frame shakes down. ``one_parameter`` keeps their given ratios."""
    return _design(model, shakedown, one_parameter, progress)
