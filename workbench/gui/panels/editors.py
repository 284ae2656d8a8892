"""The panels that add or edit a part. Their rows come from the part's fields."""

import math
from typing import Any, ClassVar

import FreeCAD
import FreeCADGui
from PySide import QtGui

from ....engine.errors import InputError, KingpostError
from ....engine.translatable import later
from ...api.keywords import drawing_of
from ...geometry import anchors
from ...materials import PRESETS, cards, material_values
from ...objects.base import Proxy, is_a, parts
from ...objects.fields import Field
from ...objects.grid import Grid
from ...objects.loads import LoadCase
from ...objects.structure import Structure
from ...quantities import figure, show, to_vector
from ...resources import tr
from .. import macro, selection
from ..scene.glyphs import symbol_size
from .base import Panel, show_refusal, text_label
from .layout import GridPanel
from .picker import Picker
from .widgets import Choice, DirectionEdit, Flag, Form, QuantityEdit, TextEdit, button


class Editor(Panel):
    EDITS = True
    PLANE_AXES: ClassVar[tuple[str, ...]] = (
        "Fix",
        "Force",
        "Intensity",
        "Along",
        "Mirror",
    )  # rows that a plane may make idle

    def __init__(self, structure: Any, kind: type[Proxy], obj: Any = None) -> None:
        super().__init__(structure.Document, tr(kind.TITLE), kind.ICON)
        self.structure, self.kind, self.obj = structure, kind, obj
        self.drawing = drawing_of(structure)
        self.has_beams = any(getattr(part, "Kind", "") == "Beam" for part in parts(structure))
        self.rows = Form()
        self.pickers = self._pickers()
        for picker in self.pickers:
            self.layout.addWidget(picker)
        self.layout.addLayout(self.rows)
        self.rows.add("name", later("Name"), TextEdit(obj.Label if obj else "")).setPlaceholderText(tr("Automatic"))
        self.add_rows()
        self.fields = [field for field in kind.FIELDS if field.keyword in self.rows.editors]
        self.initial = {keyword: editor.value() for keyword, editor in self.rows.editors.items()}
        for editor in self.rows.editors.values():
            if isinstance(editor, Choice | Flag):
                (editor.toggled if isinstance(editor, Flag) else editor.currentIndexChanged).connect(
                    lambda *_: self.show_rows()
                )
        self.show_rows()

    def _pickers(self) -> list[Picker]:
        names, obj, drawing = {field.name for field in self.kind.FIELDS}, self.obj, self.drawing
        hint, pickers = tr(self.kind.PICK_HINT) if self.kind.PICK_HINT else "", []
        if "Joints" in names:
            found = [anchors.find(drawing, stored) for stored in (obj.Joints if obj else ())]
            pickers.append(
                Picker(drawing, True, [joint for joint in found if joint is not None], "" if "Lines" in names else hint)
            )
        if "Lines" in names:
            lines = drawing.network.line_of[drawing.bars_of(obj.Lines if obj else [])].tolist()
            pickers.append(Picker(drawing, False, list(dict.fromkeys(lines)), hint))
        self.overlay.show(*(picker.node for picker in pickers))
        return pickers

    def opened(self) -> None:
        if self.obj is None:  # what was selected before the command
            self.selection_changed()

    def selection_changed(self) -> None:
        joints = selection.selected_joints(self.drawing) if self.pickers and self.pickers[0].joints else []
        lines = selection.selected_lines(self.drawing) if self.pickers and not self.pickers[-1].joints else []
        if len(self.pickers) == 2:  # a click on a line counts as its joint only close to it
            joints = selection.selected_joints(self.drawing, symbol_size(self.drawing))
            lines = [] if joints else lines
        for picker in self.pickers if joints or lines else ():
            picker.toggle(joints if picker.joints else lines)
            FreeCADGui.Selection.clearSelection()

    def suggestions(self) -> dict[str, Any]:
        """Values for a new part that suit this structure better than the fields' defaults."""
        down, reach = self.drawing.frame.down, float(figure(self.drawing.size / 20, 1))
        own: dict[str, dict[str, Any]] = {
            "MovableJoint": {"Direction": -down, "Lower": -reach, "Upper": reach},
            "VariableLoad": {"Direction": down},
        }
        return {"Gravity": down, **own.get(self.kind.__name__, {})}

    def add_rows(self) -> None:
        suggested = self.suggestions()
        for field in self.kind.FIELDS:
            if field.tip and not field.output and field.kind not in ("links", "numbers"):
                editor = self._editor(field, suggested.get(field.name, field.default))
                self.rows.add(field.keyword, field.title, editor, field.tip)

    def _editor(self, field: Field, default: Any) -> Any:
        value, title = field.get(self.obj) if self.obj else default, tr(field.title)
        if field.unit is not None:
            return QuantityEdit(
                field.text(self.obj) if self.obj else show(value or 0.0, field.unit, 6), field.unit, title
            )
        if field.kind == "link":
            found = [
                part
                for part in parts(self.structure)
                if type(part.Proxy).__name__ in field.options and part is not self.obj
            ]
            options: list[tuple[str, Any]] = [(part.Label, part) for part in found]
            if field.name == "Case":
                taken = {part.Id for part in found}
                fresh = next(name for name in (f"LC{n}" for n in range(1, len(taken) + 2)) if name not in taken)
                options.append((tr("New case {name}").format(name=fresh), fresh))
            elif field.name != "Material":
                options.insert(0, (tr("None"), None))
            return Choice(options, value)
        editors = {
            "flag": lambda: Flag(bool(value)),
            "choice": lambda: Choice([(tr(option), option) for option in field.options], value),
            "direction": lambda: DirectionEdit(to_vector((0, 0, 0) if value is None else value, title), title),
            "text": lambda: TextEdit(value or ""),
        }
        return editors[field.kind]()

    def applies(self, field: Field) -> bool:
        frame = self.drawing.frame
        if field.name[:-1] in self.PLANE_AXES and frame.direction([axis == field.name[-1] for axis in "XYZ"]) is None:
            return field.unit is not None and self.obj is not None and bool(field.get(self.obj))
        conditions = [(self.kind.field(name), values) for name, *values in field.when]
        if field.for_frames and not (
            self.has_beams
            or (self.obj is not None and field.get(self.obj) != (field.default or (field.options or [0])[0]))
        ):
            return False
        return all(
            self.applies(other) and self.rows.editors[other.keyword].value() in values for other, values in conditions
        )

    def show_rows(self) -> None:
        for field in self.fields:
            self.rows.show_row(field.keyword, self.applies(field))

    def values(self) -> dict[str, Any]:
        """Of an existing part only what was changed, so that the rest keeps its exact value."""
        values = {key: value for key, value in self.rows.values().items() if not self.obj or value != self.initial[key]}
        if not values.get("name"):
            values.pop("name", None)
        return {**{"at" if picker.joints else "bars": picker.value() for picker in self.pickers}, **values}

    def commit(self) -> None:
        if self.obj is None:
            macro.call(self.kind.FUNCTION, self.structure, **self.values())
        elif values := self.values():
            macro.call("edit", self.obj, **values)


