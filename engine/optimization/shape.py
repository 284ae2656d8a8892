"""Shape variables: how they place the joints, and what keeps joints apart."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ..analysis.truss import at_ends
from ..arrays import Array, Matrix, assemble, is_small
from ..errors import InputError, quote
from ..model.model import Model

LEAST_GAP = 0.05  # of the distance between two joints at the start


class Shape(Protocol):
    """A map from shape variables to coordinates. It need not be linear."""

    @property
    def names(self) -> list[str]: ...
    @property
    def lower(self) -> Array: ...
    @property
    def upper(self) -> Array: ...
    @property
    def start(self) -> Array: ...

    def coordinates(self, values: Array) -> Array:
        """(node, axis). Raises ``InputError`` where the geometry does not exist."""

    def jacobian(self, values: Array) -> Matrix:
        """(node * axis, variable)."""

    def reach(self) -> Array:
        """For each node, a distance that it does not move beyond."""


@dataclass(frozen=True)
class LinearShape:
    """The model file's ``shape_variables``."""

    names: list[str]
    lower: Array
    upper: Array
    start: Array
    origin: Array
    matrix: Matrix

    @classmethod
    def of(cls, model: Model) -> "LinearShape":
        variables, dimension = model.table("shape_variables"), model.dimension
        origin = model.coordinates.copy()
        matrix = sparse.lil_array((origin.size, len(variables)))
        start = np.zeros(len(variables))
        taken: dict[int, list[tuple[str, Array]]] = {}
        for column, (name, variable) in enumerate(variables.items()):
            implied = []
            for move in variable["moves"]:
                node, axis = model.node_index[move["node"]], model.direction(move["axis"])
                for other, other_axis in taken.setdefault(node, []):
                    if abs(axis @ other_axis) > 1e-9:
                        raise InputError(
                            f"shape variables {quote(other)} and {quote(name)} both move node {quote(move['node'])} "
                            "the same way: the moves of one node must be at right angles"
                        )
                taken[node].append((name, axis))
                factor, offset = move.get("factor", 1.0), move.get("offset", 0.0)
                position = model.coordinates[node] @ axis
                implied.append((position - offset) / factor)
                origin[node] += (offset - position) * axis
                for part in np.flatnonzero(axis):
                    matrix[node * dimension + part, column] += factor * axis[part]
            start[column] = np.median(implied)
        lower, upper = (np.array([variable[key] for variable in variables.values()], float) for key in ("min", "max"))
        return cls(
            list(variables),
            lower,
            upper,
            start,
            origin,
            matrix.toarray() if is_small(*matrix.shape) else matrix.tocsr(),
        )

    def coordinates(self, values: Array) -> Array:
        return self.origin + (self.matrix @ values).reshape(self.origin.shape)

    def jacobian(self, values: Array) -> Matrix:
        return self.matrix

    def reach(self) -> Array:
        travel = np.maximum(self.upper - self.start, self.start - self.lower)
        return np.linalg.norm((abs(self.matrix) @ travel).reshape(self.origin.shape), axis=1)


@dataclass(frozen=True)
class Separation:
    """Pairs of joints that could meet, each kept on its own side of the other.

    Along the line that joins them at the start, two joints stay at least ``LEAST_GAP`` of their
    first distance apart. So they neither merge nor pass, at the end or on the way there.
    """

    pairs: Array
    matrix: Matrix  # the derivative of ``closure`` with respect to the flattened coordinates

    @classmethod
    def of(cls, coordinates: Array, reach: Array) -> "Separation":
        moving = np.flatnonzero(reach)
        found: set[tuple[int, int]] = set()
        if len(moving):
            near = cKDTree(coordinates).query_ball_point(coordinates[moving], 2 * reach[moving] / (1 - LEAST_GAP))
            found = {
                (min(one, other), max(one, other))
                for one, others in zip(moving.tolist(), near, strict=True)
                for other in others
            }
        pairs = np.array(sorted(found), np.intp).reshape(-1, 2)
        spans = coordinates[pairs[:, 1]] - coordinates[pairs[:, 0]]
        distance = np.linalg.norm(spans, axis=1)
        kept = (distance > 0) & (reach[pairs].sum(axis=1) >= (1 - LEAST_GAP) * distance)
        pairs, gradients = pairs[kept], spans[kept] / distance[kept, None] ** 2
        columns = pairs[:, :, None] * coordinates.shape[1] + np.arange(coordinates.shape[1])
        rows, shape = np.arange(len(pairs))[:, None, None], (len(pairs), coordinates.size)
        return cls(pairs, assemble(-at_ends(gradients), rows, columns, shape, is_small(*shape)))

    def closure(self, coordinates: Array) -> Array:
        """A utilisation for each pair: 1 at the least gap."""
        return 1 + LEAST_GAP + self.matrix @ coordinates.ravel()
