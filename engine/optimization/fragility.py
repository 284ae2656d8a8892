"""Whether an optimum survives being built slightly wrong.

An optimiser can balance the forces so that a slender member carries almost nothing. The smallest
error then buckles it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..analysis.limits import MemberLimits, member_utilization
from ..analysis.result import Analysis
from ..analysis.truss import Truss
from ..arrays import Array
from ..errors import InputError, listing, quote
from ..model.catalogs import area_of, choices
from ..model.model import Model
from ..model.sections import AREA_POWERS
from .frame_problem import MOVED, FrameProblem

_UNDERSIZE = 0.01
_MISPLACED = 1e-3  # of the median member's length
_FRAGILE = 1.15  # a sound design reaches about 1.03

# area ratios, coordinates -> the members' and the displacements' utilisation
Judge = Callable[[Array, Array], tuple[Array, float]]


@dataclass(frozen=True)
class Fragility:
    model: Model
    trials: dict[str, float]  # what was changed -> the worst utilisation
    members: Array  # each one's worst
    analyses: int

    @property
    def at_risk(self) -> Array:
        return np.array(
            [member for member in np.argsort(-self.members.round(6), kind="stable") if self.members[member] > _FRAGILE],
            int,
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        failing = [f"{what} gives {worst:.3g}" for what, worst in self.trials.items() if worst > _FRAGILE]
        if not failing:
            return ()
        model, risky = self.model, self.at_risk
        words = f"this optimum is FRAGILE. Of the utilisation, {'; '.join(failing)}"
        if len(risky):
            slenderness = MemberLimits.of(model).slenderness(model.areas(), model.lengths)[risky].max()
            sections = listing(
                [quote(name) for name in dict.fromkeys(model.section_ids[index] for index in model.section_of[risky])],
                4,
            )
            area = (model.areas() * np.sqrt(np.maximum(self.members, 1)))[risky].max()
            remedy = f"a 'min_area' above {area:.3g}"
            if slenderness > 250 and "buckling" in model.table("limits"):
                remedy = f"a 'max_slenderness' such as 250 (they reach {slenderness:.0f}), or {remedy}"
            words += (
                f". At risk are members {listing([quote(model.member_ids[member]) for member in risky])}: "
                f"give section {sections} {remedy}"
            )
        return (words,)

    def to_dict(self) -> dict[str, Any]:
        return {
            "fragile": bool(self.warnings),
            "trials": self.trials,
            "members_at_risk": [self.model.member_ids[m] for m in self.at_risk],
        }


def _changes(model: Model) -> Iterator[tuple[str, Array, Array]]:
    least = model.section_values("min_area")
    for index, (name, section) in enumerate(model.table("sections").items()):
        if "catalog" in section:
            least[model.section_of == index] = area_of(choices(model, name)[0])
    above = ~(model.areas() <= least * (1 + 1e-6))
    yield "taking 1% off every area above its minimum", 1 - _UNDERSIZE * above, model.coordinates
    random = np.random.default_rng(0)
    areas = _UNDERSIZE * random.choice((-1, 1), len(above))
    for sign in (1, -1):
        yield "changing areas by 1% at random", 1 + sign * areas, model.coordinates
    shifts = _MISPLACED * np.median(model.lengths) * random.uniform(-1, 1, model.coordinates.shape)
    for sign in (1, -1):
        yield (
            "moving joints by a thousandth of a member's length",
            np.ones(len(above)),
            model.coordinates + sign * shifts,
        )


def truss_judge(analysis: Analysis) -> Judge:
    model, moved = analysis.model, analysis.displacement_limits
    truss, limits = Truss.of(model, analysis.loads.only(np.flatnonzero(analysis.loads.checked))), MemberLimits.of(model)

    def judge(ratios: Array, coordinates: Array) -> tuple[Array, float]:
        state = truss.solve(analysis.areas * ratios, coordinates)
        members = member_utilization(state.forces, limits.capacities(state.areas, state.lengths)).max(axis=(0, 1))
        return members, float((np.abs(moved.measure(state.displacements)) / moved.allowed).max(initial=0.0))

    return judge


def frame_judge(problem: FrameProblem) -> Judge:
    def judge(ratios: Array, coordinates: Array) -> tuple[Array, float]:
        blocks = problem.utilizations(problem.model.sections.values * ratios ** AREA_POWERS[:, None], coordinates, {})
        members = np.max([block.reshape(-1, len(ratios)).max(axis=0) for block in blocks[:MOVED]], axis=0)
        return members, max(float(block.max(initial=0.0)) for block in blocks[MOVED:])

    return judge


def fragility(model: Model, judge: Judge) -> Fragility:
    trials: dict[str, float] = {}
    members, changes = np.zeros(len(model.member_ids)), list(_changes(model))
    for what, ratios, coordinates in changes:
        try:
            used, moved = judge(ratios, coordinates)
        except InputError:  # the change happened to make a mechanism
            used, moved = 0 * members, 1e30
        members = np.maximum(members, used)
        trials[what] = max(trials.get(what, 0.0), float(used.max()), moved)
    return Fragility(model, trials, members, len(changes))
