"""The variables that move joints."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..arrays import Array
from .directions import unit_vector


@dataclass(frozen=True)
class Move:
    """It puts the node at offset + factor x variable along the axis."""

    node: int
    axis: Array
    factor: float
    offset: float


@dataclass(frozen=True)
class ShapeVariable:
    name: str
    lower: float
    upper: float
    moves: tuple[Move, ...]

    @classmethod
    def read(cls, name: str, stated: Mapping[str, Any], index: Mapping[str, int], dimension: int) -> "ShapeVariable":
        moves = []
        for move in stated["moves"]:
            axis = unit_vector(move["axis"], dimension)
            moves.append(Move(index[move["node"]], axis, move.get("factor", 1.0), move.get("offset", 0.0)))
        return cls(name, stated["min"], stated["max"], tuple(moves))
