"""The derivatives of a truss problem's rows: all at once for a small truss, and on demand for a large one."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..analysis.sensitivity import TrussSensitivity
from ..analysis.truss import TrussState
from ..arrays import Array, Matrix, assemble, densify, scale_rows
from .problem import Tabulated
from .variables import Variables


@dataclass(frozen=True)
class Rows:
    """What the rows are, whatever the design."""

    variables: Variables
    log_areas: Matrix  # d ln A / dx
    differences: Matrix  # gives the members' spans from the flattened coordinates
    members: Array  # of a load case's member checks
    movements: Matrix  # gives its displacement rows from the free movements
    slender: Array  # the members whose slenderness is limited
    slender_slopes: Array  # -d ln slenderness / d ln A

    @cached_property
    def checked_areas(self) -> Matrix:
        return self.log_areas[self.members]

    @property
    def per_case(self) -> int:
        return len(self.members) + int(self.movements.shape[0])


class Used(NamedTuple):
    """The member checks of one design. Each is a force over a capacity."""

    x: Array
    state: TrussState
    per_force: Array
    stressed: Array  # (case, check)
    by_area: Array  # d ln capacity / d ln A
    by_length: Array
    slender: Array


def _parts(rows: Rows, used: Used, dense: bool) -> tuple[TrussSensitivity, Matrix, list[Matrix]]:
    """The sensitivity, d ln capacity / dx, and the derivatives of the rows that no load affects."""
    moving = rows.variables.coordinate_jacobian(used.x, dense)
    spans = None if moving is None else rows.differences @ moving
    sensitivity = TrussSensitivity(used.state, rows.log_areas, spans)
    resisted, unloaded = scale_rows(used.by_area, rows.checked_areas), []
    if len(rows.slender):
        by_size = scale_rows(rows.slender_slopes, rows.log_areas[rows.slender])
        unloaded.append(scale_rows(used.slender, sensitivity.log_lengths[rows.slender] - by_size))
    if moving is not None:
        resisted = resisted + scale_rows(used.by_length, sensitivity.log_lengths[rows.members])
        unloaded.append(rows.variables.separation.matrix @ moving)
    return sensitivity, resisted, unloaded


def tabulated(rows: Rows, used: Used) -> Tabulated:
    sensitivity, resisted, unloaded = _parts(rows, used, dense=True)
    forces, movements = sensitivity.direct()
    checks = scale_rows(used.per_force, forces.take(rows.members, axis=1)) - scale_rows(used.stressed, resisted)
    loaded = np.concatenate([checks, rows.movements @ movements], axis=1)
    return Tabulated(sensitivity.weight(), np.concatenate([*loaded, *unloaded]))


class ByAdjoints:
    def __init__(self, rows: Rows, used: Used) -> None:
        self._rows, self._used = rows, used
        self._sensitivity, self._resisted, self._unloaded = _parts(rows, used, dense=False)
        self.weight = self._sensitivity.weight()

    def jacobian(self, rows: Array) -> Array:
        return self._sums(rows, np.ones(len(rows)), np.arange(len(rows)), len(rows))

    def gradient(self, rows: Array, factors: Array) -> Array:
        return self._sums(rows, factors, np.zeros(len(rows), np.intp), 1)[0]

    def _sums(self, rows: Array, factors: Array, sums: Array, count: int) -> Array:
        """For each s below ``count``, the gradient of the sum of factor * value over the entries with sums == s."""
        total, per_case, loaded = np.zeros((count, len(self.weight))), self._rows.per_case, len(self._used.stressed)
        cases = np.where(rows < loaded * per_case, rows // max(per_case, 1), loaded)
        for case in np.unique(cases):
            chosen = cases == case
            targets, slots = np.unique(sums[chosen], return_inverse=True)
            width = per_case if case < loaded else sum(block.shape[0] for block in self._unloaded)
            picked = assemble(factors[chosen], slots, rows[chosen] - case * per_case, (len(targets), width), False)
            if case < loaded:
                total[targets] += self._in_case(case, picked)
            else:
                total[targets] += densify(picked @ sparse.vstack([sparse.csr_array(block) for block in self._unloaded]))
        return total

    def _in_case(self, case: int, picked: Matrix) -> Array:
        """``picked`` times the derivatives of one load case's rows."""
        rows, used = self._rows, self._used
        checks, moved = picked[:, : len(rows.members)].tocoo(), picked[:, len(rows.members) :]
        shape = (checks.shape[0], len(used.state.areas))
        of_forces = assemble(
            checks.data * used.per_force[checks.col], checks.row, rows.members[checks.col], shape, False
        )
        of_capacities = assemble(
            checks.data * used.stressed[case, checks.col], checks.row, checks.col, checks.shape, False
        )
        responses = self._sensitivity.responses(case, of_forces, moved @ rows.movements)
        return responses - densify(of_capacities @ self._resisted)
