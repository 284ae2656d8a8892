"""Finding the objects that hold a structure's lines, through links, Parts, Bodies and groups."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias, cast

import FreeCAD
import numpy as np

from ...engine.arrays import Array
from ...engine.errors import InputError, quote
from ..common.lookup import link_target
from ..common.vectors import unsigned_zero
from .holders import Holder, holder_of
from .native import matrix_array

# What FreeCAD's look-ups return when they are asked for a placement too.
_Placed: TypeAlias = "tuple[FreeCAD.DocumentObject, FreeCAD.Matrix]"
_SubObject: TypeAlias = "tuple[FreeCAD.DocumentObject, FreeCAD.Matrix, object]"


@dataclass(frozen=True)
class Source:
    """One placed use of an object that holds lines."""

    root: FreeCAD.DocumentObject  # what the structure links to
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


def container_matrix(obj: FreeCAD.DocumentObject) -> Array:
    """From the coordinates of the Part or Body around ``obj`` to global ones."""
    parent = obj.getParentGeoFeatureGroup()
    return np.eye(4) if parent is None else container_matrix(parent) @ matrix_array(parent.Placement.toMatrix())


def find_sources(roots: Iterable[FreeCAD.DocumentObject]) -> list[Source]:
    found: dict[tuple[str, bytes], Source] = {}
    for root in roots:
        for source in _below(root, "", container_matrix(root)):  # a sketch chosen along with its Body counts once
            placing = unsigned_zero(source.matrix.round(9)).tobytes()
            found.setdefault((source.holder.owner.FullName, placing), source)
    return list(found.values())


def _below(root: FreeCAD.DocumentObject, path: str, outer: Array) -> Iterator[Source]:
    obj, matrix, _ = cast("_SubObject", root.getSubObject(path, retType=2))
    owner = link_target(obj)
    is_group = owner.hasExtension("App::GroupExtension") or owner.isDerivedFrom("App::LinkGroup")
    is_array = any(getattr(item, "ElementCount", 0) > 0 for item in (obj, owner))
    if is_group or is_array:
        names = obj.getSubObjects() or [f"{child.Name}." for child in getattr(owner, "Group", ())]
        for name in names:
            yield from _below(root, path + name, outer)
        return
    # A link may add its target's own placement.
    owner, matrix = cast("_Placed", obj.getLinkedObject(True, matrix, False))
    holder = holder_of(owner, editable=owner.Document is root.Document)
    if holder is not None:
        yield Source(root, path, holder, outer @ matrix_array(matrix))
    elif not path:
        raise InputError(f"{quote(root.Label)} holds no lines: choose sketches, Draft wires or Part lines")
