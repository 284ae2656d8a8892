"""What an optimiser sees: least weight, with every utilisation at most 1.

The methods' "weight" is the part of the model's objective, which may be cost or carbon, that the variables change.
It is the same for trusses and frames, in a plane and in space, with and without uncertainty.
"""

import copy
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy import sparse

from ..analysis.design import Design
from ..analysis.sensitivity import SHAPE_STEP, STEP, Chain, Steps
from ..arrays import Array, Matrix, assemble, densify
from ..model.geometry import at_ends
from ..model.model import Model
from .constraints import Constraints, Linearisation
from .derivatives import ConstraintDerivatives, suits_direct
from .fabrication import FabricationRows
from .held_lengths import HeldLengths
from .moving_loads import panel_variables
from .objective import Objective
from .settings import EVERYTHING, Scope
from .shape import LinearShape, Shape
from .sizing import Sizing
from .variables import Variables


class Derivatives(Protocol):
    """With respect to the variables."""

    weight: Array

    def jacobian(self, rows: Array) -> Array:
        """Of these utilisations."""

    def gradient(self, rows: Array, factors: Array) -> Array:
        """Of their weighted sum."""


class Problem:
    """The rows are the ``constraints``', then the gaps between joints, and then those of ``fabrication``."""

    def __init__(self, model: Model, shape: Shape, reliability: str = "linear", scope: Scope = EVERYTHING) -> None:
        self.model, self.scope = model, scope
        self.constraints = constraints = Constraints(model, reliability, scope)
        self.variables = variables = Variables(model, shape)
        self.sizing = Sizing(variables)
        self.objective = Objective(variables)
        self.fabrication = FabricationRows(variables, scope.further_web)
        self.most_starts = 2 if constraints.is_simulated else 10 if constraints.samples == 1 else 5
        self.may_hop = not constraints.is_simulated
        self.may_hold_lengths = HeldLengths.would_save_modes(constraints.limits.wanted)  # until they mislead
        self.is_direct = suits_direct(constraints, variables.count)
        self._panel_variables = panel_variables(model, shape)
        self._steps = self._steps_at(variables.start)
        self.owners = self._find_owners()
        self._last_chain: tuple[bytes, tuple[Chain, Matrix]] | None = None  # and the shape that it is for

    def _steps_at(self, x: Array) -> list[Steps]:
        joints_move = bool(self.variables.shape.names)
        return self.constraints.steps(self.sizing.log_slopes(x), joints_move, len(self._panel_variables))

    def _linearised(self, design: Design, x: Array) -> Linearisation:
        if not self.variables.count:
            return self.constraints.analysed(design)
        steps, moved = self._steps_at(x) if self.sizing.slopes_vary else self._steps, []
        if len(self._panel_variables):
            slopes = densify(self.chain(x)[0].coordinates)[:, self.variables.sizes + self._panel_variables]
            moved = list(design.coordinates + SHAPE_STEP * slopes.T.reshape(-1, *design.coordinates.shape))
        return self.constraints.linearised(design, steps, moved)

    def _find_owners(self) -> Array:
        """For each row, the size variable that mends it, or -1. A shared limit is no one member's to mend."""
        constraints, owners = (
            self.constraints,
            np.full(self.constraints.count + len(self.variables.separation.pairs), -1),
        )
        if len(self.sizing.owners):
            is_own = ~constraints.is_shared & ~self._grows_with_size()
            owners[: constraints.count] = np.where(is_own, self.sizing.owners[0, constraints.members], -1)
        return np.concatenate([owners, self.fabrication.owners])

    def _grows_with_size(self) -> Array:
        """The rows that more area makes worse whatever the loads, such as the slenderness with a fixed inertia."""
        constraints = self.constraints
        if constraints.is_loaded.all():
            return ~constraints.is_loaded
        table, slopes = constraints.design.sections, self.sizing.log_slopes(self.variables.stated)[0]
        if constraints.is_shared[~constraints.is_loaded].all():
            return ~constraints.is_loaded
        linearised = constraints.linearised(constraints.design, constraints.steps(slopes[None], joints_move=False))
        before, after = constraints.with_forces_held(linearised, np.array([table, table * 1.01**slopes]))
        return ~constraints.is_loaded & (after >= before)

    @property
    def analyses(self) -> int:
        return self.constraints.structure.effort.factorizations

    def evaluate(self, x: Array) -> "Point":
        constraints, variables = self.constraints, self.variables
        design = constraints.design_with(variables.coordinates(x), self.sizing.table(x))
        return Point(self, x, self._linearised(design, x))

    @property
    def hops_need_modes(self) -> bool:
        """Whether it is a frame in which every design needs its buckling modes."""
        constraints = self.constraints
        return constraints.structure.has_beams and constraints.limits.wanted.lowest > 0 and not self.may_hold_lengths

    def with_lengths_of(self, point: "Point") -> "Problem":
        """As ``Constraints.with_lengths_of``. Its analyses count as this problem's."""
        assert point.linearised.whole is not None
        held = copy.copy(self)
        held.constraints = self.constraints.with_lengths_of(point.linearised.whole)
        return held

    def describe(self, row: int) -> str:
        if row < self.constraints.count:
            return self.constraints.describe(row)
        if row >= (first := len(self.owners) - self.fabrication.count):
            return self.fabrication.describe(row - first)
        return self.variables.describe_gap(row - self.constraints.count)

    def chain(self, x: Array) -> tuple[Chain, Matrix]:
        """The derivatives of the members' parameters, and of the gaps. They are dense if the problem ``is_direct``."""
        variables = self.variables
        place = b"" if isinstance(variables.shape, LinearShape) else x[variables.sizes :].tobytes()
        if self._last_chain is None or self._last_chain[0] != place:
            moved = variables.shape.jacobian(variables.shape_values(x)) if variables.shape.names else None
            self._last_chain = place, self._new_chain(moved)
        return self._last_chain[1]

    def _new_chain(self, moved: Matrix | None) -> tuple[Chain, Matrix]:
        model, variables, owners, structure = self.model, self.variables, self.sizing.owners, self.constraints.structure
        sizes, dimension = len(owners), model.dimension
        members = np.concatenate([family.members for family in structure.families])
        per_member = sizes if moved is None else sizes + dimension + len(self._panel_variables)
        rows = np.arange(len(members) * per_member).reshape(len(members), per_member)
        own = owners[:, members].T
        shape = (rows.size, variables.count)
        chain = assemble(np.array(1 / STEP), rows[:, :sizes][own >= 0], own[own >= 0], shape, self.is_direct)
        if moved is None:
            return Chain(structure, chain), np.zeros((0, variables.count))

        shaped = np.arange(len(variables.ranges))
        spread = assemble(
            variables.ranges, shaped, variables.sizes + shaped, (len(shaped), variables.count), self.is_direct
        )
        coordinates = densify(moved) @ spread if self.is_direct else sparse.csr_array(moved) @ spread
        per_span = at_ends(np.ones((len(members), dimension)) / (STEP * model.lengths[members, None]))
        columns = model.ends[members, :, None] * dimension + np.arange(dimension)
        of_spans, of_panels = rows[:, None, sizes : sizes + dimension], rows[:, sizes + dimension :]
        spans = assemble(per_span, of_spans, columns, (rows.size, model.coordinates.size), dense=False)
        panels = assemble(
            np.array(1 / SHAPE_STEP), of_panels, variables.sizes + self._panel_variables, shape, self.is_direct
        )
        matrix = chain + spans @ coordinates + panels
        return Chain(structure, matrix, coordinates), variables.separation.matrix @ coordinates


