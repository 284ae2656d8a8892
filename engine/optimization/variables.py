"""The design variables of a model, scaled so that a step of 1 is a large change in any of them.

First come the logarithms of the section sizes that have bounds. Then the shape variables, each
as a share of its range.
"""

import numpy as np

from ..arrays import Array
from ..errors import quote
from ..model.editing import validated, with_coordinates, with_sections
from ..model.model import Model
from ..model.sections import SIZES, Section, Size
from .shape import Separation, Shape

_OPEN_RANGE = 1e6  # how far beyond the model's own sizes a size without that bound may go


class Variables:
    def __init__(self, model: Model, shape: Shape) -> None:
        self.model, self.shape = model, shape
        self.sized: list[tuple[int, Size]] = [  # a section, and which of its sizes
            (index, size)
            for index in np.unique(model.section_of).tolist()
            for size in SIZES
            if model.sections[index].size(size) is not None and model.sections[index].bounds(size) != (None, None)
        ]
        self.sizes = len(self.sized)
        self.count = self.sizes + len(shape.names)
        stated = np.array([model.sections[index].size(size) for index, size in self.sized], float)
        least, most = (
            np.array([model.sections[index].bounds(size) for index, size in self.sized], float).reshape(-1, 2).T
        )
        least, most = np.nan_to_num(least, nan=0.0), np.nan_to_num(most, nan=np.inf)
        scale = np.maximum(stated.max(initial=0.0), least)
        self._least = np.where(least > 0, least, np.minimum(scale, most) / _OPEN_RANGE)
        self._most = np.where(np.isinf(most), scale * _OPEN_RANGE, most)
        self.ranges = shape.upper - shape.lower
        is_free = self.ranges > 0
        self.lower = np.concatenate([np.log(self._least), np.zeros(len(is_free))])
        self.upper = np.concatenate([np.log(self._most), is_free.astype(float)])
        placed = (shape.start - shape.lower) / np.where(is_free, self.ranges, 1.0)
        self.stated = np.concatenate([np.log(stated), placed])
        self.start = self.clip(self.stated)
        self.separation = Separation.of(model.coordinates, shape.reach())

    def clip(self, x: Array) -> Array:
        return np.minimum(np.maximum(x, self.lower), self.upper)

    def owners(self, size: Size) -> Array:
        """For each member, the variable that is this size of its section, or -1."""
        variable = np.full(len(self.model.section_ids), -1)
        for column, (index, sized) in enumerate(self.sized):
            if sized == size:
                variable[index] = column
        return variable[self.model.section_of]

    def size_values(self, x: Array) -> Array:
        """The sizes; exactly its bound for one that is at a bound."""
        logs = x[: self.sizes]
        values = np.where(np.abs(logs - self.lower[: self.sizes]) <= 1e-12, self._least, np.exp(logs))
        return np.where(np.abs(logs - self.upper[: self.sizes]) <= 1e-12, self._most, values)

    def shape_values(self, x: Array) -> Array:
        return np.minimum(self.shape.lower + x[self.sizes :] * self.ranges, self.shape.upper)

    def coordinates(self, x: Array) -> Array:
        return self.shape.coordinates(self.shape_values(x)) if self.shape.names else self.model.coordinates

    def named_shape(self, x: Array) -> dict[str, float]:
        return dict(zip(self.shape.names, self.shape_values(x).tolist(), strict=True))

    def sections(self, x: Array) -> list[Section]:
        """Those that vary, with these sizes."""
        sizes: dict[int, dict[Size, float]] = {}
        for (index, size), value in zip(self.sized, self.size_values(x).tolist(), strict=True):
            sizes.setdefault(index, {})[size] = value
        return [self.model.sections[index].with_sizes(own) for index, own in sizes.items()]

    def model_at(self, x: Array) -> Model:
        """The model that these values stand for."""
        return validated(with_coordinates(with_sections(self.model, self.sections(x)), self.coordinates(x)))

    def describe_gap(self, pair: int) -> str:
        first, second = (quote(self.model.node_ids[node]) for node in self.separation.pairs[pair])
        return f"the gap between nodes {first} and {second}"
