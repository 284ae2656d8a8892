"""The panel that adds or edits a part. Its rows come from the part's fields."""

from typing import Any, ClassVar

import FreeCADGui

from ....engine.translation import translatable
from ...api.keywords import drawing_of, free_name
from ...common.quantities import number_text, show, to_vector
from ...common.resources import tr
from ...geometry import anchors
from ...objects.base import Proxy, has_beams, parts
from ...objects.fields import Field
from ...objects.loads import LoadCase
from .. import macro, selection
from ..scene.glyphs import symbol_size
from .base import Panel
from .picker import Picker
from .widgets import Choice, DirectionEdit, Flag, Form, QuantityEdit, TextEdit


class Editor(Panel):
    EDITS = True
    # Rows along an axis, which a plane may make idle.
    PLANE_AXES: ClassVar[tuple[str, ...]] = ("Fix", "Force", "Intensity", "Along", "Mirror")

    def __init__(self, structure: Any, kind: type[Proxy], obj: Any = None) -> None:
        super().__init__(structure.Document, tr(kind.TITLE), kind.ICON)
        self.structure, self.kind, self.obj = structure, kind, obj
        self.drawing = drawing_of(structure)
        self.has_beams = has_beams(structure)
        self.rows = Form()
        self.pickers = self._pickers()
        for picker in self.pickers:
            self.layout.addWidget(picker)
        self.layout.addLayout(self.rows)
        self.rows.add("name", translatable("Name"), TextEdit(obj.Label if obj else "")).setPlaceholderText(
            tr("Automatic")
        )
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
        down, reach = self.drawing.axes.down, float(number_text(self.drawing.size / 20, 1))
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
                fresh = free_name(self.structure, LoadCase, "LC")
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
        axes = self.drawing.axes
        if field.name[:-1] in self.PLANE_AXES and axes.direction([axis == field.name[-1] for axis in "XYZ"]) is None:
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
