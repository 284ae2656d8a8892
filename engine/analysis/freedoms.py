"""Which movements the supports leave free."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, Matrix, assemble, is_small
from ..model.model import Model
from ..model.supports import Support


@dataclass(frozen=True)
class Freedoms:
    """Each node's free movements, in axes of its own so that a support may be inclined.

    ``number[node, axis]`` is an index among the ``count`` free movements, or ``count`` itself if
    that axis is held: arrays carry one spare slot that collects the held entries.
    """

    number: Array
    count: int
    inclined: Array  # the nodes whose axes are not the model's
    axes: Array  # (inclined node, own axis, model axis)

    @classmethod
    def of(cls, model: Model, supports: Sequence[Support] | None = None, turns: Array | None = None) -> "Freedoms":
        """From the model's supports, or these. ``turns`` gives the nodes rotations, and says which are free."""
        dimension = model.dimension
        held: Array = np.zeros(model.coordinates.shape, bool)
        if turns is not None:
            held = np.hstack([held, ~turns])
        width = held.shape[1]
        inclined = {}
        for support in model.supports if supports is None else supports:
            if (np.count_nonzero(support.directions, axis=1) == 1).all():
                held[support.node, :dimension] = support.directions.any(axis=0)
                continue
            _, spread, axes = np.linalg.svd(support.directions)
            held[support.node, : np.count_nonzero(spread > 1e-7)] = True
            inclined[support.node] = np.eye(width)
            inclined[support.node][:dimension, :dimension] = axes
        count = int((~held).sum())
        number = np.full(held.shape, count, dtype=np.intp)
        number[~held] = np.arange(count)
        return cls(
            number, count, np.array(list(inclined), np.intp), np.reshape([*inclined.values()], (-1, width, width))
        )

    @cached_property
    def is_free(self) -> Array:
        return self.number < self.count

    @property
    def width(self) -> int:
        """The number of movements of a node."""
        return self.number.shape[1]

    def to_own_axes(self, nodes: Array, vectors: Array) -> Array:
        """Vectors that act at ``nodes`` (same leading shape), in those nodes' own axes."""
        if not len(self.inclined):
            return vectors
        slot = np.full(len(self.number), -1)
        slot[self.inclined] = np.arange(len(self.inclined))
        slots = np.broadcast_to(slot[nodes], vectors.shape[:-1])
        turned = vectors.copy()
        turned[slots >= 0] = np.einsum("kab,kb->ka", self.axes[slots[slots >= 0]], vectors[slots >= 0])
        return turned

    def gather(self, nodal: Array) -> Array:
        """(case, node, axis) to (free movement, case)."""
        return self.to_own_axes(np.arange(len(self.number)), nodal)[:, self.is_free].T

    def scatter(self, free: Array) -> Array:
        """(free movement, case) to (case, node, axis), zero where held."""
        nodal = np.zeros((free.shape[1], *self.number.shape), free.dtype)
        nodal[:, self.is_free] = free.T
        if len(self.inclined):
            nodal[:, self.inclined] = np.einsum("kab,cka->ckb", self.axes, nodal[:, self.inclined])
        return nodal

    def held_part(self, nodal: Array) -> Array:
        """The part of (case, node, axis) vectors that lies along held directions."""
        return nodal - self.scatter(self.gather(nodal))

    def along(self, nodes: Array, directions: Array, dense: bool) -> Matrix:
        """The matrix that gives, from the free movements, each of these nodes' movement along a direction."""
        padded = np.zeros((len(nodes), self.width))
        padded[:, : directions.shape[1]] = directions
        values, columns = self.to_own_axes(nodes, padded), self.number[nodes]
        rows, slots = np.nonzero((values != 0) & (columns < self.count))
        return assemble(values[rows, slots], rows, columns[rows, slots], (len(nodes), self.count), dense)

    def of_nodes(self, nodes: Array, movements: int) -> Matrix:
        """The matrix that gives these nodes' first few movements, in the model's axes: (node * movement, free)."""
        dense = is_small(len(nodes) * movements, self.count)
        return self.along(np.repeat(nodes, movements), np.tile(np.eye(movements), (len(nodes), 1)), dense)
