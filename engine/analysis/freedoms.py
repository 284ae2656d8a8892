"""Which movements the supports leave free."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..model.model import Model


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
    def from_held(cls, held: Array, inclined: dict[int, Array] | None = None) -> "Freedoms":
        """From a (node, axis) mask."""
        count = int((~held).sum())
        number = np.full(held.shape, count, dtype=np.intp)
        number[~held] = np.arange(count)
        inclined = inclined or {}
        axes = np.array(list(inclined.values())).reshape(-1, held.shape[1], held.shape[1])
        return cls(number, count, np.array(list(inclined), dtype=np.intp), axes)

    @classmethod
    def of(cls, model: Model, rotation_held: Array | None = None) -> "Freedoms":
        """From a model's supports. ``rotation_held`` adds a rotation to each node of a plane frame."""
        dimension = model.dimension
        held: Array = np.zeros(model.coordinates.shape, bool)
        if rotation_held is not None:
            held = np.column_stack([held, rotation_held])
        inclined = {}
        for name in model.table("supports"):
            node, directions = model.node_index[name], model.held_directions(name)
            if (np.count_nonzero(directions, axis=1) == 1).all():
                held[node, :dimension] = directions.any(axis=0)
                continue
            _, spread, axes = np.linalg.svd(directions)
            held[node, : np.count_nonzero(spread > 1e-7)] = True
            inclined[node] = np.eye(held.shape[1])
            inclined[node][:dimension, :dimension] = axes
        return cls.from_held(held, inclined)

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
        return self.to_own_axes(np.arange(len(self.number)), nodal)[:, self.number < self.count].T

    def scatter(self, free: Array) -> Array:
        """(free movement, case) to (case, node, axis), zero where held."""
        nodal = np.zeros((free.shape[1], *self.number.shape), free.dtype)
        nodal[:, self.number < self.count] = free.T
        if len(self.inclined):
            nodal[:, self.inclined] = np.einsum("kab,cka->ckb", self.axes, nodal[:, self.inclined])
        return nodal

    def held_part(self, nodal: Array) -> Array:
        """The part of (case, node, axis) vectors that lies along held directions."""
        return nodal - self.scatter(self.gather(nodal))
