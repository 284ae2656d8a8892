"""A stand-in for a problem that its displacement limits govern, at a tenth of the cost of a design or less.

It knows the sizes, the weight and the limited displacements. The joints stay where they are, and each member's own
checks become a least size. What it proposes is only ever a start for the real problem.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..analysis.elements.family import ElementArrays, end_actions
from ..analysis.structure import Structure
from ..arrays import Array, Matrix, assemble, densify, is_within
from ..linalg.factorization import Singular, Solve
from .problem import Point, Problem
from .resizing import fully_stress, stress_ratio_sizes, stress_ratio_step
from .search import GOVERNS, Search

_MAY_GOVERN = 0.3
_SECANT = 0.01  # the step of a log size over which its effects are found
_RESIZINGS = 6
_SPARE, _SLENDER = 0.05, 1.5  # in a log size
_PARTS = 5  # of the strong members, which are made slender in turn


def is_governed_by_displacements(problem: Problem, point: Point) -> bool:
    """And is of a kind that the stand-in can follow."""
    if not problem.variables.sizes or problem.constraints.samples > 1 or problem.model.options.acts.any():
        return False
    return bool((point.values[displacement_rows(problem)] > GOVERNS).any())


def displacement_rows(problem: Problem) -> Array:
    return np.flatnonzero(is_within(problem.constraints.columns, problem.constraints.limits.joint_columns))


def least_sizes(search: Search, point: Point) -> Array:
    """What strength alone asks for: the least of three estimates.

    They are a fully stressed design, the need under the forces of ``point``, and for a member that is stronger there
    than it need be, the need once it is slender and its neighbours have drawn the forces away.
    """
    variables, sizes = search.variables, search.variables.sizes
    even = search.attempt(np.concatenate([variables.start[:sizes], point.x[sizes:]])) or point
    stressed, _ = fully_stress(search, even, _RESIZINGS)
    spare = np.minimum(stress_ratio_step(search, point), 0.0)
    least, strong = np.minimum(stressed.x[:sizes], point.x[:sizes] + spare), np.flatnonzero(spare < -_SPARE)
    for first in range(min(_PARTS, len(strong))):
        part = strong[first::_PARTS]
        least[part] = np.minimum(least[part], _when_relieved(search, point, part, least[part] - _SLENDER))
    return np.maximum(least, variables.lower[:sizes])


def _when_relieved(search: Search, point: Point, part: Array, start: Array) -> Array:
    """The stress ratio rule for these sizes alone."""
    x = point.x.copy()
    x[part] = start
    for _ in range(_RESIZINGS // 2):
        resized = search.attempt(x)
        if resized is None:
            return point.x[part]
        x = stress_ratio_sizes(search, resized, part)
    return x[part]


class Deflected(NamedTuple):
    """One design of the stand-in."""

    weight: float
    shares: Array  # the gradient of log weight
    values: Array  # the displacements, as shares of their limits
    growth: Array  # by size, its section's area over that in the first design
    forces: Array  # k B u: (mode, case)
    solve: Solve


class StiffnessModel:
    """About one design. A mode's stiffness is a power of each size, and weight and loads are linear in the areas.

    It is of first order. What that lacks of a displacement in the first design is added in all of them.
    """

    def __init__(self, problem: Problem, point: Point, least: Array) -> None:
        constraints, sizes, design = problem.constraints, problem.variables.sizes, point.response.design
        self.origin, self.lower, self.upper = point.x[:sizes], least, problem.variables.upper[:sizes]
        self._weights = point.derivatives.weight[:sizes]
        self._sections = np.array([section for section, _ in problem.variables.sized])
        self._parts = 1 / np.bincount(self._sections)[self._sections]  # a rectangle's two sides share its area
        self._other_weight = point.weight - self._weights @ self._parts

        rows = displacement_rows(problem)
        rows = rows[np.isin(constraints.cases[rows], constraints.cases[rows[point.values[rows] > _MAY_GOVERN]])]
        cases, self._cases = np.unique(constraints.cases[rows], return_inverse=True)
        self.rows = len(rows)
        self._measured = constraints.columns[rows] - constraints.limits.joint_columns.start
        self._measures = sparse.csr_array(constraints.limits.of_movements)

        loaded = constraints.loaded.first_order or constraints.loaded
        linear = point.response.first_order or point.response
        self._compatibility, self._stiffness = linear.compatibility, linear.stiffness
        self._strains = sparse.csr_array(linear.compatibility.matrix)
        movement = linear.movement[cases].T
        self._loads = self._strains.T @ (self._stiffness[:, None] * (self._strains @ movement))
        self._added = point.values[rows] - (self._measures @ movement)[self._measured, self._cases]

        structure, plain = linear.structure, loaded.arrays(design)
        powers, load_slopes = [], []
        for slopes, owners in zip(problem.sizing.log_slopes(point.x), problem.sizing.owners, strict=True):
            sections = design.sections * np.exp(_SECANT * slopes)
            grown = loaded.arrays(constraints.design_with(design.coordinates, sections))
            powers.append(_powers(structure, plain, grown, owners, sizes))
            load_slopes.append(_load_slopes(structure, plain, grown, owners, sizes, cases))
        self._powers = sparse.csr_array(sum(powers))  # (mode, size)
        self._load_slopes = sparse.csr_array(sum(load_slopes))  # (free movement, case * size)
        self._transposed = [sparse.csr_array(own.T) for own in (self._measures, self._powers, self._load_slopes)]
        self.highest_powers = np.maximum(densify(self._powers.max(axis=0)).ravel(), 1.0)

    def deflected(self, x: Array) -> Deflected | None:
        """None if the stiffnesses lie too far apart."""
        stiffness = self._stiffness * np.exp(self._powers @ (x - self.origin))
        try:
            solve = self._compatibility.solver(stiffness)
        except Singular:
            return None
        growth, loads = np.exp(np.bincount(self._sections, x - self.origin))[self._sections], self._loads
        weight = float(self._weights @ (self._parts * growth) + self._other_weight)
        if self._load_slopes.nnz:
            in_each_case = np.eye(loads.shape[1])[:, None] * (self._parts * (growth - 1))[:, None]  # (case, size, case)
            loads = loads + self._load_slopes @ in_each_case.reshape(-1, loads.shape[1])
        movement = solve(loads)
        values = (self._measures @ movement)[self._measured, self._cases] + self._added
        forces = stiffness[:, None] * (self._strains @ movement)
        return Deflected(weight, self._weights * growth / weight, values, growth, forces, solve)

    def jacobian(self, design: Deflected, rows: Array) -> Array:
        """Of these values, by virtual work: (row, size)."""
        of_measures, of_modes, of_loads = self._transposed
        each, cases = np.arange(len(rows)), self._cases[rows]
        unit_loads = np.zeros((self._measures.shape[0], len(rows)))
        unit_loads[self._measured[rows], each] = 1.0
        virtual = np.ascontiguousarray(design.solve(of_measures @ unit_loads))
        slopes = -(of_modes @ (design.forces.take(cases, axis=1) * (self._strains @ virtual))).T
        if of_loads.nnz:
            slopes += (of_loads @ virtual).reshape(-1, len(self.origin), len(rows))[cases, :, each] * design.growth
        return np.asarray(slopes)


def _powers(
    structure: Structure, plain: Sequence[ElementArrays], grown: Sequence[ElementArrays], owners: Array, sizes: int
) -> Matrix:
    """d ln stiffness / d ln size, through one parameter of each member: (mode, size)."""
    before, after = (structure.by_mode([own.stiffness for own in arrays], 0.0, ()) for arrays in (plain, grown))
    owner = np.concatenate([np.repeat(owners[family.members], family.modes) for family in structure.families])
    modes = np.flatnonzero((owner >= 0) & (before[: len(owner)] > 0))
    powers = np.log(after[modes] / before[modes]) / _SECANT
    return assemble(powers, modes, owner[modes], (len(before), sizes), dense=False)


def _load_slopes(
    structure: Structure,
    plain: Sequence[ElementArrays],
    grown: Sequence[ElementArrays],
    owners: Array,
    sizes: int,
    cases: Array,
) -> Matrix:
    """Likewise, d load / d ln size, which is mostly self-weight: (free movement, case * size)."""
    total = sparse.csr_array((structure.freedoms.count, len(cases) * sizes))
    for family, to_ends, before, after in zip(structure.families, structure.end_movements, plain, grown, strict=True):
        if before.initial is None and before.end_loads is None:
            continue
        owner = owners[family.members]
        change = (_joint_loads(after) - _joint_loads(before))[cases].reshape(len(cases), family.count, -1)
        slopes = np.where(owner[:, None] >= 0, change / np.expm1(_SECANT), 0.0)
        places = np.arange(to_ends.shape[0]).reshape(family.count, -1)
        columns = sizes * np.arange(len(cases))[:, None, None] + np.maximum(owner, 0)[:, None]
        at_ends = assemble(slopes, places, columns, (to_ends.shape[0], total.shape[1]), dense=False)
        total = total + sparse.csr_array(to_ends).T @ at_ends
    total.eliminate_zeros()
    return total


def _joint_loads(arrays: ElementArrays) -> Array:
    """What the members' own loads and strains put on the joints: (case, member, end, movement)."""
    loads = np.zeros(1) if arrays.end_loads is None else arrays.end_loads
    if arrays.initial is None:
        return loads
    return loads + end_actions(arrays.coefficients, arrays.stiffness * arrays.initial)
