"""Looking through a result: the case, the colouring, the deformation, and the member table."""

from functools import partial

import numpy as np
from PySide import QtCore, QtGui

from ....engine.translation import translatable
from ....engine.views.reliability import ReliabilityView
from ...common.resources import tr
from ...objects.part import structure_of
from ...objects.results import ResultsObject
from .. import picking
from ..scene import nodes
from ..scene.result_display import view_object
from .base import Panel
from .labels import headline_text, text_label, warning_label
from .plot import HistogramPlot
from .table import MemberTable
from .widgets import Choice, Flag, Form, on_change


class ResultsPanel(Panel):
    def __init__(self, obj: ResultsObject) -> None:
        super().__init__(obj.Document, tr("Results"), "results")
        self.obj, self.structure, self.view = obj, structure_of(obj), view_object(obj)
        self.shown = shown = self.view.Proxy.result_view(obj)
        self._snapshot = obj.Snapshot
        self.summary = text_label(headline_text(shown.headline()), "summary")
        self.layout.addWidget(self.summary)
        if warnings := obj.Proxy.snapshot(obj)["data"].get("warnings"):
            self.layout.addWidget(warning_label(warnings))

        case, quantity = self.view.Proxy.choice(obj)
        self.rows = rows = Form()
        self.layout.addLayout(rows)
        rows.add(
            "LoadCase",
            translatable("Load case"),
            Choice([(tr(name), index) for index, name in enumerate(shown.cases)], case),
        )
        rows.add("Quantity", translatable("Show"), Choice([(tr(name), name) for name in shown.quantities], quantity))
        slider = rows.add("Deformation", translatable("Deformation"), QtGui.QSlider(QtCore.Qt.Horizontal))
        slider.setRange(0, 100)
        slider.setValue(self.view.Deformation)
        rows.add("ShowReactions", translatable("Reactions"), Flag(self.view.ShowReactions))
        rows.add("ShowValues", translatable("Values"), Flag(self.view.ShowValues))
        for name, editor in rows.editors.items():
            on_change(editor, partial(self._changed, name))
        self.symbols = rows.add(
            "symbols",
            translatable("Loads"),
            Flag(not shown.model.is_space_frame),  # its symbols would hide the results
            translatable("Draw the loads and the section outlines too"),
        )
        on_change(self.symbols, self._show_symbols)
        self.responses = self._add_histogram(shown) if isinstance(shown, ReliabilityView) else None
        self.table = MemberTable(self._rows_selected)
        self.table.show_columns(shown.table(case))
        self.layout.addWidget(self.table)
        rows.show_row("Quantity", len(shown.quantities) > 1)
        self._timer = QtCore.QTimer()
        self._timer.timeout.connect(self._check_current)
        self._timer.start(250)
        self._check_current()
        self.view.Visibility = True

    def opened(self) -> None:
        self._show_symbols()

    def _show_symbols(self) -> None:
        self.clear_view(None if self.symbols.value() or self.obj.Stale else self.structure)

    def _add_histogram(self, shown: ReliabilityView) -> Choice:
        responses = self.rows.add(
            "response",
            translatable("Response"),
            Choice([(limit["limit"], row) for row, limit in enumerate(shown.limits)]),
        )
        plot, caption = HistogramPlot(), text_label(name="caption")
        for name in ("Deformation", "ShowReactions"):
            self.rows.show_row(name, False)
        for widget in (plot, caption):
            self.layout.addWidget(widget)

        def show_response(row: int) -> None:
            plot.histogram = shown.histogram(row)
            plot.update()
            caption.setText(headline_text(plot.histogram.caption))

        responses.currentIndexChanged.connect(show_response)
        show_response(0)
        return responses

    def _highlight(self, bars: list[int]) -> None:
        drawing = self.structure.Proxy.drawing(self.structure)
        self.overlay.show(nodes.lines(drawing.points[drawing.bars[bars]], nodes.PICKED, 8))
        if self.responses and bars and isinstance(self.shown, ReliabilityView):
            row = self.shown.governing(self.view.LoadCase)[bars[0]]
            if row is not None:
                self.responses.choose(row)

    def _check_current(self) -> None:
        """The document can be edited, or undone, while this panel is open."""
        if Panel.current is self and self.obj.Snapshot != self._snapshot:
            ResultsPanel(self.obj).show()
            return
        self.error.setText(tr("The model has changed: these results are out of date. Run the job again."))
        if self.obj.Stale and self.error.isHidden() and Panel.current is self:
            self._show_symbols()
        self.error.setVisible(self.obj.Stale)
        for widget in (self.table, self.summary):
            widget.setEnabled(not self.obj.Stale)

    def finish(self) -> None:
        self._timer.stop()
        super().finish()

    def _changed(self, name: str) -> None:
        setattr(self.view, name, self.rows.editors[name].value())
        if name == "LoadCase":
            chosen = self.table.selected()
            self.table.show_columns(self.shown.table(self.view.LoadCase))
            self.table.select(chosen)

    def _rows_selected(self, bars: list[int]) -> None:
        drawing = self.structure.Proxy.drawing(self.structure)
        picking.select_lines(drawing, np.unique(drawing.network.line_of[bars]).tolist())
        self._highlight(bars)

    def selection_changed(self) -> None:
        if self.obj.Stale:
            return
        drawing = self.structure.Proxy.drawing(self.structure)
        lines = picking.selected_lines(drawing)
        if set(lines) != set(drawing.network.line_of[self.table.selected()].tolist()):
            bars = np.flatnonzero(np.isin(drawing.network.line_of, lines)).tolist()
            self.table.select(bars)
            self._highlight(bars)
