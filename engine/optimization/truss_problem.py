"""Size and shape of a truss."""

from functools import cache

import numpy as np
from scipy import sparse

from ..analysis.limits import MEMBER_CHECKS, SENSE, DisplacementLimits, MemberLimits
from ..analysis.sensitivity import TrussSensitivity
from ..analysis.truss import Truss
from ..arrays import Array, Matrix, assemble, densify, group_sum, scale_rows
from ..errors import quote
from ..model.loads import Loads
from ..model.model import Model
from .problem import Point
from .shape import Shape
from .variables import Variables


class TrussProblem:
    """The rows are each load case's member checks and displacements, then slenderness and the joint gaps."""

    most_starts = 10

    def __init__(self, model: Model, shape: Shape) -> None:
        loads = Loads.of(model)
        self.model = model
        self.truss = Truss.of(model, loads.only(np.flatnonzero(loads.checked)))
        self.limits = MemberLimits.of(model)
        self.moved = DisplacementLimits.of(model)
        self._stated = model.areas("optimisation")
        self.variables = variables = Variables(model, shape)
        links = self.truss.connectivity
        self.area_owners = variables.owners("area")
        self._log_areas = variables.selection(self.area_owners, links.dense)
        self._movements = links.movements(self.moved.nodes, self.moved.directions)
        gaps = variables.separation.matrix(len(model.node_ids))
        self._gaps = densify(gaps) if links.dense else gaps

        limited = np.isfinite(self.limits.capacities(self._stated, model.lengths).force)
        self._checks, self._members = np.nonzero(limited)
        self._watched = np.tile(np.flatnonzero(abs(self._movements).sum(axis=1)), 2)
        self._per_movement = np.repeat([1.0, -1.0], len(self._watched) // 2) / self.moved.allowed[self._watched]
        self._per_case = len(self._members) + len(self._watched)
        self._cases = len(self.truss.loads.names)
        in_case = np.concatenate([self.area_owners[self._members], np.full(len(self._watched), -1)])
        self._slender = np.flatnonzero(np.isfinite(self.limits.max_slenderness))
        self._slender_slopes = (self.limits.inertia_power[self._slender] - 1) / 2
        slender = np.where(self._slender_slopes > 0, self.area_owners[self._slender], -1)
        self.owners = np.concatenate([np.tile(in_case, self._cases), slender, np.full(self._gaps.shape[0], -1)])

    @property
    def analyses(self) -> int:
        return self.truss.connectivity.pattern.factorizations

    def evaluate(self, x: Array) -> Point:
        variables, dense = self.variables, self.truss.connectivity.dense
        coordinates = variables.coordinates(x)
        state = self.truss.solve(variables.member_sizes(x, self.area_owners, self._stated), coordinates)
        capacities = self.limits.capacities(state.areas, state.lengths)
        checked = (self._checks, self._members)
        per_force = (SENSE / capacities.force)[checked]
        by_area, by_length = capacities.by_area[checked], capacities.by_length[checked]
        stressed = state.forces[:, self._members] * per_force
        moved = self.moved.measure(state.displacements)[:, self._watched] * self._per_movement
        gaps = variables.separation.closure(coordinates)
        slender = (self.limits.slenderness(state.areas, state.lengths) / self.limits.max_slenderness)[self._slender]
        slopes = np.tile(np.concatenate([by_area, np.ones(len(self._watched))]), self._cases)

        @cache
        def derivatives() -> tuple[TrussSensitivity, Matrix]:
            moving = variables.coordinate_jacobian(x, dense)
            return TrussSensitivity(state, self._log_areas, moving), moving

        def geometric() -> Matrix:
            """The derivatives of the rows that no load affects."""
            sensitivity, moving = derivatives()
            by_size = scale_rows(self._slender_slopes, sensitivity.log_areas[self._slender])
            blocks = [scale_rows(slender, sensitivity.log_lengths[self._slender] - by_size)]
            blocks += [] if moving is None else [self._gaps @ moving]
            return np.vstack(blocks) if dense else sparse.csr_array(sparse.vstack(blocks))

        @cache
        def jacobian() -> Array:
            sensitivity, blocks = derivatives()[0], []
            resisted = scale_rows(by_area, sensitivity.log_areas[self._members])
            resisted += scale_rows(by_length, sensitivity.log_lengths[self._members])
            for case in range(self._cases):
                forces, movements = sensitivity.direct(case)
                blocks.append(scale_rows(per_force, forces[self._members]) - scale_rows(stressed[case], resisted))
                blocks.append(scale_rows(self._per_movement, (self._movements @ movements)[self._watched]))
            return np.vstack([*blocks, geometric()])

        def gradient_sums(rows: Array, factors: Array, sums: Array) -> Array:
            if dense:  # every row at once costs less than picking some out
                return group_sum(sums, scale_rows(factors, jacobian()[rows]))
            sensitivity, moving = derivatives()
            total = np.zeros((sums.max() + 1, variables.count))
            cases, within = np.divmod(rows, max(self._per_case, 1))
            cases[rows >= self._cases * self._per_case] = self._cases
            for case in np.unique(cases):
                chosen = cases == case
                targets, slot = np.unique(sums[chosen], return_inverse=True)
                row, factor = within[chosen], factors[chosen]
                if case == self._cases:
                    row = rows[chosen] - self._cases * self._per_case
                    picked = assemble(factor, slot, row, (len(targets), len(slender) + len(gaps)), False)
                    total[targets] += densify(picked @ geometric())
                    continue
                is_member = row < len(self._members)
                check, watched = row[is_member], row[~is_member] - len(self._members)
                place = (slot[is_member], self._members[check], (len(targets), len(state.areas)), False)
                of_movements = assemble(
                    factor[~is_member] * self._per_movement[watched],
                    slot[~is_member],
                    self._watched[watched],
                    (len(targets), len(self.moved.nodes)),
                    False,
                )
                factor = factor[is_member]
                of_forces = assemble(factor * per_force[check], *place)
                used = factor * stressed[case, check]
                resisted = assemble(used * by_area[check], *place) @ sensitivity.log_areas
                if moving is not None:
                    resisted = resisted + assemble(used * by_length[check], *place) @ sensitivity.log_lengths
                total[targets] += sensitivity.responses(case, of_forces, of_movements @ self._movements) - densify(
                    resisted
                )
            return total

        return Point(
            x,
            float(state.weights.sum()),
            np.concatenate([np.hstack([stressed, moved]).ravel(), slender, gaps]),
            np.concatenate([slopes, self._slender_slopes, np.ones(len(gaps))]),
            lambda: derivatives()[0].weight(),
            gradient_sums,
        )

    def describe(self, row: int) -> str:
        model = self.model
        if row >= self._cases * self._per_case:
            row -= self._cases * self._per_case
            if row < len(self._slender):
                return f"slenderness of member {quote(model.member_ids[self._slender[row]])}"
            return self.variables.describe_gap(row - len(self._slender))
        case, row = divmod(row, self._per_case)
        if row < len(self._members):
            what = f"{MEMBER_CHECKS[self._checks[row]]} of member {quote(model.member_ids[self._members[row]])}"
        else:
            what = self.moved.describe(model, self._watched[row - len(self._members)])
        return f"{what} in case {quote(self.truss.loads.names[case])}"