class Point:
    """One design, analysed. Derivatives cost no solve until they are asked for."""

    def __init__(self, problem: Problem, x: Array, linearised: Linearisation) -> None:
        self._problem, self.x, self.linearised = problem, x, linearised
        self.response = linearised.response
        self.values = problem.constraints.reduced(linearised.samples)  # the utilisations
        separation = problem.variables.separation
        if len(separation.pairs):
            self.values = np.concatenate([self.values, separation.closure(self.response.design.coordinates)])
        if problem.fabrication.count:
            self.values = np.concatenate([self.values, problem.fabrication.values(x, self.response.design.coordinates)])
        self.worst = float(self.values.max(initial=0.0))
        self.weight = 0.0
        self._volumes, self._paint = [], []  # by family: (step, member)
        for elements in [own.elements for own in linearised.families] or self.response.elements:
            self._volumes.append((elements.section.area * elements.lengths).reshape(-1, elements.family.count))
            self.weight += float(self._volumes[-1][0] @ problem.objective.per_volume(elements))
            if problem.objective.surface_rate:
                self._paint.append(problem.objective.of_surfaces(elements))
                self.weight += float(self._paint[-1][0].sum())

    @property
    def value(self) -> float:
        """The whole of the objective."""
        return self.weight + self._problem.objective.constant

    @cached_property
    def own_slopes(self) -> Array:
        """-d ln value / dx of each row's owner, with the member forces held; 1 for a row that has none."""
        constraints, slopes = self._problem.constraints, np.ones(len(self.values))
        (rows,) = ((self._problem.owners >= 0) & (self.values > 1e-12))[: constraints.count].nonzero()
        if (fabrication := self._problem.fabrication).count:
            slopes[-fabrication.count :] = fabrication.own_slopes
        if len(rows):
            rated = [family.rated[1] for family in self.linearised.families]
            joined = constraints.limits.joined(rated, self.response.movement, self.linearised.whole)
            stepped = constraints.reduced(constraints.rows_of(joined))
            slopes[rows] = (1 - stepped[rows] / self.values[rows]) / STEP
        return slopes

    @cached_property
    def derivatives(self) -> Derivatives:
        problem, linearised = self._problem, self.linearised
        chain, of_gaps = problem.chain(self.x)
        if problem.fabrication.count:
            of_gaps = problem.fabrication.below(of_gaps, self.x, self.response.design.coordinates, chain.coordinates)
        changes = [
            ((volumes[own.steps.parameters] - volumes[0]) * problem.objective.per_volume(own.elements)).T.ravel()
            for own, volumes in zip(linearised.families, self._volumes, strict=True)
        ]
        for index, paint in enumerate(self._paint):
            changes[index] += (paint[linearised.families[index].steps.parameters] - paint[0]).T.ravel()
        weight = chain.matrix.T @ np.concatenate(changes)
        of_constraints = ConstraintDerivatives(problem.constraints, linearised, chain)
        if problem.is_direct:
            table = of_constraints.table()
            return _Tabulated(weight, np.concatenate([table, densify(of_gaps)]) if of_gaps.shape[0] else table)
        return _OnDemand(weight, of_constraints, problem.constraints.count, of_gaps)


