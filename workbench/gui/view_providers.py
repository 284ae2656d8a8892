"""How Kingpost's objects look in the tree and the 3D view. The class names are saved in documents."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore

from ...engine.errors import KingpostError
from ..common.resources import icon, tr
from ..objects import watcher
from ..objects.base import Proxy, Stateless, is_a, parts
from ..objects.grid import Grid
from ..objects.loads import LoadCase
from ..objects.results import Results
from ..objects.solids import Solids
from ..objects.structure import Structure

_waiting: set[str] = set()


def attach(obj: Any, restored: bool = False) -> None:
    view = obj.ViewObject
    if view is not None and not isinstance(view.Proxy, PartView):
        kind = {Structure: StructureView, Results: ResultsView, Solids: ShapeView, Grid: ShapeView}.get(
            type(obj.Proxy), PartView
        )
        kind.install(view)
        view.Proxy = kind()
        if not hasattr(view.Proxy, "view"):
            view.Proxy.attach(view)
        if restored and is_a(obj, Structure):
            _soon(obj, _reveal)
    redraw_soon(obj.Document)


def _soon(obj: Any, action: Callable[[Any], None], milliseconds: int = 0) -> None:
    """Act on an object later, if it still exists: touching a deleted one's view provider ends the process."""
    document, name = obj.Document.Name, obj.Name

    def act() -> None:
        if document in FreeCAD.listDocuments() and is_a(found := FreeCAD.getDocument(document).getObject(name), Proxy):
            action(found)

    QtCore.QTimer.singleShot(milliseconds, act)


def _expand(obj: Any) -> None:
    FreeCADGui.getDocument(obj.Document.Name).toggleTreeItem(obj, 2)


def _reveal(structure: Any) -> None:
    """FreeCAD hides everything in a document that was saved without a GUI."""
    lines = [child for source in structure.Sources for child in (source, *getattr(source, "Group", ()))]
    for obj in (structure, *parts(structure), *lines):
        obj.ViewObject.Visibility = True
    with suppress(KingpostError):
        frame_structure(structure)


def frame_structure(structure: Any) -> None:
    """Turn the view to a structure."""
    redraw_now()
    view = FreeCADGui.getDocument(structure.Document.Name).ActiveView
    if hasattr(view, "fitAll"):
        animated, axes = view.isAnimationEnabled(), structure.Proxy.drawing(structure).axes
        view.setAnimationEnabled(False)
        if axes.is_plane:
            turn = axes.placement.Rotation
        else:  # not isometric, in which the bars of a square grid hide each other
            turn = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), 28).multiply(FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 65))
        view.setCameraOrientation(turn.Q)
        view.fitAll()
        view.setAnimationEnabled(animated)


def redraw_soon(document: Any) -> None:
    """Redraw once, after all the changes that are under way."""
    if not _waiting:
        QtCore.QTimer.singleShot(0, redraw_now)
    _waiting.add(document.Name)


def redraw_now() -> None:
    names = list(_waiting)
    _waiting.clear()
    for document in filter(None, map(FreeCAD.listDocuments().get, names)):
        if document.Recomputing or document.Restoring or document.Transacting:  # its progress bar let this event in
            QtCore.QTimer.singleShot(100, lambda name=document.Name: _retry(name))
            continue
        watcher.refresh_results(document)
        for obj in document.findObjects("App::FeaturePython"):
            if is_a(obj, Proxy) and isinstance(obj.ViewObject.Proxy, PartView):
                obj.ViewObject.Proxy.redraw()


def _retry(name: str) -> None:
    if name in FreeCAD.listDocuments():
        redraw_soon(FreeCAD.getDocument(name))


watcher.listeners.append(redraw_soon)


