"""Supports and springs to the ground. What lies out of a plane model's plane is held anyway, and is left out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, read_only
from .directions import AXES, ROTATIONS, rotation_axes, unit_vector


@dataclass(frozen=True)
class Support:
    node: int
    directions: Array  # (held direction, axis): unit vectors
    rotations: Array  # for each axis that a joint can turn about, whether it is held

    @classmethod
    def read(cls, node: int, held: Sequence[str | Sequence[float]], dimension: int) -> "Support":
        others = (*AXES[dimension:], *ROTATIONS)
        directions = [unit_vector(entry, dimension) for entry in held if entry not in others]
        rotations = [name in held for name in ROTATIONS[rotation_axes(dimension)]]
        return cls(node, read_only(np.array(directions).reshape(-1, dimension)), read_only(np.array(rotations)))


@dataclass(frozen=True)
class Spring:
    node: int
    translational: Array  # force per length along each axis; zero for none
    rotational: Array  # moment per radian about each axis that a joint can turn about

    @classmethod
    def read(cls, node: int, stiffness: Mapping[str, float], dimension: int) -> "Spring":
        translational = np.array([stiffness.get(axis, 0.0) for axis in AXES[:dimension]], float)
        rotational = np.array([stiffness.get(axis, 0.0) for axis in ROTATIONS[rotation_axes(dimension)]], float)
        return cls(node, read_only(translational), read_only(rotational))
