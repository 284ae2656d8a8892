"""The bars as solids of their true section."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from .fields import Field
from .orientation import OrientationObject, member_orientations
from .part import Part, PartObject, structure_of
from .section import SectionGroupObject, member_sections

if TYPE_CHECKING:
    from Part import Shape as TopoShape


class SolidsObject(PartObject, Protocol):
    Proxy: Solids
    Groups: list[SectionGroupObject]
    Orientations: list[OrientationObject]
    Shape: TopoShape


class Solids(Part[SolidsObject]):
    ICON = "solids"
    TYPE = "Part::FeaturePython"
    FIELDS = (Field("Groups", "links"), Field("Orientations", "links"))  # so that it recomputes when they change

    def execute(self, obj: SolidsObject) -> None:
        from ..geometry.solids import member_solids

        structure = structure_of(obj)
        obj.Shape = member_solids(self.drawing(obj), member_sections(structure), member_orientations(structure))
