"""One set of choices, analysed, and what it predicts of the choices around it."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..analysis.buckling import EUROCODES
from ..analysis.elements import Geometry
from ..arrays import Array, group_max
from ..model.model import Model
from ..model.sections import AREA, INERTIA, INERTIAS, SECTION_MODULUS, SHEAR_AREA
from ..optimization.frame_problem import BUCKLING, MOVED, SLENDERNESS, FrameProblem
from ..optimization.problem import FEASIBLE, Search
from ..optimization.slp import descend
from ..optimization.sqp import sqp
from .space import Space

# The properties that act through the analysis and the stresses; buckling is taken exactly.
_STIFFNESS = (AREA, INERTIA, SECTION_MODULUS, SHEAR_AREA)


class Candidate:
    """The continuous variables are optimised for these choices, starting from ``x``."""

    def __init__(
        self, space: Space, picks: Array, x: Array, make: Callable[[Model], FrameProblem], polish: bool
    ) -> None:
        self.space, self.picks = space, picks
        self.problem = make(space.fixed(picks))
        search = Search(self.problem)
        self.point = search.evaluate(x)
        if polish and len(x):
            if not (sqp(search, self.point, 25)[1] and search.best):
                descend(search, search.best or search.nearest or self.point, 0.1, 12)
            self.point = search.best or search.nearest or self.point
        self.weight, self.feasible = self.point.weight, self.point.worst <= FEASIBLE
        self.sections = self.problem.sections_at(self.point.x)
        self.coordinates = self.problem.variables.coordinates(self.point.x)
        self.lengths = Geometry.of(self.coordinates, space.model.ends).lengths
        kinds, _, items = self.problem.rows.T
        self.values = self.point.values[: len(kinds)]
        self.row_groups = np.where(kinds < MOVED, space.group_of[np.where(kinds < MOVED, items, 0)], -1)

    def weights(self, index: int) -> Array:
        """The weight of a group with each of its choices."""
        group = self.space.groups[index]
        return group.properties[:, AREA] * (self.problem.unit_weight * self.lengths)[group.members].sum()

    def ratios(self, index: int) -> Array:
        """(choice, property), over the present one's; 1 where a property is unknown."""
        properties = self.space.groups[index].properties
        return np.nan_to_num(properties / properties[self.picks[index]], nan=1.0)

    def exact_factors(self, index: int) -> tuple[Array, Array]:
        """By how much each choice multiplies each member's buckling and slenderness checks: (choice, member)."""
        group, model = self.space.groups[index], self.space.model
        limits, lengths = self.problem.checks.limits.of_members(group.members), self.lengths[group.members]
        areas, least = group.properties[:, [AREA]], group.properties[:, INERTIAS].min(axis=1, keepdims=True)
        slender = np.sqrt(areas / least) * np.ones(len(lengths))
        weakness = np.ones_like(slender)
        if (buckling := limits.buckling) is not None:
            stated = (
                "buckling_curve" in model.table("sections")[group.name]
                or "imperfection" in model.table("limits")["buckling"]
            )
            if buckling.curve == "ec3" and not stated:
                buckling = replace(
                    buckling, imperfection=np.nan_to_num(group.imperfections, nan=EUROCODES["ec3"][0])[:, None]
                )
            weakness = (
                1
                / buckling.capacity(areas, np.pi**2 * limits.modulus * least / (limits.length_factor * lengths) ** 2)[0]
            )
        return weakness / weakness[self.picks[index]], slender / slender[self.picks[index]]

    @cached_property
    def _by_member(self) -> Array:
        """(kind of check, member): the worst of each."""
        kinds, _, items = self.problem.rows.T
        count, own = len(self.lengths), kinds < MOVED
        return group_max(kinds[own] * count + items[own], self.values[own], MOVED * count).reshape(MOVED, count)

    def frozen(self, index: int) -> Array:
        """A group's own worst utilisation with each choice, if the member forces stayed as they are."""
        members, ratios = self.space.groups[index].members, self.ratios(index)
        stress = np.where(
            self.space.model.is_beam[members],
            np.minimum(ratios[:, AREA], ratios[:, SECTION_MODULUS])[:, None],
            ratios[:, [AREA]],
        )
        worst, (buckling, slender) = self._by_member[:, members], self.exact_factors(index)
        return np.max(
            [worst[:BUCKLING].max(axis=0) / stress, worst[BUCKLING] * buckling, worst[SLENDERNESS] * slender],
            axis=(0, 2),
        )

    @cached_property
    def slopes(self) -> Array:
        """d row / d ln property, buckling capacities aside: (group, property, row)."""
        problem, beams = self.problem, self.space.model.is_beam
        slopes = np.zeros((len(self.picks), len(self.sections), len(self.values)))
        problem.checks.held_buckling = problem.checks.buckling(self.sections, self.lengths)
        for index, group in enumerate(self.space.groups):
            for which in _STIFFNESS if beams[group.members].any() else (AREA,):
                step = np.zeros_like(self.sections)
                step[which, group.members] = 1.0
                slopes[index, which] = problem.slope(self.point.x, step)[: len(self.values)]
        problem.checks.held_buckling = None
        slopes[..., problem.rows[:, 0] == SLENDERNESS] = 0.0
        return slopes

    def effects(self, index: int, options: Array, rows: Array) -> Array:
        """What each option of a group adds to each row, whose sum must stay within 1: (row, option).

        Another group acts through the reciprocals of its properties. A row's own group multiplies it
        by a factor F instead, which is the same as adding 1 - 1 / F.
        """
        ratios, slopes = self.ratios(index)[options], self.slopes[index][:, rows]
        effects = ((1 - 1 / ratios) @ slopes).T
        own = np.flatnonzero(self.row_groups[rows] == index)
        kinds, _, items = self.problem.rows[rows[own]].T
        factors = np.exp(np.log(ratios) @ np.clip(slopes[:, own] / self.values[rows[own]], -3, 3))
        places = np.searchsorted(self.space.groups[index].members, items)
        for kind, exact in zip((BUCKLING, SLENDERNESS), self.exact_factors(index), strict=True):
            factors *= np.where(kinds == kind, exact[options][:, places], 1.0)
        effects[own] = 1 - 1 / np.maximum(factors.T, 0.05)
        return effects
