"""Size and shape of a truss."""

from functools import partial

import numpy as np

from ..analysis.limits import MEMBER_CHECKS, SENSE, DisplacementLimits, MemberLimits
from ..analysis.truss import Truss
from ..arrays import Array, Matrix, assemble, scale_rows
from ..errors import quote
from ..model.loads import Loads
from ..model.model import Model
from .problem import Point
from .shape import Shape
from .truss_derivatives import ByAdjoints, Rows, Used, tabulated
from .variables import Variables


class TrussProblem:
    """The rows are each load case's member checks and displacements, then slenderness and the joint gaps."""

    most_starts = 10

    def __init__(self, model: Model, shape: Shape) -> None:
        loads = Loads.of(model)
        self.model = model
        self.truss = Truss.of(model, loads.only(np.flatnonzero(loads.checked)))
        self.limits = limits = MemberLimits.of(model)
        self.moved = moved = DisplacementLimits.of(model)
        self._stated = model.areas("optimisation")
        self.variables = variables = Variables(model, shape)
        links = self.truss.connectivity
        self._area_owners = variables.owners("area")

        self._checked = np.flatnonzero(np.isfinite(limits.capacities(self._stated, model.lengths).force))
        self._checks, members = np.divmod(self._checked, len(self._stated))
        self._senses = SENSE[self._checks, 0]
        movements = links.movements(moved.nodes, moved.directions)
        self._watched = np.tile(np.flatnonzero(abs(movements).sum(axis=1)), 2)
        per_movement = np.repeat([1.0, -1.0], len(self._watched) // 2) / moved.allowed[self._watched]
        slender = np.flatnonzero(np.isfinite(limits.max_slenderness))
        self._rows = rows = Rows(
            variables,
            variables.selection(self._area_owners, links.dense),
            _differences(model, links.dense),
            members,
            scale_rows(per_movement, movements[self._watched]),
            slender,
            (limits.inertia_power[slender] - 1) / 2,
        )
        self._cases, gaps = len(self.truss.loads.names), len(variables.separation.pairs)
        in_case = np.concatenate([self._area_owners[members], np.full(len(self._watched), -1)])
        thickened = np.where(rows.slender_slopes > 0, self._area_owners[slender], -1)
        self.owners = np.concatenate([np.tile(in_case, self._cases), thickened, np.full(gaps, -1)])
        self._slopes = np.concatenate([np.ones(self._cases * rows.per_case), rows.slender_slopes, np.ones(gaps)])

    @property
    def analyses(self) -> int:
        return self.truss.connectivity.pattern.factorizations

    def evaluate(self, x: Array) -> Point:
        variables, rows, limits = self.variables, self._rows, self.limits
        coordinates = variables.coordinates(x)
        state = self.truss.solve(variables.member_sizes(x, self._area_owners, self._stated), coordinates)
        capacities = limits.capacities(state.areas, state.lengths)
        per_force, by_area = self._senses / capacities.force.take(self._checked), capacities.by_area.take(self._checked)
        stressed = state.forces.take(rows.members, axis=1) * per_force
        slender = np.zeros(0)
        if len(rows.slender):
            slender = (limits.slenderness(state.areas, state.lengths) / limits.max_slenderness)[rows.slender]
        loaded = np.concatenate([stressed, (rows.movements @ state.movement).T], axis=1)
        values = np.concatenate([loaded.ravel(), slender, variables.separation.closure(coordinates)])
        slopes = self._slopes.copy()
        slopes[: loaded.size].reshape(loaded.shape)[:, : len(by_area)] = by_area
        used = Used(x, state, per_force, stressed, by_area, capacities.by_length.take(self._checked), slender)
        derive = tabulated if self.truss.connectivity.dense else ByAdjoints
        return Point(x, float(state.weights.sum()), values, slopes, partial(derive, rows, used))

    def describe(self, row: int) -> str:
        model, rows = self.model, self._rows
        if row >= self._cases * rows.per_case:
            row -= self._cases * rows.per_case
            if row < len(rows.slender):
                return f"slenderness of member {quote(model.member_ids[rows.slender[row]])}"
            return self.variables.describe_gap(row - len(rows.slender))
        case, row = divmod(row, rows.per_case)
        if row < len(rows.members):
            what = f"{MEMBER_CHECKS[self._checks[row]]} of member {quote(model.member_ids[rows.members[row]])}"
        else:
            what = self.moved.describe(model, self._watched[row - len(rows.members)])
        return f"{what} in case {quote(self.truss.loads.names[case])}"


def _differences(model: Model, dense: bool) -> Matrix:
    places = (model.ends.T[:, :, None] * model.dimension + np.arange(model.dimension)).reshape(2, -1)
    rows = np.arange(places.shape[1])
    return assemble(np.array([[-1.0], [1.0]]), rows, places, (len(rows), model.coordinates.size), dense)
