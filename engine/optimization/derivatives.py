"""The derivatives of the constraints: each check's own slopes, chained with those of the response.

A small problem finds all its derivatives at once by direct solves. A large one finds those that are
asked for, by adjoint solves. Neither analyses the structure again.
"""

from collections.abc import Sequence

import numpy as np

from ..analysis.sensitivity import Chain, Frozen, Steps, adjoint, direct, frozen
from ..arrays import Array, Matrix, apply_to_each, assemble, densify
from .constraints import Constraints, Linearisation

_DIRECT_IN_A_CASE, _DIRECT_IN_ALL = 300_000, 20_000_000  # entries of the table


def suits_direct(constraints: Constraints, variables: int) -> bool:
    connectivity = constraints.structure.connectivity
    entries = variables * (constraints.limits.width + connectivity.ends.size)
    return entries <= _DIRECT_IN_A_CASE and entries * len(constraints.loaded.loads.names) <= _DIRECT_IN_ALL


class ConstraintDerivatives:
    """With ``through_response_only``, a member's own checks feel a parameter only by the forces that it draws."""

    def __init__(
        self, constraints: Constraints, linearised: Linearisation, chain: Chain, through_response_only: bool = False
    ) -> None:
        self._constraints, self._response, self._chain = constraints, linearised.response, chain
        self._steps: list[Steps] = []
        self._frozen: list[Frozen] = []
        self._slopes: list[Array] = []  # (step, case, place, member); the first is unused
        for index, (steps, _, arrays, rated) in enumerate(linearised.families):
            slopes = rated - rated[0]
            slopes[steps.forces.start :] /= steps.strain_step
            if through_response_only:
                slopes[steps.parameters] = 0.0
            self._steps.append(steps)
            self._frozen.append(frozen(self._response, index, steps, arrays))
            self._slopes.append(slopes)
        statistics = constraints.statistics
        self._by_sample = None if statistics is None else statistics.slopes(linearised.samples)

    def table(self) -> Array:
        """(row, variable), by direct solves."""
        constraints, limits, variables = self._constraints, self._constraints.limits, self._chain.variables
        moved = direct(self._response, self._frozen, self._chain)
        strained = apply_to_each(self._response.compatibility.matrix, moved)
        table = np.empty((len(strained), limits.width, variables))
        for index, columns in enumerate(limits.columns):
            slopes, arguments = self._of_family(index, moved, strained)
            np.matmul(slopes, arguments, out=table[:, columns].reshape(*slopes.shape[:3], variables))
        if len(limits.joints.nodes):
            table[:, limits.joint_columns] = apply_to_each(limits.of_movements, moved)
        samples = table.reshape(constraints.samples, -1, variables)
        if constraints.count < samples.shape[1]:
            samples = samples.take(constraints.kept, axis=1)
        return samples[0] if self._by_sample is None else np.einsum("sr,srv->rv", self._by_sample, samples)

    def _of_family(self, index: int, moved: Array, strained: Array) -> tuple[Array, Array]:
        """The checks' slopes, (case, member, place, step), and the steps' own, (case, member, step, variable)."""
        structure, steps, variables = self._response.structure, self._steps[index], self._chain.variables
        family, cases = structure.families[index], len(strained)
        slopes = self._slopes[index].transpose(1, 3, 2, 0).copy()
        slopes[..., steps.parameters] += slopes[..., steps.forces] @ self._frozen[index].deformations
        arguments = np.empty((cases, family.count, steps.count, variables))
        arguments[:, :, steps.parameters] = self._chain.by_member[index]
        of_modes = strained[:, structure.modes_of[index]]
        arguments[:, :, steps.forces] = of_modes.reshape(cases, family.count, family.modes, variables)
        if steps.translations.start < steps.count:
            at_ends = apply_to_each(structure.end_movements[index], moved)
            translations = at_ends.reshape(cases, family.count, 2, family.reach, variables)[:, :, :, : family.dimension]
            arguments[:, :, steps.translations] = translations.reshape(cases, family.count, -1, variables)
        return slopes[..., 1:], arguments[:, :, 1:]

    def sums(self, rows: Array, factors: Array, targets: Array, count: int) -> Array:
        """For each t below ``count``, the gradient of the sum of factor x row over the entries whose target is t."""
        constraints = self._constraints
        total = np.zeros((count, self._chain.variables))
        for case in np.unique(constraints.cases[rows]).tolist():
            chosen = constraints.cases[rows] == case
            used, slots = np.unique(targets[chosen], return_inverse=True)
            columns = constraints.columns[rows[chosen]]
            for sample in range(constraints.samples):
                weights = factors[chosen]
                if self._by_sample is not None:
                    weights = weights * self._by_sample[sample, rows[chosen]]
                analysed = sample * len(constraints.case_names) + case
                total[used] += self._in_case(analysed, columns, weights, slots, len(used))
        return total

    def _in_case(self, case: int, columns: Array, weights: Array, slots: Array, count: int) -> Array:
        structure, limits, chain = self._response.structure, self._constraints.limits, self._chain.matrix
        of_parameters = _Entries((count, self._chain.matrix.shape[0]))
        of_modes = _Entries((count, self._response.forces.shape[1]))
        is_joint = columns >= limits.joint_columns.start
        of_joints = _Entries((count, limits.of_movements.shape[0]))
        of_joints.add(weights[is_joint], slots[is_joint], columns[is_joint] - limits.joint_columns.start)
        of_movements = of_joints.matrix() @ limits.of_movements

        for index, (family, steps, rows) in enumerate(
            zip(structure.families, self._steps, self._chain.rows, strict=True)
        ):
            own = limits.columns[index]
            chosen = (columns >= own.start) & (columns < own.stop)
            if not chosen.any():
                continue
            members, places = np.divmod(columns[chosen] - own.start, self._slopes[index].shape[2])
            slopes = self._slopes[index][:, case, places, members] * weights[chosen]  # (step, entry)
            parameters = np.arange(steps.parameters.stop - 1)[:, None]
            of_parameters.add(
                slopes[steps.parameters], slots[chosen], rows.start + members * len(parameters) + parameters
            )
            modes = structure.modes_of[index].start + members * family.modes + np.arange(family.modes)[:, None]
            of_modes.add(slopes[steps.forces], slots[chosen], modes)
            if steps.translations.start < steps.count:
                of_ends = _Entries((count, structure.end_movements[index].shape[0]))
                movements = np.arange(2 * family.reach).reshape(2, -1)[:, : family.dimension].reshape(-1, 1)
                of_ends.add(slopes[steps.translations], slots[chosen], members * 2 * family.reach + movements)
                of_movements = of_movements + of_ends.matrix() @ structure.end_movements[index]
        through_response = adjoint(self._response, self._frozen, chain, case, of_modes.matrix(), of_movements)
        return through_response + densify(of_parameters.matrix() @ chain)


class _Entries:
    """A sparse matrix in the making."""

    def __init__(self, shape: tuple[int, int]) -> None:
        self._shape = shape
        self._parts: list[Sequence[Array]] = [(np.zeros(0), np.zeros(0, np.intp), np.zeros(0, np.intp))]

    def add(self, values: Array, rows: Array, columns: Array) -> None:
        self._parts.append([part.ravel() for part in np.broadcast_arrays(values, rows, columns)])

    def matrix(self) -> Matrix:
        values, rows, columns = map(np.concatenate, zip(*self._parts, strict=True))
        return assemble(values, rows, columns, self._shape, dense=False)
