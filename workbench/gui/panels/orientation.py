"""Turning the sections of the picked lines, with a preview of how they will lie."""

from __future__ import annotations

import numpy as np

from ....engine.errors import InputError
from ...common.quantities import number_text
from ...common.resources import tr
from ...common.vectors import Triple
from ...geometry.orientation import UpAndRoll
from ...objects.orientation import Orientation, OrientationObject, member_orientations
from ...objects.structure import StructureObject
from .. import macro
from ..scene import nodes
from ..scene.sections import structure_outlines
from .editor import Editor
from .labels import text_label
from .widgets import DirectionEdit, QuantityEdit, button


class OrientationEditor(Editor[OrientationObject]):
    """The rows show the first picked line. What the user leaves alone stays as each line has it."""

    def __init__(self, structure: StructureObject, kind: type[Orientation], obj: OrientationObject | None) -> None:
        super().__init__(structure, kind, obj)
        self.up: Triple | None = None
        self.roll: float | None = None
        self.turn = 0.0
        if obj is not None:
            self.up, self.roll = obj.Proxy.stated(obj)
        self.rows.show_row("name", obj is not None)
        self.up_edit, self.roll_edit = self.rows.editor("up", DirectionEdit), self.rows.editor("roll", QuantityEdit)
        self.rows.addRow("", button(tr("Turn by 90°"), "turn", self._turn))
        self.layout.addWidget(text_label(self._hint()))
        self.preview = nodes.layer(4)
        self.overlay.node.addChild(self.preview)
        for edit in self.up_edit.edits:
            edit.textChanged.connect(lambda *_: self._typed_up())
        self.roll_edit.textChanged.connect(lambda *_: self._typed_roll())
        self.pickers[0].changed.connect(self._refresh)

    def _hint(self) -> str:
        if self.drawing.axes.is_plane:
            return tr("A section that is turned by 90° lies on its side, and bends about its weak axis.")
        return tr("The dark stroke marks the top of a section. By default it points up, or on a column along X.")

    def opened(self) -> None:
        super().opened()
        self.clear_view(self.structure)
        self._refresh()

    def _turn(self) -> None:
        self.turn = (self.turn + 90) % 360
        self._refresh()

    def _typed_up(self) -> None:
        try:
            x, y, z = self.up_edit.value()
        except InputError:  # a number that is half typed
            return
        self.up = (x, y, z)
        self._show_preview()

    def _typed_roll(self) -> None:
        try:
            self.roll, self.turn = self.roll_edit.number(), 0.0
        except InputError:
            return
        self._show_preview()

    def _picked_bars(self) -> list[int]:
        line_of = self.drawing.network.line_of
        return [int(bar) for line in self.pickers[0].picked for bar in np.flatnonzero(line_of == line)]

    def _pending(self) -> dict[int, UpAndRoll]:
        """The orientations as OK would leave them."""
        stated = member_orientations(self.structure, without=self.obj)
        for bar in self._picked_bars():
            stated[bar] = stated.get(bar, UpAndRoll()).changed(self.up, self.roll, self.turn)
        return stated

    def _refresh(self) -> None:
        self.attempt(self._show_first_picked)
        self._show_preview()

    def _show_first_picked(self) -> None:
        bars = self._picked_bars()
        first = self._pending()[bars[0]] if bars else UpAndRoll().changed(self.up, self.roll, self.turn)
        texts = [*(number_text(part, 12) for part in first.up), f"{number_text(first.roll, 12)} deg"]
        for edit, text in zip([*self.up_edit.edits, self.roll_edit], texts, strict=True):
            edit.blockSignals(True)
            edit.show_text(text)
            edit.blockSignals(False)

    def _show_preview(self) -> None:
        self.error.hide()
        nodes.refill(self.preview, [])
        self.attempt(self._draw_pending)

    def _draw_pending(self) -> None:
        nodes.refill(self.preview, structure_outlines(self.structure, self._pending(), prominent=True))

    def commit(self) -> None:
        values = self.values()  # which refuses what cannot be read
        if self.obj is not None:
            super().commit()
            return
        changes = {"up": self.up, "roll": self.roll, "turn": self.turn or None}
        stated = {keyword: value for keyword, value in changes.items() if value is not None}
        macro.call("set_orientation", self.structure, values["bars"], **stated)
