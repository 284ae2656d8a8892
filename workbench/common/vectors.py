"""Vectors and lists of numbers, between FreeCAD, numpy and a script's arguments."""

from __future__ import annotations

from collections.abc import Iterable, Sized
from typing import TYPE_CHECKING, TypeVar, cast

import FreeCAD

if TYPE_CHECKING:
    from ...engine.arrays import Array


Triple = tuple[float, float, float]
_Numbers = TypeVar("_Numbers", float, "Array")


def components(vector: FreeCAD.Vector) -> Triple:
    return vector.x, vector.y, vector.z


def unsigned_zero(numbers: _Numbers) -> _Numbers:
    """With -0.0 as 0.0, so that equal numbers are written alike."""
    return numbers + 0.0


def items_of(value: object) -> list[object] | None:
    """The items of a list, a tuple, an array or a Vector; None for text or a single value."""
    if isinstance(value, str) or not isinstance(value, Sized):
        return None
    return list(cast("Iterable[object]", value))  # a Vector can be iterated, though it has no __iter__
