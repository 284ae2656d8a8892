"""What the steps of an import share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import FreeCAD
import numpy as np

from ...engine.arrays import Array
from ...engine.model.model import Model
from ..common.vectors import components
from ..objects.structure import StructureObject


@dataclass(frozen=True)
class Import:
    """A model, and the structure that is being made of it. The structure has the model's ids."""

    model: Model
    structure: StructureObject
    rotation: FreeCAD.Rotation  # from the model's axes to global ones

    def node_ids(self, nodes: Iterable[int]) -> list[str]:
        return [self.model.node_ids[node] for node in nodes]

    def member_ids(self, members: Iterable[int]) -> list[str]:
        return [self.model.member_ids[member] for member in members]

    def vector(self, coordinates: Iterable[float]) -> FreeCAD.Vector:
        return self.rotation.multVec(FreeCAD.Vector(*map(float, coordinates)))

    def axes(self, directions: Array) -> tuple[str, list[FreeCAD.Vector]]:
        """The letters of those directions that are global axes, and the other directions."""
        letters, skew = "", []
        for vector in map(self.vector, directions):
            along = [axis for axis, part in zip("xyz", components(vector), strict=True) if abs(part) > 1e-12]
            if len(along) == 1:
                letters += along[0]
            else:
                skew.append(vector)
        return letters, skew


def alike(names: Sequence[str], *columns: Sequence[Array] | Array) -> list[tuple[int, list[str]]]:
    """The names whose values agree in every column can share a part. For each such set: its first row, its names."""
    sets: dict[tuple[bytes, ...], tuple[int, list[str]]] = {}
    for row, name in enumerate(names):
        values = tuple(np.asarray(column[row]).tobytes() for column in columns)
        sets.setdefault(values, (row, []))[1].append(name)
    return list(sets.values())
