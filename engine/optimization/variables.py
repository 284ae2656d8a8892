"""The design variables of a model, scaled so that a step of 1 is a large change in any of them.

First come the logarithms of the section sizes that have bounds. Then the shape variables, each
as a share of its range.
"""

from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Array, Matrix, assemble, densify, is_small
from ..errors import quote
from ..model.model import Model
from .shape import Separation, Shape

_OPEN_RANGE = 1e4  # how far beyond the model's own sizes a size without that bound may go


class Variables:
    def __init__(self, model: Model, shape: Shape, keys: tuple[str, ...] = ("area",)) -> None:
        self.model, self.shape = model, shape
        sections, used = model.table("sections"), set(model.section_of.tolist())
        self.sized = [
            (index, key)
            for index, section in enumerate(sections.values())
            for key in keys
            if index in used and key in section and (f"min_{key}" in section or f"max_{key}" in section)
        ]
        self.sizes = len(self.sized)
        self.count = self.sizes + len(shape.names)
        entries = [(sections[model.section_ids[index]], key) for index, key in self.sized]
        stated = np.array([section[key] for section, key in entries], float)
        least = np.array([section.get(f"min_{key}", 0.0) for section, key in entries], float)
        most = np.array([section.get(f"max_{key}", np.inf) for section, key in entries], float)
        scale = np.maximum(stated.max(initial=0.0), least)
        self._least = np.where(least > 0, least, np.minimum(scale, most) / _OPEN_RANGE**1.5)
        self._most = np.where(np.isinf(most), scale * _OPEN_RANGE**1.5, most)
        self._range = shape.upper - shape.lower
        moving, size = np.arange(len(shape.names)), (len(shape.names), self.count)
        self._spread = assemble(self._range, moving, self.sizes + moving, size, is_small(*size))  # d shape / dx
        free = self._range > 0
        self.lower = np.concatenate([np.log(self._least), np.zeros(len(free))])
        self.upper = np.concatenate([np.log(self._most), free.astype(float)])
        placed = (shape.start - shape.lower) / np.where(free, self._range, 1.0)
        self.stated = np.concatenate([np.log(stated), placed])
        self.start = self.clip(self.stated)
        self.separation = Separation.of(model.coordinates, shape.reach())

    def clip(self, x: Array) -> Array:
        return np.minimum(np.maximum(x, self.lower), self.upper)

    def owners(self, key: str) -> Array:
        """For each member, the variable that is this size of its section, or -1."""
        variable = np.full(len(self.model.section_ids), -1)
        for column, (index, sized) in enumerate(self.sized):
            if sized == key:
                variable[index] = column
        return variable[self.model.section_of]

    def selection(self, owners: Array, dense: bool) -> Matrix:
        """The derivative of the members' log sizes: (member, variable)."""
        members = np.flatnonzero(owners >= 0)
        return assemble(np.ones(len(members)), members, owners[members], (len(owners), self.count), dense)

    def size_values(self, x: Array) -> Array:
        """The sizes; exactly its bound for one that is at a bound."""
        logs = x[: self.sizes]
        values = np.where(np.abs(logs - self.lower[: self.sizes]) <= 1e-12, self._least, np.exp(logs))
        return np.where(np.abs(logs - self.upper[: self.sizes]) <= 1e-12, self._most, values)

    def member_sizes(self, x: Array, owners: Array, stated: Array) -> Array:
        return np.where(owners < 0, stated, np.exp(x.take(owners))) if self.sizes else stated

    def shape_values(self, x: Array) -> Array:
        return np.minimum(self.shape.lower + x[self.sizes :] * self._range, self.shape.upper)

    def coordinates(self, x: Array) -> Array:
        return self.shape.coordinates(self.shape_values(x)) if self.shape.names else self.model.coordinates

    def coordinate_jacobian(self, x: Array, dense: bool) -> Matrix | None:
        """(node * axis, variable), or None without shape variables."""
        if not self.shape.names:
            return None
        moved = self.shape.jacobian(self.shape_values(x))
        return densify(moved) @ self._spread if dense else sparse.csr_array(moved) @ sparse.csr_array(self._spread)

    def named_shape(self, x: Array) -> dict[str, float]:
        return dict(zip(self.shape.names, self.shape_values(x).tolist(), strict=True))

    def sections(self, x: Array) -> dict[str, dict[str, Any]]:
        """All the model's sections, with these sizes."""
        sections = dict(self.model.table("sections"))
        for (index, key), value in zip(self.sized, self.size_values(x).tolist(), strict=True):
            name = self.model.section_ids[index]
            sections[name] = {**sections[name], key: value}
        return sections

    def design(self, x: Array) -> Model:
        """The model that these values stand for."""
        return self.model.redesigned(self.sections(x), self.coordinates(x))

    def describe_gap(self, pair: int) -> str:
        return "the gap between nodes " + " and ".join(
            quote(self.model.node_ids[node]) for node in self.separation.pairs[pair]
        )
