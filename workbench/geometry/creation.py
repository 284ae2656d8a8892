"""New, editable geometry for a set of bars."""

from __future__ import annotations

import FreeCAD
import numpy as np
import Part
import Sketcher

from ...engine.arrays import Array
from ..common.vectors import components

MOST_CONSTRAINED = 250  # lines; the sketch solver takes seconds beyond this
MOST_OBJECTS = 1000


def draw(
    document: FreeCAD.Document, points: Array, bars: Array, label: str, placement: FreeCAD.Placement | None = None
) -> FreeCAD.DocumentObject:
    """A sketch for points in a plane; for points in space, a group of Part lines or, for many, one shape."""
    ends = [[FreeCAD.Vector(*point) for point in pair] for pair in points[bars].tolist()]
    if points.shape[1] == 2:
        obj = document.addObject("Sketcher::SketchObject", "Sketch")
        obj.Placement = placement or FreeCAD.Placement()
        obj.addGeometry([Part.LineSegment(*pair) for pair in ends], False)
        if len(bars) <= MOST_CONSTRAINED:
            obj.addConstraint(_coincidences(bars))
    elif len(bars) <= MOST_OBJECTS:
        obj = document.addObject("App::DocumentObjectGroup", "Lines")
        lines = [document.addObject("Part::Line", "Line") for _ in ends]
        for line, (start, end) in zip(lines, ends, strict=True):
            line.X1, line.Y1, line.Z1 = components(start)
            line.X2, line.Y2, line.Z2 = components(end)
        obj.Group = lines
    else:
        obj = document.addObject("Part::Feature", "Lines")
        obj.Shape = Part.makeCompound([Part.makeLine(*pair) for pair in ends])
    obj.Label = label
    document.recompute()
    return obj


def _coincidences(bars: Array) -> list[Sketcher.Constraint]:
    """Tie the ends at each joint, so that dragging one drags all."""
    first: dict[int, tuple[int, int]] = {}
    constraints = []
    for (line, end), joint in np.ndenumerate(bars):
        if first.setdefault(int(joint), (line, end + 1)) != (line, end + 1):
            constraints.append(Sketcher.Constraint("Coincident", *first[int(joint)], line, end + 1))
    return constraints
