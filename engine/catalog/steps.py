"""Two ways to the next set of choices: a sizing rule for any number of groups, and an integer programme for a few."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from ..arrays import Array
from ..model.sections import AREA, INERTIA, SECTION_MODULUS, SIDE_INERTIA
from .candidate import Candidate

_WINDOW = 4  # choices each way
_MOST_EXCESS, _EXCESS_COST = 0.1, 10.0
_NODES = 300  # of branch and bound: a limit on effort that, unlike time, gives the same answer every run


def by_rule(candidate: Candidate, floors: Array, most: int | None) -> Array:
    """For each group, the lightest choice that its members' present forces allow and that has these properties.

    ``floors`` is (group, property). With at ``most`` so many profiles, a greedy choice of them is improved by swaps.
    """
    space, costs = candidate.space, np.full((len(floors), candidate.space.labels), np.inf)
    for index, group in enumerate(space.groups):
        shortfall = np.maximum(candidate.frozen(index), np.nan_to_num(floors[index] / group.properties).max(axis=1))
        weights = candidate.weights(index)
        costs[index, group.labels] = weights + 1e3 * weights[-1] * np.where(shortfall > 1 + 1e-7, shortfall, 0.0)
    if most is not None:
        costs = np.where(
            np.isin(
                np.arange(space.labels), _best_labels(np.minimum(costs, 1e6 * costs[np.isfinite(costs)].max()), most)
            ),
            costs,
            np.inf,
        )
    return np.array([costs[index, group.labels].argmin() for index, group in enumerate(space.groups)])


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
    """The choices near in area; those near among the stiffest for their weight; the lightest that would do; and
    ``shared``.
    """
    group, pick = candidate.space.groups[index], candidate.picks[index]
    found = [np.flatnonzero(candidate.frozen(index) <= 1.02)[:_WINDOW], np.flatnonzero(np.isin(group.labels, shared))]
    for values in np.nan_to_num(group.properties[:, [AREA, INERTIA, SIDE_INERTIA, SECTION_MODULUS]]).T:
        front = np.flatnonzero(values >= np.maximum.accumulate(values))
        place = np.searchsorted(front, pick)
        found.append(front[max(place - _WINDOW, 0) : place + _WINDOW + 1])
    return np.unique(np.concatenate(found))


def by_programme(
    candidate: Candidate, below: float, tried: list[Array], most: int | None
) -> tuple[Array, Array] | None:
    """Untried choices lighter than ``below``, with the continuous variables: the lightest that are predicted
    to be feasible or, since predictions err, the nearest to it.
    """
    space, point, variables = candidate.space, candidate.point, candidate.problem.variables
    used = np.array([group.labels[pick] for group, pick in zip(space.groups, candidate.picks, strict=True)])
    options = [_options(candidate, index, used if most else used[:0]) for index in range(len(used))]
    owner, flat = np.repeat(np.arange(len(used)), list(map(len, options))), np.concatenate(options)
    rows = np.flatnonzero(candidate.values > 0.05)
    effects = np.hstack([candidate.effects(index, own, rows) for index, own in enumerate(options)])
    moving = point.derivatives.jacobian(rows) if len(point.x) else np.zeros((len(rows), 0))
    low, high = np.maximum(variables.lower - point.x, -0.15), np.minimum(variables.upper - point.x, 0.15)
    room = 1 - candidate.values[rows]
    binding = (
        np.maximum.reduceat(effects, np.flatnonzero(np.diff(owner, prepend=-1)), axis=1).sum(axis=1)
        + np.abs(moving) @ (high - low)
        > room
    )
    limits = np.unique(np.column_stack([effects, moving, -np.ones(len(rows)), room])[binding].round(9), axis=0)
    weights = [candidate.weights(index) for index in range(len(used))]
    costs = np.concatenate(
        [own[chosen] - own[pick] for own, chosen, pick in zip(weights, options, candidate.picks, strict=True)]
    )
    costs = np.append(costs, point.derivatives.weight if len(point.x) else []) / candidate.weight
    costs, low, high = np.append(costs, 0.0), np.append(low, 0.0), np.append(high, _MOST_EXCESS)  # the excess
    labels, label_of = np.unique(
        np.concatenate([g.labels[own] for g, own in zip(space.groups, options, strict=True)]), return_inverse=True
    )
    extra = len(labels) if most else 0

    def constraint(matrix: Array, lower: float, upper: Array | float) -> LinearConstraint:
        return LinearConstraint(
            sparse.csc_matrix(np.pad(matrix, ((0, 0), (0, len(costs) + extra - matrix.shape[1])))), lower, upper
        )

    repeats = np.array([picks[owner] == flat for picks in tried], float)
    constraints = [
        constraint(1.0 * (owner == np.arange(len(used))[:, None]), 1, 1),
        constraint(repeats[repeats.sum(axis=1) == len(used)], 0, len(used) - 1),
        constraint(1e3 * costs[None], -np.inf, 1e3 * (below / candidate.weight - 1) - 2e-3),
        *([constraint(limits[:, :-1], -np.inf, limits[:, -1])] if len(limits) else []),
    ]
    if most:  # one more variable for each profile says whether it is used
        constraints.append(constraint(np.hstack([np.eye(len(flat), len(costs)), -np.eye(extra)[label_of]]), -np.inf, 0))
        constraints.append(constraint(np.append(0 * costs, np.ones(extra))[None], 0, most))
    solution = milp(
        1e3 * np.concatenate([costs[:-1], [_EXCESS_COST], np.zeros(extra)]),
        constraints=constraints,
        integrality=np.concatenate([np.ones(len(flat)), 0 * low, np.ones(extra)]),
        bounds=Bounds(
            np.concatenate([0 * flat, low, np.zeros(extra)]), np.concatenate([0 * flat + 1, high, np.ones(extra)])
        ),
        options={"node_limit": _NODES},
    )
    if solution.x is None:
        return None
    return flat[solution.x[: len(flat)] > 0.5], point.x + solution.x[len(flat) : len(costs) - 1]