class PartView(Stateless):
    PROPERTIES: tuple[tuple[str, str, str], ...] = ()

    @classmethod
    def install(cls, view: Any) -> None:
        for kind, name, tip in cls.PROPERTIES:
            if name not in view.PropertiesList:
                view.addProperty(f"App::Property{kind}", name, "Kingpost", tip)

    def attach(self, view: Any) -> None:
        from .scene import nodes

        self.view = view
        self.node = nodes.layer(2 if isinstance(self, ResultsView) else 3)
        view.addDisplayMode(self.node, "Standard")

    def getDisplayModes(self, view: Any) -> list[str]:
        return ["Standard"]

    def getDefaultDisplayMode(self) -> str:
        return "Standard"

    def getIcon(self) -> str:
        return icon(getattr(self.view.Object.Proxy, "ICON", "kingpost"))

    def claimChildren(self) -> list[Any]:
        obj = self.view.Object
        if not is_a(obj, LoadCase) or obj.Structure is None:
            return []
        return [part for part in parts(obj.Structure) if getattr(part, "Case", None) is obj]

    def onChanged(self, view: Any, name: str) -> None:
        if name == "Visibility" or any(name == own for _, own, _ in self.PROPERTIES):
            redraw_soon(view.Object.Document)

    def onDelete(self, view: Any, subelements: Any) -> bool:
        for child in self.claimChildren():
            if child.ViewObject.Proxy.onDelete(child.ViewObject, ()):
                child.Document.removeObject(child.Name)
        return True

    def doubleClicked(self, view: Any) -> bool:
        from .panels.editors import open_editor

        open_editor(view.Object)
        return True

    def redraw(self) -> None:
        from .scene import nodes

        if self.view.Visibility:
            try:
                nodes.refill(self.node, self.picture(self.view.Object))
            except KingpostError:  # the tree shows the error; a symbol at a wrong place would mislead
                nodes.refill(self.node, [])
        children = [child.Name for child in self.claimChildren()]
        if children != getattr(self, "_children", []):
            if not getattr(self, "_children", []) and isinstance(self, StructureView):
                _soon(self.view.Object, _expand, 200)
            self._children = children
            self.view.signalChangeIcon()
            self.view.Object.ViewObject.ShowInTree = self.view.ShowInTree  # makes the tree ask for the children again

    def picture(self, obj: Any) -> list[Any]:
        from .scene.glyphs import GLYPHS

        glyph, case = GLYPHS.get(type(obj.Proxy).__name__), getattr(obj, "Case", None)
        if glyph is None or (case is not None and not case.ViewObject.Visibility):
            return []
        return glyph(obj, obj.Proxy.drawing(obj))


class StructureView(PartView):
    PROPERTIES = (("Bool", "ShowNumbers", "Show the ids of joints and bars"),)

    def claimChildren(self) -> list[Any]:
        return [part for part in parts(self.view.Object) if getattr(part, "Case", None) is None]


class ShapeView(PartView):
    """Part's own view provider draws the shape."""

    def attach(self, view: Any) -> None:
        self.view = view

    def getDisplayModes(self, view: Any) -> list[str]:
        return []

    def getDefaultDisplayMode(self) -> str:
        return "Shaded" if is_a(self.view.Object, Solids) else "Wireframe"

    def doubleClicked(self, view: Any) -> bool:
        return is_a(view.Object, Solids) or super().doubleClicked(view)


class ResultsView(PartView):
    PROPERTIES = (
        ("Integer", "LoadCase", "The load case shown, counting from 0"),
        ("String", "Quantity", "What the bars are coloured by"),
        ("Percent", "Deformation", "How much to exaggerate the displacements"),
        ("Bool", "ShowReactions", "Draw the forces on the supports"),
        ("Bool", "ShowValues", "Write each bar's value on it"),
    )
    suppressed = False  # while a new design is previewed
    _shown: tuple[str, Any] = ("", None)
    _drawn: tuple[Any, ...] = ()

    def getIcon(self) -> str:
        return icon("results-stale" if getattr(self.view.Object, "Stale", False) else "results")

    def updateData(self, obj: Any, name: str) -> None:
        if name in ("Stale", "Snapshot"):
            obj.ViewObject.signalChangeIcon()
            redraw_soon(obj.Document)

    def result_view(self) -> Any:
        """The engine's ``View`` of the saved result."""
        from ...engine.model.model import parse_model
        from ...engine.views.saved import view_of

        obj = self.view.Object
        text, saved = obj.Snapshot, obj.Proxy.snapshot(obj)
        if self._shown[0] != text:
            result = obj.Proxy.result[1] if obj.Proxy.result[0] == text else None
            self._shown = (text, view_of(saved["kind"], lambda: parse_model(saved["model"]), saved["data"], result))
        return self._shown[1]

    def choice(self) -> tuple[int, str]:
        """The case and quantity to show: the user's, if this result has them."""
        shown, view = self.result_view(), self.view
        case = view.LoadCase if 0 <= view.LoadCase < len(shown.cases) else 0
        return case, view.Quantity if view.Quantity in shown.quantities else shown.quantities[0]

    def redraw(self) -> None:
        view, obj = self.view, self.view.Object
        settings = [getattr(view, name) for _, name, _ in self.PROPERTIES]
        state = (obj.Snapshot, obj.Stale, self.suppressed, view.Visibility, FreeCAD.Units.getSchema(), *settings)
        if state != self._drawn:
            self._drawn = state
            super().redraw()

    def picture(self, obj: Any) -> list[Any]:
        from ..geometry.axes import Axes
        from .scene import figure

        if self.suppressed or not obj.Snapshot:
            return []
        if obj.Stale:
            return [figure.notice(tr("The model has changed: the results are out of date"))]
        shown, view, (case, quantity) = self.result_view(), self.view, self.choice()
        style = figure.Style(view.Deformation / 500, view.ShowReactions, view.ShowValues)
        axes = Axes.from_dict(obj.Proxy.snapshot(obj)["frame"])
        return figure.draw(shown.model, axes, shown.figure(case, quantity), style, tr(shown.cases[case]))
