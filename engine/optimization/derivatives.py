"""The derivatives of the constraints: each check's own slopes, chained with those of the response.

A small problem finds all its derivatives at once by direct solves. A large one finds those that are
asked for, by adjoint solves. Neither analyses the structure again.
"""

from functools import reduce
from operator import add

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
        """Each of these columns, times its weight, goes to one of ``count`` slots."""
        response, limits, chain = self._response, self._constraints.limits, self._chain
        structure = response.structure
        of_parameters: list[Matrix] = []  # each (slot, parameter), while the joints stay where they are
        of_movements: list[Matrix] = []  # each (slot, free movement)

        def picked(values: Array, chosen: Array, places: Array, width: int) -> Matrix:
            return assemble(values * weights[chosen], slots[chosen], places, (count, width), dense=False)

        if (chosen := columns >= limits.joint_columns.start).any():
            entries = columns[chosen] - limits.joint_columns.start
            of_movements.append(picked(np.ones(1), chosen, entries, limits.of_movements.shape[0]) @ limits.of_movements)
        for index, (family, steps, own) in enumerate(zip(structure.families, self._steps, limits.columns, strict=True)):
            if not (chosen := (columns >= own.start) & (columns < own.stop)).any():
                continue
            members, places = np.divmod(columns[chosen] - own.start, self._slopes[index].shape[2])
            slopes = self._slopes[index][:, case, places, members]  # (step, entry)
            by_forces = np.einsum("jk,kjp->pk", slopes[steps.forces], self._frozen[index].deformations[case, members])
            parameters = chain.rows[index].start + _runs(members, chain.parameters)
            of_parameters.append(
                picked(slopes[steps.parameters] + by_forces, chosen, parameters, chain.matrix.shape[0])
            )
            modes = structure.modes_of[index].start + _runs(members, family.modes)
            of_modes = picked(slopes[steps.forces], chosen, modes, response.forces.shape[1])
            of_movements.append(of_modes @ response.compatibility.matrix)
            if steps.translations.start < steps.count:
                to_ends = structure.end_movements[index]
                ends = _runs(members, 2 * family.reach).reshape(2, family.reach, -1)[:, : family.dimension]
                of_ends = picked(slopes[steps.translations], chosen, np.concatenate(ends), to_ends.shape[0])
                of_movements.append(of_ends @ to_ends)
        total = adjoint(response, self._frozen, chain, case, reduce(add, of_movements))
        for matrix in of_parameters:
            total += densify(matrix @ chain.matrix)
        return total


def _runs(owners: Array, length: int) -> Array:
    """Where each owner's entries lie, if every owner has so many in a row: (entry, owner)."""
    return owners * length + np.arange(length)[:, None]
