"""Solids of the members' sections."""

from __future__ import annotations

import math
from typing import Any

import FreeCAD
import Part

from ...engine.analysis.buckling import ROD
from ...engine.errors import InputError
from ...engine.model.profiles import Profile, centroid, loops
from ...engine.model.sections import profile_of
from .axes import Axes
from .drawing import Drawing


def drawn_profile(section: dict[str, Any]) -> Profile:
    """The true shape; for a section of numbers alone, the tube or flat bar with its area and inertia."""
    if (profile := profile_of(section)) is not None:
        return profile
    if "area" not in section:
        raise InputError("a section with no area cannot be drawn as a solid")
    area = section["area"]
    factor = section.get("inertia", section.get("inertia_factor", ROD) * area**2) / area**2
    hollowness = factor / ROD
    if hollowness < 1 - 1e-6:
        height = math.sqrt(12 * factor * area)
        return {"shape": "rectangle", "width": area / height, "height": height}
    outer, inner = (math.sqrt(area * max(hollowness + sign, 0) / (2 * math.pi)) for sign in (1, -1))
    if inner > 1e-3 * outer:
        return {"shape": "tube", "diameter": 2 * outer, "thickness": outer - inner}
    return {"shape": "rod", "diameter": 2 * outer}


def _face(profile: Profile) -> Part.Shape:
    """In the XY plane, with its centroid at the origin."""
    if "diameter" in profile:
        radii = [profile["diameter"] / 2]
        if "thickness" in profile:
            radii.append(radii[0] - profile["thickness"])
        wires = [Part.Wire(Part.makeCircle(radius)) for radius in radii]
    else:
        centre = FreeCAD.Vector(*centroid(profile))
        wires = []
        for loop in loops(profile):
            edges = [_edge([FreeCAD.Vector(*point) - centre for point in points]) for points in loop]
            wires.append(Part.Wire(edges))
    return Part.makeFace(wires, "Part::FaceMakerBullseye")


def _edge(points: list[FreeCAD.Vector]) -> Part.Shape:
    """An arc through three points, or a line between two."""
    if len(points) == 3:
        return Part.Arc(*points).toShape()
    return Part.LineSegment(points[0], points[1]).toShape()


def _width_direction(axes: Axes, along: FreeCAD.Vector) -> FreeCAD.Vector:
    if axes.is_plane:
        return FreeCAD.Vector(*axes.normal)
    level = FreeCAD.Vector(0, 0, 1).cross(along) / along.Length
    return level if level.Length > 1e-6 else FreeCAD.Vector(1, 0, 0)


def member_solids(drawing: Drawing, sections: dict[int, dict[str, Any]]) -> Part.Shape:
    """A section's height lies in a plane structure's plane; in space it is as upright as can be."""
    solids, faces = [], {}
    for bar, section in sorted(sections.items()):
        profile = drawn_profile(section)
        if repr(profile) not in faces:
            faces[repr(profile)] = _face(profile)
        start, end = (FreeCAD.Vector(*point) for point in drawing.points[drawing.bars[bar]])
        along = end - start
        across = _width_direction(drawing.axes, along)
        solid = faces[repr(profile)].extrude(FreeCAD.Vector(0, 0, along.Length))
        solid.Placement = FreeCAD.Placement(start, FreeCAD.Rotation(across, along.cross(across), along, "ZXY"))
        solids.append(solid)
    return Part.makeCompound(solids)
