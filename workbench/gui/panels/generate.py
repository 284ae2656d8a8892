"""Starting from a common truss."""

from __future__ import annotations

import FreeCAD

from ....engine.translation import translatable
from ...common.quantities import show
from ...common.resources import tr
from .. import macro
from ..camera import frame_structure
from .base import Panel
from .widgets import Choice, Count, Form, QuantityEdit

_KINDS = {  # title, span, height
    "pratt": (translatable("Pratt truss"), 12000, 1500),
    "howe": (translatable("Howe truss"), 12000, 1500),
    "warren": (translatable("Warren truss"), 12000, 1500),
    "tower": (translatable("Tower"), 3000, 15000),
    "grid": (translatable("Space grid"), 12000, 1000),
}


class GeneratePanel(Panel):
    EDITS = True

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document, tr("Generate"), "generate")
        self.rows = rows = Form()
        self.layout.addLayout(rows)
        rows.add("kind", translatable("Type"), Choice([(tr(title), kind) for kind, (title, _, _) in _KINDS.items()]))
        rows.add(
            "span",
            translatable("Span"),
            QuantityEdit("", "mm", tr("Span")),
            translatable("For a tower, the width of its base"),
        )
        rows.add("height", translatable("Height"), QuantityEdit("", "mm", tr("Height")))
        rows.add("bays", translatable("Bays"), Count(6, 2, 400))
        rows.add(
            "load",
            translatable("Load"),
            QuantityEdit(show(10000, "N"), "N", tr("Load")),
            translatable("On each loaded joint"),
        )
        rows.editor("kind", Choice).currentIndexChanged.connect(lambda *_: self._suggest())
        self._suggest()

    def _suggest(self) -> None:
        _, span, height = _KINDS[self.rows.editor("kind", Choice).value()]
        for keyword, size in (("span", span), ("height", height)):
            editor = self.rows.editor(keyword, QuantityEdit)
            if not editor.isModified():
                editor.show_text(show(size, "mm"))

    def commit(self) -> None:
        frame_structure(macro.call("generate", self.document, **self.rows.values()))
