"""Two ways to the next set of choices: a sizing rule for any number of groups, and an integer programme for a few."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from ...arrays import Array
from ...model.section_table import AREA, INERTIA_Y, INERTIA_Z, MODULUS_Z
from .candidate import Candidate

_WINDOW = 4  # choices each way
_MOST_EXCESS, _EXCESS_COST = 0.1, 10.0
_MOVE = 0.15  # of a continuous variable
_NODES = 300  # of branch and bound: a limit on effort that, unlike time, gives the same answer every run


def by_rule(candidate: Candidate, floors: Array, most: int | None) -> Array:
    """For each group, the lightest choice that its members' present forces allow and that has these properties.

    ``floors`` is (group, property). With at ``most`` so many profiles, a greedy choice of them is improved by swaps.
    """
    catalogs = candidate.catalogs
    costs = np.full((len(floors), catalogs.label_count), np.inf)
    for index, group in enumerate(catalogs.groups):
        is_needed = floors[index] > 0
        lacking = np.nan_to_num(floors[index, is_needed] / group.properties[:, is_needed]).max(axis=1, initial=0.0)
        shortfall, weights = np.maximum(candidate.worst_held(index), lacking), candidate.weights(index)
        costs[index, group.choices.labels] = weights + 1e3 * weights[-1] * np.where(
            shortfall > 1 + 1e-7, shortfall, 0.0
        )
    if most is not None:
        allowed = _best_labels(np.minimum(costs, 1e6 * costs[np.isfinite(costs)].max()), most)
        costs[:, ~np.isin(np.arange(catalogs.label_count), allowed)] = np.inf
    return np.array([costs[index, group.choices.labels].argmin() for index, group in enumerate(catalogs.groups)])


def _best_labels(costs: Array, most: int) -> list[int]:
    def best_beside(others: list[int]) -> int:
        return int(np.minimum(costs, costs[:, others].min(axis=1, initial=np.inf)[:, None]).sum(axis=0).argmin())

    chosen: list[int] = []
    for _ in range(min(most, costs.shape[1])):
        chosen.append(best_beside(chosen))
    for slot in list(range(len(chosen))) * 4:
        chosen[slot] = best_beside(chosen[:slot] + chosen[slot + 1 :])
    return chosen


def _options(candidate: Candidate, index: int, shared: Array) -> Array:
    """The lightest choices that would do, those near in area or among the stiffest for their weight, and ``shared``."""
    group, pick = candidate.catalogs.groups[index], candidate.picks[index]
    found = [
        np.flatnonzero(candidate.worst_held(index) <= 1.02)[:_WINDOW],
        np.flatnonzero(np.isin(group.choices.labels, shared)),
    ]
    for values in np.nan_to_num(group.properties[:, [AREA, INERTIA_Z, INERTIA_Y, MODULUS_Z]]).T:
        front = np.flatnonzero(values >= np.maximum.accumulate(values))
        place = np.searchsorted(front, pick)
        found.append(front[max(place - _WINDOW, 0) : place + _WINDOW + 1])
    return np.unique(np.concatenate(found))


class _Programme:
    """Its unknowns are, in turn: whether each option is taken; the step in each continuous variable; an excess
    that all the limits are allowed; and, if their number is limited, whether each profile is used.
    """

    def __init__(self, candidate: Candidate, most: int | None) -> None:
        self._candidate, self._most = candidate, most
        groups, point = candidate.catalogs.groups, candidate.point
        shared = candidate.catalogs.labels(candidate.picks) if most else np.zeros(0, int)
        self._options = [_options(candidate, index, shared) for index in range(len(groups))]
        self.group_of = np.repeat(np.arange(len(groups)), [len(own) for own in self._options])
        self.choices = np.concatenate(self._options)
        variables = candidate.problem.variables
        self._lower = np.maximum(variables.lower - point.x, -_MOVE)
        self._upper = np.minimum(variables.upper - point.x, _MOVE)
        labels = np.concatenate([group.choices.labels[own] for group, own in zip(groups, self._options, strict=True)])
        self._label_of = np.unique(labels, return_inverse=True)[1]
        self._profiles = int(self._label_of.max()) + 1 if most else 0
        self._excess = len(self.choices) + len(point.x)  # its place

        changes = []
        for index, (own, pick) in enumerate(zip(self._options, candidate.picks, strict=True)):
            weights = candidate.weights(index)
            changes.append(weights[own] - weights[pick])
        if len(point.x):
            changes.append(point.derivatives.weight)
        self._costs = np.concatenate(changes) / candidate.weight

    def _constraint(self, matrix: Array, lower: float, upper: Array | float) -> LinearConstraint:
        """On the first few unknowns."""
        missing = self._excess + 1 + self._profiles - matrix.shape[1]
        return LinearConstraint(sparse.csc_matrix(np.pad(matrix.astype(float), ((0, 0), (0, missing)))), lower, upper)

    def _limits(self) -> list[LinearConstraint]:
        """Those that some mix of the options is predicted to break."""
        candidate, rows = self._candidate, self._candidate.watched
        effects = [candidate.effects(index, own) for index, own in enumerate(self._options)]
        moving = candidate.point.derivatives.jacobian(rows) if len(self._lower) else np.zeros((len(rows), 0))
        room = 1 - candidate.values[rows]
        at_worst = sum(own.max(axis=1) for own in effects) + np.abs(moving) @ (self._upper - self._lower)
        table = np.column_stack([*effects, moving, -np.ones(len(rows)), room])
        distinct = np.unique(table[at_worst > room].round(6), axis=0)
        return [self._constraint(distinct[:, :-1], -np.inf, distinct[:, -1])] if len(distinct) else []

    def _few_profiles(self) -> list[LinearConstraint]:
        if not self._most:
            return []
        taken, used = np.eye(len(self.choices), self._excess + 1), np.eye(self._profiles)[self._label_of]
        count = np.append(np.zeros(self._excess + 1), np.ones(self._profiles))
        return [self._constraint(np.hstack([taken, -used]), -np.inf, 0), self._constraint(count[None], 0, self._most)]

    def solve(self, below: float, tried: list[Array]) -> tuple[Array, Array] | None:
        groups, options = len(self._options), len(self.choices)
        repeats = np.array([picks[self.group_of] == self.choices for picks in tried])
        constraints = [
            self._constraint(self.group_of == np.arange(groups)[:, None], 1, 1),
            self._constraint(repeats[repeats.sum(axis=1) == groups], 0, groups - 1),
            self._constraint(1e3 * self._costs[None], -np.inf, 1e3 * (below / self._candidate.weight - 1) - 2e-3),
            *self._limits(),
            *self._few_profiles(),
        ]
        lower = np.concatenate([np.zeros(options), self._lower, [0.0], np.zeros(self._profiles)])
        upper = np.concatenate([np.ones(options), self._upper, [_MOST_EXCESS], np.ones(self._profiles)])
        is_whole = np.ones(len(lower))
        is_whole[options : self._excess + 1] = 0
        costs = 1e3 * np.concatenate([self._costs, [_EXCESS_COST], np.zeros(self._profiles)])
        solution = milp(
            costs,
            constraints=constraints,
            integrality=is_whole,
            bounds=Bounds(lower, upper),
            options={"node_limit": _NODES},
        )
        if solution.x is None:
            return None
        return self.choices[solution.x[:options] > 0.5], self._candidate.point.x + solution.x[options : self._excess]


def by_programme(
    candidate: Candidate, below: float, tried: list[Array], most: int | None
) -> tuple[Array, Array] | None:
    """Untried choices lighter than ``below``, with the continuous variables.

    They are the lightest that are predicted to be feasible or, since predictions err, the nearest to it.
    """
    return _Programme(candidate, most).solve(below, tried)
