"""A grid of joints that fills a region: the source of a ground structure."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

import FreeCAD

from ...engine.errors import InputError
from ...engine.translation import translatable
from .base import Proxy, ProxyObject
from .fields import Field

if TYPE_CHECKING:
    from Part import Shape as TopoShape

    from ..geometry.regions import PlacedRegion


class GridObject(ProxyObject, Protocol):
    Proxy: Grid
    Region: FreeCAD.GeoFeature | None
    Spacing: FreeCAD.Quantity
    Reach: float
    Shape: TopoShape


class Grid(Proxy[GridObject]):
    """Its shape joins only neighbours, which is enough to pick joints by. Layout makes the real candidates."""

    ICON, TITLE = "region", translatable("Ground structure")
    TYPE = "Part::FeaturePython"
    FIELDS = (
        Field("Region", "link", translatable("A sketch of closed outlines, a flat face or a solid")),
        Field("Spacing", "length", translatable("The distance between joints, adjusted to fit the region")),
        Field("Reach", "number", translatable("The longest candidate bar, in spacings; 0 for all pairs"), 0.0),
    )

    def region(self, obj: GridObject) -> PlacedRegion:
        from ..geometry.regions import PlacedRegion

        if obj.Region is None or not obj.Spacing.Value:
            raise InputError("a ground structure needs a region and a spacing above zero")
        return PlacedRegion(obj.Region, obj.Spacing.Value)

    def execute(self, obj: GridObject) -> None:
        obj.Shape = self.region(obj).lattice()