class SupportEditor(Editor):
    def add_rows(self) -> None:
        types = [(tr("As set below"), "custom"), (tr("Pin"), "pin"), (tr("Roller"), "roller"), (tr("Fixed"), "fixed")][
            : 3 + self.has_beams
        ]
        self.type = self.rows.add("type", later("Type"), Choice(types, "custom" if self.obj else "pin"))
        self.slope = self.rows.add(
            "slope",
            later("Slope"),
            QuantityEdit("0 deg", "deg", tr("Slope")),
            later("The angle of the surface that it rolls on"),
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
            frame, slope = self.drawing.frame, math.radians(self.slope.number())
            up = FreeCAD.Vector(*-frame.down)
            level = up.cross(FreeCAD.Vector(*frame.normal)) if frame.is_plane else FreeCAD.Vector(1, 0, 0)
            level *= math.copysign(1, max(level, key=abs))
            held = {
                "fixed": "",
                "normal": tuple(round(part, 15) + 0.0 for part in up * math.cos(slope) - level * math.sin(slope)),
            }
        return {"at": values.pop("at"), **held, **values}


class MaterialEditor(Editor):
    def add_rows(self) -> None:
        options = [(tr("As set below"), "")] * bool(self.obj) + [(name, name) for name in (*PRESETS, *cards())]
        self.card = self.rows.add("card", later("Card"), Choice(options), later("Fills in the values below"))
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
            self.factors[case.Id] = QuantityEdit(figure(stated.get(case.Id, 0.0 if self.obj else 1.0), 12), "", case.Id)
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


_EDITORS = {
    "Support": SupportEditor,
    "Material": MaterialEditor,
    "Combination": CombinationEditor,
    "Structure": StructureEditor,
}


def editor_for(structure: Any, kind: type[Proxy], obj: Any = None) -> Panel:
    from .dimensions import DimensionsPanel
    from .results import ResultsPanel
    from .sections import SectionEditor
    from .uncertainty import UncertaintyEditor

    if kind.__name__ == "SectionGroup":
        return SectionEditor(structure, kind, obj)
    if kind.__name__ == "Uncertainty":
        return UncertaintyEditor(structure)
    if kind.__name__ == "Results":
        return ResultsPanel(obj)
    if kind.__name__ == "DimensionVariable":
        return DimensionsPanel(structure)
    return _EDITORS.get(kind.__name__, Editor)(structure, kind, obj)


def open_editor(obj: Any) -> None:
    try:
        if is_a(obj, Grid):
            GridPanel(obj.Region, obj).show()
        else:
            editor_for(obj if is_a(obj, Structure) else obj.Structure, type(obj.Proxy), obj).show()
    except KingpostError as error:
        show_refusal(obj.Document, obj.Label, error)
