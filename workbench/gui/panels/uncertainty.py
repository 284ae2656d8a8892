"""Stating the distributions and targets, and assessing the reliability."""

import json
from itertools import combinations
from typing import Any

from PySide import QtGui

from ....engine.translation import translatable
from ....engine.views.reliability import ReliabilityView
from ...api.uncertainty import ReliabilityJob
from ...common.quantities import number_text
from ...common.resources import tr
from ...objects.base import parts
from ...objects.loads import LoadCase
from ...objects.material import Material
from ...objects.uncertainty import MODULI, Uncertainty
from .. import macro
from ..scene import figure
from .base import text_label
from .editor import Editor
from .job import JobPanel
from .results import headline_text
from .widgets import Choice, Count, Flag, QuantityEdit


class UncertaintyEditor(Editor):
    def __init__(self, structure: Any) -> None:
        super().__init__(structure, Uncertainty, *parts(structure, Uncertainty)[:1])
        self.rows.show_row("name", False)
        obj = self.obj
        intact = obj is not None and len(json.loads(obj.Variables)) == len(obj.Subjects)
        stated = {
            (entry["subject"].Name, entry.get("property")): (name, entry)
            for name, entry in (obj.Proxy.variables(obj) if intact else {}).items()
        }
        rhos = {frozenset(entry[:2]): entry[2] for entry in (json.loads(obj.Correlations) if intact else ())}
        subjects = [
            (material, key)
            for material in parts(structure, Material)
            for key in MODULI
            if key == "E" or self.has_beams or (material.Name, key) in stated
        ]
        grid = QtGui.QGridLayout()
        self.layout.insertLayout(1, grid)
        for column, title in enumerate((tr("Random"), tr("Std [% of mean]"), tr("Distribution"))):
            grid.addWidget(QtGui.QLabel(title), 0, column)
        self.variables: dict[str, tuple[dict[str, Any], Any, Any, Any]] = {}
        for row, (subject, key) in enumerate([*subjects, *((case, None) for case in parts(structure, LoadCase))], 1):
            title = f"{key} of {subject.Id}" if key else f"Factor on {subject.Id}"
            name, entry = stated.get(
                (subject.Name, key), (title, {"subject": subject, **({"property": key} if key else {})})
            )
            kinds = Choice([(tr("Normal"), "normal"), (tr("Lognormal"), "lognormal")], entry.get("distribution"))
            widgets: tuple[Any, ...] = (
                Flag("spread" in entry, title.replace("&", "&&")),
                QuantityEdit(number_text(100 * entry.get("spread", 0.1), 12), "", title),
                kinds,
            )
            for column, (widget, suffix) in enumerate(zip(widgets, ("", " spread", " distribution"), strict=True)):
                widget.setObjectName(title + suffix)
                grid.addWidget(widget, row, column)
            widgets[0].toggled.connect(lambda *_: self._show_ticked())
            self.variables[name] = (entry, *widgets)
        self.pairs = {}
        for row, pair in enumerate(combinations(self.variables, 2), grid.rowCount()):
            label = text_label(tr("Correlation of {one} and {other}").format(one=pair[0], other=pair[1]))
            edit = QuantityEdit(number_text(rhos.get(frozenset(pair), 0.0), 12), "", label.text())
            edit.setObjectName(" ".join(pair))
            grid.addWidget(label, row, 0, 1, 2)
            grid.addWidget(edit, row, 2)
            self.pairs[pair] = (label, edit)
        self.layout.addWidget(text_label(tr("Each displacement limit has a probability of its own.")))
        self._show_ticked()

    def _ticked(self, *names: str) -> bool:
        return all(self.variables[name][1].value() for name in names)

    def _show_ticked(self) -> None:
        for name, (_, _, *editors) in self.variables.items():
            for editor in editors:
                editor.setEnabled(self._ticked(name))
        for pair, widgets in self.pairs.items():
            for widget in widgets:
                widget.setVisible(self._ticked(*pair))

    def commit(self) -> None:
        variables = {
            name: {**entry, "spread": spread.number() / 100, "distribution": kind.value()}
            for name, (entry, tick, spread, kind) in self.variables.items()
            if tick.value()
        }
        correlations = [
            (*pair, edit.number()) for pair, (_, edit) in self.pairs.items() if self._ticked(*pair) and edit.number()
        ]
        macro.call("set_uncertainty", self.structure, variables, correlations, **self.values())


class ReliabilityPanel(JobPanel):
    JOB, FUNCTION, TITLE, ICON = ReliabilityJob, "reliability", translatable("Reliability"), "reliability"

    def add_rows(self) -> None:
        method = self.rows.add(
            "method",
            translatable("Method"),
            Choice([(tr("First order"), "linear"), (tr("Monte Carlo"), "monte-carlo")]),
        )
        self.rows.add("samples", translatable("Samples"), Count(100_000, 100, 10**9))
        self.rows.show_row("samples", False)
        method.currentIndexChanged.connect(lambda *_: self.rows.show_row("samples", method.value() != "linear"))

    def describe(self, job: Any, result: Any) -> str:
        return headline_text(ReliabilityView(result.model, result.to_dict()).headline())

    def preview(self, job: Any, result: Any) -> list[Any]:
        view = ReliabilityView(result.model, result.to_dict())
        return figure.draw(result.model, job.drawing.axes, view.figure(0, ""), figure.Style(), tr(view.cases[0]))
