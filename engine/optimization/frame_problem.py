"""Sizes and shape of a frame, or of any structure whose sections are rectangles."""

from typing import Any

import numpy as np

from ..analysis.elements import Geometry
from ..analysis.frame import Elastic, Frame
from ..analysis.frame_checks import FrameChecks, about_stronger_axis
from ..analysis.limits import MEMBER_CHECKS
from ..arrays import Array
from ..errors import quote
from ..model.loads import Loads
from ..model.model import Model
from ..model.sections import AREA, SECTION_MODULUS, SIZES
from .problem import Point, Tabulated
from .shape import Shape
from .variables import Variables

_STEP = 1e-30  # imaginary, so nothing cancels however small it is
BUCKLING, SLENDERNESS, MOVED = 2, 3, 4  # among the blocks: after tension and compression, and the last each way


class FrameProblem:
    """``utilizations`` gives blocks of (case, ..., member or limit); the rows are their entries that have a limit."""

    most_starts = 5
    _last: tuple[Array, Array, dict[str, Any]] | None = None

    def __init__(self, model: Model, shape: Shape, frame: Frame | None = None) -> None:
        loads = Loads.of(model)
        self.model, self.frame, self.checks = model, frame or Frame(model), FrameChecks(model)
        self.loads = loads.only(np.flatnonzero(loads.checked))
        self.unit_weight = model.material_values("unit_weight")
        self.moduli = model.material_values("E")[None], model.material_values("G")[None]
        limits = self.checks.limits
        model.sections.get("section_modulus", "a beam's stress limit", model.is_beam & self.stress_is_limited())
        self.variables = variables = Variables(model, shape, SIZES)
        self._owners = np.stack([variables.owners(key) for key in SIZES], axis=1)
        # A rectangle gets a row for each axis: the weaker one changes where it is square, and optima lie there.
        self._sides_vary = any(key != "area" for _, key in variables.sized)
        self._stated = np.stack([model.section_values(key) for key in SIZES], axis=1)
        self._limited = [
            np.isfinite(limits.tension),
            np.isfinite(limits.compression),
            np.full(len(model.member_ids), limits.buckling is not None),
            np.isfinite(limits.max_slenderness),
        ]
        self._lay_out()

    def stress_is_limited(self) -> Array:
        return np.isfinite(self.checks.limits.tension) | np.isfinite(self.checks.limits.compression)

    def _lay_out(self) -> None:
        """Find the rows, and the size that each belongs to: the height if it varies, or else the width or the area."""
        blocks = self.utilizations(self.sections_at(self.variables.start), self.model.coordinates, {})
        members = self._owners.max(axis=1)
        kept, owners, index = [], [], []
        for kind, block in enumerate(blocks):
            limited = self.limited(kind) if kind < MOVED else True
            kept.append(np.broadcast_to(limited, block.shape).ravel())
            owners.append(np.broadcast_to(members if kind < MOVED else -1, block.shape).ravel())
            places = np.indices(block.shape).reshape(block.ndim, -1)
            index.append(np.column_stack([np.full(block.size, kind), places[0], places[-1]]))
        self._kept = np.concatenate(kept)
        self.rows = np.concatenate(index)[self._kept]  # block, case, and member or displacement
        self.owners = np.concatenate(
            [np.concatenate(owners)[self._kept], np.full(len(self.variables.separation.pairs), -1)]
        )
        # How fast a member's checks fall with its own size, for the resizing rules: as W does in a beam.
        key = self._owners.argmax(axis=1)
        by_size = self.model.sections.powers[self.model.section_of, :, key]
        slopes = np.where(self.model.is_beam, by_size[:, SECTION_MODULUS], by_size[:, AREA])
        self._slopes = np.ones(len(self.owners))
        own = np.flatnonzero(self.rows[:, 0] < SLENDERNESS)
        self._slopes[np.flatnonzero(self.rows[:, 0] == SLENDERNESS)] = 0.5
        self._slopes[own] = np.maximum(slopes[self.rows[own, 2]], np.where(self.rows[own, 0] == BUCKLING, 2.0, 1.0))

    def limited(self, kind: int) -> Array:
        return self._limited[kind]

    @property
    def analyses(self) -> int:
        return self.frame.connectivity.pattern.factorizations + self.frame.solves

    def sections_at(self, x: Array) -> Array:
        """The section properties; ``x`` may be complex."""
        sizes = np.log(self.variables.size_values(x.real)) + (
            1j * x.imag[: self.variables.sizes] if np.iscomplexobj(x) else 0
        )
        ratios = np.where(
            self._owners >= 0, np.append(sizes, 0.0)[self._owners] - np.log(np.nan_to_num(self._stated, nan=1.0)), 0.0
        )
        return self.model.sections.resized(ratios)

    def utilizations(self, sections: Array, coordinates: Array, memo: dict[str, Any]) -> list[Array]:
        """``memo`` carries the factorisation from a design to its derivatives."""
        elastic, checks = Elastic(self.frame, coordinates, sections, *self.moduli, memo.get("solver")), self.checks
        memo["solver"] = elastic.solver
        response = elastic.solve(self.frame.loading(self.loads, elastic.geometry, sections[AREA]))
        demands = checks.demands(response, sections, checks.stations(response, sections))
        stresses, moved = demands.stresses[0], demands.moved[0] / checks.allowed
        lengths = elastic.geometry.lengths
        ways = [sections, about_stronger_axis(sections)] if self._sides_vary else [sections]
        buckling = -demands.forces[0][:, None] * np.array([checks.buckling(way, lengths) for way in ways])
        return [
            stresses * (1 / checks.limits.tension),
            stresses * (-1 / checks.limits.compression),
            buckling,
            np.array([checks.slenderness(way, lengths) for way in ways]).swapaxes(0, 1),
            moved,
            -moved,
        ]

    def _values(self, sections: Array, coordinates: Array, memo: dict[str, Any]) -> Array:
        """The weight, then the rows."""
        weight = self.unit_weight * sections[AREA] @ Geometry.of(coordinates, self.model.ends).lengths
        rows = np.concatenate([block.ravel() for block in self.utilizations(sections, coordinates, memo)])[self._kept]
        return np.concatenate([[weight], rows, self.variables.separation.closure(coordinates)])

    def slope(self, x: Array, log_sections: Array) -> Array:
        """The derivative of the rows along a change of the logarithms of the members' section properties."""
        if self._last is None or not np.array_equal(self._last[0], x):
            self.evaluate(x)
        assert self._last is not None
        with np.errstate(invalid="ignore"):
            return self._values(self.sections_at(x) * (1 + 1j * _STEP * log_sections), *self._last[1:])[1:].imag / _STEP

    def evaluate(self, x: Array) -> Point:
        variables, coordinates = self.variables, self.variables.coordinates(x)
        memo: dict[str, Any] = {}
        values = self._values(self.sections_at(x), coordinates, memo)
        self._last = (x, coordinates, memo)

        def derivatives() -> Tabulated:
            moving = variables.coordinate_jacobian(x, dense=True)
            columns = []
            for column, step in enumerate(1j * _STEP * np.eye(len(x))):
                shifted = (
                    coordinates
                    if moving is None or column < variables.sizes
                    else coordinates + (moving @ step).reshape(coordinates.shape)
                )
                with np.errstate(invalid="ignore"):  # properties that are unknown stay NaN
                    columns.append(self._values(self.sections_at(x + step), shifted, memo).imag / _STEP)
            table = np.column_stack(columns)
            return Tabulated(table[0], table[1:])

        return Point(x, float(values[0]), values[1:], self._slopes, derivatives)

    def describe(self, row: int) -> str:
        if row >= len(self.rows):
            return self.variables.describe_gap(row - len(self.rows))
        kind, case, item = self.rows[row]
        what = (
            f"{(*MEMBER_CHECKS, 'slenderness')[kind]} of member {quote(self.model.member_ids[item])}"
            if kind < MOVED
            else self.checks.describe_displacement(item)
        )
        return f"{what} in case {quote(self.loads.names[case])}"
