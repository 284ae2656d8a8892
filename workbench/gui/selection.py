"""What the user has selected, in Kingpost's terms."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import FreeCAD
import FreeCADGui

from ..objects.base import Part, Proxy, is_a
from ..objects.structure import Structure

if TYPE_CHECKING:
    from ..geometry.drawing import Drawing


def active_structure() -> Any:
    """The structure that the selection belongs to; else the document's newest."""
    document = FreeCAD.ActiveDocument
    structures = [obj for obj in document.findObjects("App::FeaturePython") if is_a(obj, Structure)] if document else []
    if len(structures) > 1 and (selected := FreeCADGui.Selection.getSelection()):
        obj = selected[0]
        users = [obj.Structure] if is_a(obj, Part) else [obj, *obj.InList, *obj.InListRecursive]
        return next((user for user in users if user in structures), structures[-1])
    return structures[-1] if structures else None


def selected_sources() -> list[Any]:
    """The selected objects that could hold lines. For something seen through a link, that link."""
    found = {}
    for chosen in FreeCADGui.Selection.getSelectionEx("", 0):
        for name in chosen.SubElementNames or [""]:
            path = chosen.Object.getSubObjectList(name) or [chosen.Object]
            obj = next((step for step in path if step.getLinkedObject(True) is not step), path[-1])
            owner = obj.getLinkedObject(True)
            if not is_a(obj, Proxy) and (
                owner.isDerivedFrom("Part::Feature") or owner.hasExtension("App::GroupExtension")
            ):
                found[obj.Name] = obj
    return list(found.values())


def _picks() -> Iterator[tuple[Any, Any]]:
    """Each selected vertex or edge as a global shape, with the point that was clicked, if any."""
    for chosen in FreeCADGui.Selection.getSelectionEx("", 0):
        clicks = chosen.PickedPoints if len(chosen.PickedPoints) == len(chosen.SubElementNames) else ()
        for index, name in enumerate(chosen.SubElementNames):
            shape = chosen.Object.getSubObject(name)
            if getattr(shape, "ShapeType", "") in ("Vertex", "Edge"):
                yield shape, clicks[index] if clicks else None


def _line_of(drawing: Drawing, edge: Any) -> int | None:
    import numpy as np

    ends = np.array([tuple(vertex.Point) for vertex in edge.Vertexes])
    for order in (ends, ends[::-1]) if len(ends) == 2 else ():
        for line in np.flatnonzero(np.abs(drawing.segments - order).max(axis=(1, 2)) <= drawing.tolerance):
            if line in drawing.network.line_of:
                return int(line)
    return None


def selected_lines(drawing: Drawing) -> list[int]:
    lines = (_line_of(drawing, shape) for shape, _ in _picks() if shape.ShapeType == "Edge")
    return list(dict.fromkeys(line for line in lines if line is not None))


def selected_joints(drawing: Drawing, within: float = float("inf")) -> list[int]:
    """A vertex is its joint. A click on a line is its nearest joint; a line chosen otherwise, all its joints."""
    import numpy as np

    joints: list[int] = []
    for shape, click in _picks():
        if shape.ShapeType == "Vertex":
            joints += np.flatnonzero(
                np.linalg.norm(drawing.points - tuple(shape.Point), axis=1) <= drawing.tolerance
            ).tolist()
        elif (line := _line_of(drawing, shape)) is not None:
            along = np.unique(drawing.bars[drawing.network.line_of == line])
            if click is not None and click.Length:
                along = along[[np.linalg.norm(drawing.points[along] - tuple(click), axis=1).argmin()]]
                along = along[np.linalg.norm(drawing.points[along] - tuple(click), axis=1) <= within]
            elif np.isfinite(within):
                continue
            joints += along.tolist()
    return list(dict.fromkeys(joints))


def select_lines(drawing: Drawing, lines: list[int]) -> None:
    """Select the edges that these lines are drawn as."""
    import numpy as np
    import Part

    FreeCADGui.Selection.clearSelection()
    middles: dict[int, Any] = {}
    for line in lines:
        position = drawing.places[line][0]
        source = drawing.sources[position]
        if position not in middles:
            edges = Part.getShape(source.holder.owner, transform=False).Edges
            middles[position] = source.to_global(np.array([tuple(edge.CenterOfMass) for edge in edges]))
        for index in np.flatnonzero(
            np.linalg.norm(middles[position] - drawing.segments[line].mean(axis=0), axis=1) < 1e-4
        ):
            ends = Part.getShape(source.holder.owner, f"Edge{index + 1}", needSubElement=True, transform=False).Vertexes
            start = source.to_global(np.array(tuple(ends[0].Point)))
            if np.linalg.norm(drawing.segments[line] - start, axis=1).min() < 1e-4:  # crossing diagonals share a middle
                FreeCADGui.Selection.addSelection(
                    source.root.Document.Name, source.root.Name, f"{source.path}Edge{index + 1}"
                )
