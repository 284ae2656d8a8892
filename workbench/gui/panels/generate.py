"""Starting from a common truss."""

from typing import Any

from ....engine.translatable import later
from ...quantities import show
from ...resources import tr
from .. import macro
from ..view_providers import frame_structure
from .base import Panel
from .widgets import Choice, Count, Form, QuantityEdit

_KINDS = {  # title, span, height
    "pratt": (later("Pratt truss"), 12000, 1500),
    "howe": (later("Howe truss"), 12000, 1500),
    "warren": (later("Warren truss"), 12000, 1500),
    "tower": (later("Tower"), 3000, 15000),
    "grid": (later("Space grid"), 12000, 1000),
}


class GeneratePanel(Panel):
    EDITS = True

    def __init__(self, document: Any) -> None:
        super().__init__(document, tr("Generate"), "generate")
        self.rows = rows = Form()
        self.layout.addLayout(rows)
        rows.add("kind", later("Type"), Choice([(tr(title), kind) for kind, (title, _, _) in _KINDS.items()]))
        rows.add("span", later("Span"), QuantityEdit("", "mm", tr("Span")), later("For a tower, the width of its base"))
        rows.add("height", later("Height"), QuantityEdit("", "mm", tr("Height")))
        rows.add("bays", later("Bays"), Count(6, 2, 400))
        rows.add("load", later("Load"), QuantityEdit(show(10000, "N"), "N", tr("Load")), later("On each loaded joint"))
        rows.editors["kind"].currentIndexChanged.connect(lambda *_: self._suggest())
        self._suggest()

    def _suggest(self) -> None:
        for keyword, size in zip(("span", "height"), _KINDS[self.rows.editors["kind"].value()][1:], strict=True):
            if not self.rows.editors[keyword].isModified():
                self.rows.editors[keyword].show_text(show(size, "mm"))

    def commit(self) -> None:
        frame_structure(macro.call("generate", self.document, **self.rows.values()))
