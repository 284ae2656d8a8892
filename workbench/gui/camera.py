"""Turning the 3D view to a structure."""

from typing import cast

import FreeCAD
import FreeCADGui

from ..objects.structure import StructureObject
from .redrawing import redraw_now


def frame_structure(structure: StructureObject) -> None:
    redraw_now()
    active = FreeCADGui.getDocument(structure.Document.Name).ActiveView
    if not hasattr(active, "fitAll"):
        return
    view = cast("FreeCADGui.View3DInventorPy", active)
    animated, axes = view.isAnimationEnabled(), structure.Proxy.drawing(structure).axes
    view.setAnimationEnabled(False)
    if axes.is_plane:
        turn = axes.placement.Rotation
    else:  # not isometric, in which the bars of a square grid hide each other
        turn = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), 28).multiply(FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 65))
    view.setCameraOrientation(turn.Q)
    view.fitAll()
    view.setAnimationEnabled(animated)
