"""One set of choices, analysed."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...arrays import Array, group_max
from ...model.model import Model
from ...progress import Callback
from ..problem import Problem
from ..search import FEASIBLE, Search
from ..slp import descend
from ..sqp import sqp
from .groups import CatalogGroups

_WITH_OTHER_LENGTHS = 1.1
_USUAL_STEP = 0.1  # in area


class Candidate:
    """With ``polish``, the continuous variables are optimised for these choices, starting from ``x``."""

    def __init__(
        self,
        catalogs: CatalogGroups,
        picks: Array,
        x: Array,
        make: Callable[[Model], Problem],
        polish: bool,
        progress: Callback | None,
    ) -> None:
        self.catalogs, self.picks = catalogs, picks
        self.problem = make(catalogs.fixed(picks))
        search = Search(self.problem, progress)
        self.point = search.evaluate(x)
        if polish and len(x):
            _, converged = sqp(search, self.point, 25)
            if not converged or search.best is None:
                descend(search, search.best or search.nearest or self.point, 0.1, 12)
            self.point = search.best or search.nearest or self.point
        self.fees = float(catalogs.fees(picks)) if catalogs.fee else 0.0
        self.weight = self.point.weight + self.fees  # the part of the objective that the search can change
        self.feasible = self.point.worst <= FEASIBLE
        self.constraints = self.problem.constraints
        self.values = self.point.values[: self.constraints.count]

    @cached_property
    def weights_per_area(self) -> Array:
        """Of each group."""
        weights = np.zeros(len(self.catalogs.group_of))
        for elements in self.point.response.elements:
            weights[elements.family.selection] = self.problem.objective.per_volume(elements) * elements.lengths[0]
        return np.array([weights[group.members].sum() for group in self.catalogs.groups])

    @cached_property
    def paint_per_perimeter(self) -> Array:
        """Of each group."""
        lengths = np.zeros(len(self.catalogs.group_of))
        for elements in self.point.response.elements:
            lengths[elements.family.selection] = elements.lengths[0]
        rate = self.problem.objective.surface_rate
        return np.array([rate * lengths[group.members].sum() for group in self.catalogs.groups])

    @cached_property
    def group_of_rows(self) -> Array:
        """-1 for a row that is of no member from a catalogue."""
        return np.where(self.constraints.members >= 0, self.catalogs.group_of[self.constraints.members], -1)

    def own_excesses(self) -> Array:
        """By how much each group exceeds the limits that are its members' own."""
        own = (self.group_of_rows >= 0) & ~self.constraints.is_shared
        return group_max(self.group_of_rows[own], self.values[own] - 1, len(self.picks))

    def weight_if_mended(self) -> float:
        """Roughly: a group that fails grows by its excess or by a usual step, and all grow for a shared limit."""
        excesses, groups = self.own_excesses(), self.catalogs.groups
        areas = np.array([group.choices.areas[pick] for group, pick in zip(groups, self.picks, strict=True)])
        growth = np.where(excesses > FEASIBLE - 1, np.maximum(excesses, _USUAL_STEP), 0.0)
        shared = self.values[(self.group_of_rows < 0) | self.constraints.is_shared].max(initial=1.0)
        return float((self.weight + growth * areas @ self.weights_per_area) * shared)

    def may_do(self, picks: Array) -> bool:
        """Whether other choices are worth a whole analysis. Their buckling lengths may differ a little from its own."""
        sections = self.point.response.design.sections.copy()
        for group, pick in zip(self.catalogs.groups, picks, strict=True):
            for stance, members in group.parts.items():
                sections[:, members] = group.choices.table(stance)[pick, :, None]
        whole = self.point.linearised.whole
        has_modal_lengths = whole is not None and whole.lengths is not None and whole.lengths.choices.shares.any()
        constraints = self.constraints
        values = constraints.values(self.point.response.design.coordinates, sections, whole)
        worst = values[constraints.columns < constraints.limits.whole_columns.start].max(initial=0.0)
        return bool(worst <= (_WITH_OTHER_LENGTHS if has_modal_lengths else FEASIBLE))
