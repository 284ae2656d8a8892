"""The commands, as a table. Their names are public: macros and custom toolbars use them."""

import sys
from collections.abc import Callable
from dataclasses import dataclass

import FreeCAD
import FreeCADGui

from ...engine.errors import KingpostError
from ...engine.translatable import later
from ..objects.base import has_beams, parts
from ..objects.loads import LoadCase
from ..objects.results import Results
from ..objects.uncertainty import Uncertainty
from ..resources import icon, tr
from . import selection


def _always() -> bool:
    return True


def _lines_selected() -> bool:
    return FreeCAD.ActiveDocument is not None and bool(selection.selected_sources())


def _structure() -> bool:
    return selection.active_structure() is not None


def _frame() -> bool:
    return _structure() and has_beams(selection.active_structure())


def _with(kind: type) -> Callable[[], bool]:
    return lambda: _structure() and bool(parts(selection.active_structure(), kind))


@dataclass(frozen=True)
class Command:
    name: str
    icon: str
    text: str
    tip: str
    applies: Callable[[], bool]
    action: str  # a function of ``actions``, then its argument if it has one

    def GetResources(self) -> dict[str, str]:
        # NoTransaction: the scripting API makes the undo steps.
        return {
            "Pixmap": icon(self.icon),
            "MenuText": tr(self.text),
            "ToolTip": tr(self.tip),
            "CmdType": "ForEdit NoTransaction",
        }

    def IsActive(self) -> bool:
        panels = sys.modules.get(f"{__package__}.panels.base")
        informing = panels is not None and panels.Panel.current is not None and not panels.Panel.current.EDITS
        return (informing or not FreeCADGui.Control.activeDialog()) and self.applies()

    def Activated(self) -> None:
        from . import actions
        from .panels.base import Panel, show_refusal

        if Panel.current is not None and not Panel.current.EDITS:
            Panel.current.reject()
        function, *arguments = self.action.split()
        try:
            getattr(actions, function)(*arguments)
        except KingpostError as error:
            show_refusal(FreeCAD.ActiveDocument, tr(self.text), error, selection.active_structure())


def _part(
    name: str, icon_name: str, text: str, tip: str, path: str, applies: Callable[[], bool] = _structure
) -> Command:
    return Command(name, icon_name, text, tip, applies, f"add_part {path}")


def _example(name: str, text: str) -> Command:
    return Command(
        f"Example_{name}",
        "structure",
        text,
        later("Open this example in a new document"),
        _always,
        f"open_example {name}",
    )


