"""Finding the objects that hold a structure's lines, through links, Parts, Bodies and groups."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...engine.arrays import Array
from ...engine.errors import InputError, quote
from .holders import Holder, holder_of


@dataclass(frozen=True)
class Source:
    """One placed use of an object that holds lines."""

    root: Any  # what the structure links to
    path: str  # from the root down to the holder, as a FreeCAD subname
    holder: Holder
    matrix: Array  # 4 x 4, from the holder's coordinates to global ones

    @property
    def key(self) -> str:
        # A deleted object's name is given out again; its ID is not. Sketch lines have tags of their own.
        return f"{self.root.Name}.{self.path}{'' if self.holder.tagged else self.holder.owner.ID}"

    def to_global(self, points: Array) -> Array:
        return points @ self.matrix[:3, :3].T + self.matrix[:3, 3]

    def to_local(self, points: Array) -> Array:
        return np.linalg.solve(self.matrix[:3, :3], (points - self.matrix[:3, 3]).T).T


def as_array(matrix: Any) -> Array:
    return np.array(matrix.A).reshape(4, 4)


def container_matrix(obj: Any) -> Array:
    """From the coordinates of the Part or Body around ``obj`` to global ones."""
    parent = obj.getParentGeoFeatureGroup()
    return np.eye(4) if parent is None else container_matrix(parent) @ as_array(parent.Placement.toMatrix())


def find_sources(roots: list[Any]) -> list[Source]:
    found: dict[tuple[str, bytes], Source] = {}
    for root in roots:
        for source in _below(root, "", container_matrix(root)):  # a sketch chosen along with its Body counts once
            found.setdefault((source.holder.owner.FullName, (source.matrix.round(9) + 0.0).tobytes()), source)
    return list(found.values())


def _below(root: Any, path: str, outer: Array) -> Iterator[Source]:
    obj, matrix = root.getSubObject(path, retType=2)[:2]
    owner = obj.getLinkedObject(True)
    is_group = owner.hasExtension("App::GroupExtension") or owner.isDerivedFrom("App::LinkGroup")
    if is_group or getattr(obj, "ElementCount", 0) or getattr(owner, "ElementCount", 0):
        names = obj.getSubObjects() or [f"{child.Name}." for child in getattr(owner, "Group", ())]
        for name in names:
            yield from _below(root, path + name, outer)
        return
    owner, matrix = obj.getLinkedObject(True, matrix, False)  # a link may add its target's own placement
    holder = holder_of(owner, editable=owner.Document is root.Document)
    if holder is not None:
        yield Source(root, path, holder, outer @ as_array(matrix))
    elif not path:
        raise InputError(f"{quote(root.Label)} holds no lines: choose sketches, Draft wires or Part lines")
