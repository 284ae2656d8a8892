"""What each command does. This module loads with the first command that is used."""

from __future__ import annotations

import importlib

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ..geometry.findings import findings
from ..objects.limits import BucklingLimit
from ..objects.part import parts
from ..objects.results import Results
from . import macro, selection
from .camera import frame_structure
from .panels.files import ImportPanel
from .panels.findings import FindingsPanel
from .panels.generate import GeneratePanel
from .panels.layout import GridPanel
from .panels.opening import editor_for
from .panels.results import ResultsPanel


def _document() -> FreeCAD.Document:
    return FreeCAD.ActiveDocument or FreeCAD.newDocument()


def create_structure() -> None:
    structure = macro.call("create_structure", selection.selected_sources())
    FreeCADGui.Selection.clearSelection()
    if findings(structure.Proxy.drawing(structure)):
        FindingsPanel(structure).show()


def generate() -> None:
    GeneratePanel(_document()).show()


def open_example(name: str) -> None:
    frame_structure(macro.call("open_example", FreeCAD.newDocument(name), name))


def add_part(path: str) -> None:
    """``path`` is the module and class of the part."""
    module, name = path.split(".")
    kind = getattr(importlib.import_module(f"..objects.{module}", __package__), name)
    structure = selection.required_structure()
    existing = parts(structure, kind) if kind in (BucklingLimit, Results) else []
    editor_for(structure, kind, *existing[:1]).show()


def open_panel(path: str) -> None:
    module, name = path.split(".")
    getattr(importlib.import_module(f".panels.{module}", __package__), name)(selection.required_structure()).show()


def show_result(function: str) -> None:
    """Run a job that is quick."""
    structure = selection.required_structure()
    QtGui.QApplication.setOverrideCursor(QtCore.Qt.WaitCursor)
    try:
        macro.call(function, structure)
    finally:
        QtGui.QApplication.restoreOverrideCursor()
    ResultsPanel(parts(structure, Results)[0]).show()


def show_solids() -> None:
    macro.call("add_solids", selection.required_structure()).ViewObject.Visibility = True


def make_fem_mesh() -> None:
    macro.call("make_fem_mesh", selection.required_structure())


def import_file() -> None:
    ImportPanel(_document()).show()


def create_ground_structure() -> None:
    GridPanel(selection.selected_sources()[0]).show()
