"""The bars as solids of their true section."""

import math
from typing import Any

import FreeCAD

from .base import Part, parts
from .fields import Field
from .section import SectionGroup


class Solids(Part):
    ICON = "solids"
    TYPE = "Part::FeaturePython"
    FIELDS = (Field("Groups", "links"),)  # so that it recomputes when they change

    def execute(self, obj: Any) -> None:
        import Part as shapes

        drawing, solids = self.drawing(obj), []
        # A section's height lies in a plane structure's plane; in space it is as upright as can be.
        for group in parts(obj.Structure, SectionGroup):
            leader, bars = group.SameSectionAs or group, group.Proxy.bars(group)
            for bar, area in zip(bars, leader.Proxy.areas(leader, bars), strict=True):
                start, end = (FreeCAD.Vector(*point) for point in drawing.points[drawing.bars[bar]])
                along = end - start
                across = (
                    FreeCAD.Vector(*drawing.frame.normal)
                    if drawing.frame.is_plane
                    else FreeCAD.Vector(0, 0, 1).cross(along)
                )
                if across.Length < 1e-6 * along.Length and not drawing.frame.is_plane:
                    across = FreeCAD.Vector(1, 0, 0)
                solid = _face(leader, area).extrude(FreeCAD.Vector(0, 0, along.Length))
                solid.Placement = FreeCAD.Placement(start, FreeCAD.Rotation(across, along.cross(across), along, "ZXY"))
                solids.append(solid)
        obj.Shape = shapes.makeCompound(solids)


def _face(group: Any, area: float) -> Any:
    """The section in the XY plane. A custom one is drawn as the tube or flat bar with its area and inertia."""
    import Part as shapes

    factor = group.Proxy.inertia_factor(group)
    if group.Section == "Custom" and group.Inertia.Value:
        factor = group.Inertia.Value / area**2
    hollowness = 4 * math.pi * factor
    if group.Section == "Square" or hollowness < 1 - 1e-6:
        width = math.sqrt(12 * factor * area)
        return shapes.makePlane(width, area / width, FreeCAD.Vector(-width / 2, -area / width / 2, 0))
    radii = [math.sqrt(area * (hollowness + sign) / (2 * math.pi)) for sign in (1, -1) if hollowness + sign > 1e-6]
    return shapes.makeFace([shapes.Wire(shapes.makeCircle(radius)) for radius in radii], "Part::FaceMakerBullseye")
