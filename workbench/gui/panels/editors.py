"""The parts that need more than the general editor, and which panel edits what."""

import math
from collections.abc import Callable
from typing import Any

import FreeCAD
from PySide import QtGui

from ....engine.errors import InputError, KingpostError
from ....engine.translation import translatable
from ...api.materials import PRESETS, cards, material_values
from ...common.quantities import number_text, show
from ...common.resources import tr
from ...objects.base import Proxy, is_a, parts
from ...objects.fields import Field
from ...objects.grid import Grid
from ...objects.loads import LoadCase
from ...objects.structure import Structure
from .. import selection
from .base import Panel, show_refusal, text_label
from .dimensions import DimensionsPanel
from .editor import Editor
from .layout import GridPanel
from .results import ResultsPanel
from .sections import SectionEditor
from .uncertainty import UncertaintyEditor
from .widgets import Choice, QuantityEdit, button


class SupportEditor(Editor):
    def add_rows(self) -> None:
        types = [(tr("As set below"), "custom"), (tr("Pin"), "pin"), (tr("Roller"), "roller")]
        if self.has_beams:
            types.append((tr("Fixed"), "fixed"))
        self.type = self.rows.add("type", translatable("Type"), Choice(types, "custom" if self.obj else "pin"))
        self.slope = self.rows.add(
            "slope",
            translatable("Slope"),
            QuantityEdit("0 deg", "deg", tr("Slope")),
            translatable("The angle of the surface that it rolls on"),
        )
        super().add_rows()

    def applies(self, field: Field) -> bool:
        return self.type.value() == "custom" and super().applies(field)

    def show_rows(self) -> None:
        self.rows.show_row("slope", self.type.value() == "roller")
        super().show_rows()

    def values(self) -> dict[str, Any]:
        values = {key: value for key, value in super().values().items() if key not in ("type", "slope")}
        if self.type.value() == "custom":
            return values if self.obj else {"fixed": "xyz", **values}
        held = {"fixed": "xyz" + " rz" * (self.type.value() == "fixed"), "normal": (0, 0, 0)}
        if self.type.value() == "roller":
            axes, slope = self.drawing.axes, math.radians(self.slope.number())
            up = FreeCAD.Vector(*-axes.down)
            level = up.cross(FreeCAD.Vector(*axes.normal)) if axes.is_plane else FreeCAD.Vector(1, 0, 0)
            level *= math.copysign(1, max(level, key=abs))
            held = {
                "fixed": "",
                "normal": tuple(round(part, 15) + 0.0 for part in up * math.cos(slope) - level * math.sin(slope)),
            }
        return {"at": values.pop("at"), **held, **values}


class MaterialEditor(Editor):
    def add_rows(self) -> None:
        options = [(tr("As set below"), "")] * bool(self.obj) + [(name, name) for name in (*PRESETS, *cards())]
        self.card = self.rows.add(
            "card", translatable("Card"), Choice(options), translatable("Fills in the values below")
        )
        self.card.currentIndexChanged.connect(lambda *_: self._fill())
        super().add_rows()
        self.layout.addWidget(
            text_label(
                tr("A card's allowable stresses are its yield strength over 1.5. Check them against your design code.")
            )
        )

    def suggestions(self) -> dict[str, Any]:
        return {
            field.name: PRESETS["Steel"][field.keyword]
            for field in self.kind.FIELDS
            if field.keyword in PRESETS["Steel"]
        }

    def _fill(self) -> None:
        for keyword, value in material_values(self.card.value()).items() if self.card.value() else ():
            editor = self.rows.editors[keyword]
            editor.show_text(show(value, editor.unit, 6))
        name = self.rows.editors["name"]
        if self.obj and self.card.value() and name.text() in (*PRESETS, *cards()):
            name.setText(self.card.value())


class CombinationEditor(Editor):
    def add_rows(self) -> None:
        stated = dict(zip((case.Id for case in self.obj.Cases), self.obj.Factors, strict=False)) if self.obj else {}
        if self.obj and len(self.obj.Cases) != len(self.obj.Factors):  # which factor was whose is no longer known
            stated = {}
        self.factors = {}
        for case in parts(self.structure, LoadCase):
            self.factors[case.Id] = QuantityEdit(
                number_text(stated.get(case.Id, 0.0 if self.obj else 1.0), 12), "", case.Id
            )
            self.factors[case.Id].setObjectName(f"factor {case.Id}")
            self.rows.addRow(text_label(f"{case.Id} ×"), self.factors[case.Id])

    def values(self) -> dict[str, Any]:
        return {
            "factors": {name: edit.number() for name, edit in self.factors.items() if edit.number()},
            **super().values(),
        }


class StructureEditor(Editor):
    def add_rows(self) -> None:
        self.sources = list(self.structure.Sources)
        self.list = QtGui.QListWidget()
        self.list.setMaximumHeight(90)
        self.rows.addRow(tr("Sources"), self.list)
        self.rows.addRow(
            button(tr("Remove"), "remove", self._remove), button(tr("Add the selected objects"), "add", self._add)
        )
        self._show(self.sources)
        super().add_rows()

    def _add(self) -> None:
        self._show(self.sources + [obj for obj in selection.selected_sources() if obj not in self.sources])

    def _remove(self) -> None:
        self._show([obj for row, obj in enumerate(self.sources) if row != self.list.currentRow()])

    def _show(self, sources: list[Any]) -> None:
        self.sources = sources
        self.list.clear()
        self.list.addItems([obj.Label for obj in sources])

    def values(self) -> dict[str, Any]:
        if not self.sources:
            raise InputError(tr("A structure needs at least one source of lines."))
        return {**super().values(), **({"sources": self.sources} if self.sources != self.structure.Sources else {})}


_EDITORS: dict[str, Callable[[Any, type[Proxy], Any], Panel]] = {
    "Support": SupportEditor,
    "Material": MaterialEditor,
    "Combination": CombinationEditor,
    "Structure": StructureEditor,
    "SectionGroup": SectionEditor,
    "Uncertainty": lambda structure, kind, obj: UncertaintyEditor(structure),
    "DimensionVariable": lambda structure, kind, obj: DimensionsPanel(structure),
    "Results": lambda structure, kind, obj: ResultsPanel(obj),
}


def editor_for(structure: Any, kind: type[Proxy], obj: Any = None) -> Panel:
    return _EDITORS.get(kind.__name__, Editor)(structure, kind, obj)


def open_editor(obj: Any) -> None:
    try:
        if is_a(obj, Grid):
            GridPanel(obj.Region, obj).show()
        else:
            editor_for(obj if is_a(obj, Structure) else obj.Structure, type(obj.Proxy), obj).show()
    except KingpostError as error:
        show_refusal(obj.Document, obj.Label, error)
