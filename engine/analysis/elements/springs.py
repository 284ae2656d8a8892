"""Springs from joints to the ground. Each is one mode, which no design changes."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...model.model import Model


@dataclass(frozen=True)
class Springs:
    nodes: Array
    directions: Array  # (spring, movement of its node)
    stiffness: Array

    @classmethod
    def of(cls, model: Model, width: int, arm: float) -> "Springs":
        """The joints of a truss have no rotations, so their rotational springs have nothing to resist."""
        table = np.array([[*spring.translational, *(spring.rotational / arm**2)] for spring in model.springs])
        if not len(table):
            return cls(np.zeros(0, np.intp), np.zeros((0, width)), np.zeros(0))
        owners, movements = np.nonzero(table[:, :width])
        nodes = np.array([spring.node for spring in model.springs])
        return cls(nodes[owners], np.eye(width)[movements], table[owners, movements])

    def __add__(self, other: "Springs") -> "Springs":
        return Springs(
            np.concatenate([self.nodes, other.nodes]),
            np.concatenate([self.directions, other.directions]),
            np.concatenate([self.stiffness, other.stiffness]),
        )