class _Tabulated:
    def __init__(self, weight: Array, table: Array) -> None:
        self.weight, self._table = weight, table

    def jacobian(self, rows: Array) -> Array:
        return self._table.take(rows, axis=0)

    def gradient(self, rows: Array, factors: Array) -> Array:
        return factors @ self.jacobian(rows)


class _OnDemand:
    def __init__(self, weight: Array, of_constraints: ConstraintDerivatives, count: int, of_gaps: Matrix) -> None:
        self.weight, self._of_constraints, self._count, self._of_gaps = weight, of_constraints, count, of_gaps

    def jacobian(self, rows: Array) -> Array:
        return self._sums(rows, np.ones(len(rows)), np.arange(len(rows)), len(rows))

    def gradient(self, rows: Array, factors: Array) -> Array:
        return self._sums(rows, factors, np.zeros(len(rows), np.intp), 1)[0]

    def _sums(self, rows: Array, factors: Array, targets: Array, count: int) -> Array:
        is_gap = rows >= self._count
        total = self._of_constraints.sums(rows[~is_gap], factors[~is_gap], targets[~is_gap], count)
        if is_gap.any():
            np.add.at(
                total, targets[is_gap], factors[is_gap, None] * densify(self._of_gaps[rows[is_gap] - self._count])
            )
        return total