# fmt: off
MODEL = (
    Command("CreateStructure", "structure", later("Create structure"),
            later("Make bars of the selected sketches, wires and lines"), _lines_selected, "create_structure"),
    Command("Generate", "generate", later("Generate…"),
            later("Start from a Pratt, Howe or Warren truss, a tower or a space grid"), _always, "generate"),
    Command("CheckGeometry", "check", later("Check geometry"),
            later("Find near misses, duplicates, overlaps, curves and stray pieces"), _structure,
            "open_panel findings.FindingsPanel"),
    _part("Material", "material", later("Material…"),
          later("Add a material, from a preset or one of FreeCAD's cards"), "material.Material"),
    _part("SectionGroup", "section", later("Section group…"),
          later("Give some lines their own section, material and bounds"), "section.SectionGroup"),
    _part("Support", "support", later("Support…"), later("Hold joints with a pin or a roller"), "support.Support"),
    _part("LoadCase", "load-case", later("Load case…"),
          later("Add a load case, with or without self-weight"), "loads.LoadCase"),
    _part("Load", "load", later("Load…"), later("Put a force on joints"), "loads.Load"),
    _part("Combination", "combination", later("Load combination…"),
          later("Combine load cases with factors"), "loads.Combination", _with(LoadCase)),
)
DESIGN = (
    _part("DisplacementLimit", "displacement", later("Displacement limit…"),
          later("Limit how far joints may move under load"), "limits.DisplacementLimit"),
    _part("BucklingLimit", "buckling", later("Buckling limit…"),
          later("Choose the buckling curve and its safety factor"), "limits.BucklingLimit"),
    _part("MovableJoint", "movable", later("Movable joint…"),
          later("Let Optimize move joints, within bounds and symmetrically"), "variables.MovableJoint"),
    _part("Dimensions", "dimension", later("Dimensions to optimise…"),
          later("Let Optimize vary named sketch dimensions or spreadsheet cells"), "variables.DimensionVariable"),
    _part("Uncertainty", "uncertainty", later("Uncertainty…"),
          later("Say how uncertain the materials and loads are, and how safe the structure must be"),
          "uncertainty.Uncertainty"),
)
FRAMES = (
    _part("Release", "release", later("Release…"), later("Hinge the ends of beams"), "beams.Release", _frame),
    _part("LineLoad", "line-load", later("Distributed load…"), later("Load beams along their length"), "beams.LineLoad",
          _frame),
    _part("VariableLoad", "variable-load", later("Variable load…"),
          later("Add loads that vary between two values, for shakedown"), "beams.VariableLoad", _frame),
    Command("Collapse", "collapse", later("Plastic collapse…"),
            later("Find the collapse load factor and mechanism, or design the plastic moments"), _frame,
            "open_panel plastic.CollapsePanel"),
    Command("Shakedown", "shakedown", later("Shakedown…"),
            later("Find the shakedown factor under varying loads, or design for it"), _frame,
            "open_panel plastic.ShakedownPanel"),
)
JOBS = (
    Command("Analyze", "analyze", later("Analyze"),
            later("Compute displacements, forces and the utilisation of every limit"), _with(LoadCase),
            "show_result analyze"),
    Command("Optimize", "optimize", later("Optimize…"),
            later("Find the lightest sizes and shape, and preview them before they are applied"), _with(LoadCase),
            "open_panel optimize.OptimizePanel"),
    Command("Reliability", "reliability", later("Reliability…"),
            later("Find the reliability index and the failure probability of every limit"), _with(Uncertainty),
            "open_panel uncertainty.ReliabilityPanel"),
    Command("GroundStructure", "region", later("Ground structure…"),
            later("Fill the selected closed sketch or solid with a grid of joints, for Layout"), _lines_selected,
            "create_ground_structure"),
    Command("Layout", "layout", later("Layout…"),
            later("Find which bars should exist, and make them a new editable structure"), _with(LoadCase),
            "open_panel layout.LayoutPanel"),
    Command("CheckStability", "stability", later("Check stability"),
            later("Show the mechanisms and states of self-stress, and the determinacy"), _structure,
            "show_result check_stability"),
)
OUTPUT = (
    _part("Results", "results", later("Results"), later("Show the last results and the member table"),
          "results.Results", _with(Results)),
    Command("Solids", "solids", later("Solids"),
            later("Show the bars as solids of their true section, which can be exported to STEP"), _structure,
            "show_solids"),
    Command("Report", "report", later("Report…"), later("Write one HTML page with the drawings, checks and quantities"),
            _structure, "open_panel files.ReportPanel"),
    Command("Export", "export", later("Export…"),
            later("Write a solver deck, a mesh, DXF lines, a member schedule or a cut list"), _structure,
            "open_panel files.ExportPanel"),
    Command("FemMesh", "fem-mesh", later("FEM mesh"), later("Make a mesh object for the FEM workbench"), _structure,
            "make_fem_mesh"),
    Command("Import", "import", later("Import…"),
            later("Open a model file, DXF lines, a mesh or CSV tables as editable geometry"), _always, "import_file"),
)
# fmt: on
EXAMPLES = (
    _example("pratt_roof", later("Pratt roof, driven by its dimensions")),
    _example("bridge_25", later("30 m bridge")),
    _example("tower_25", later("25-bar tower")),
    _example("dome_52", later("52-bar dome")),
)
GROUPS = (MODEL, DESIGN, JOBS, FRAMES, OUTPUT)


def register(commands: tuple[Command, ...]) -> list[str]:
    names = [f"Kingpost_{command.name}" for command in commands]
    for name, command in zip(names, commands, strict=True):
        FreeCADGui.addCommand(name, command)
    return names
