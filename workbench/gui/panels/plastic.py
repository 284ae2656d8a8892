"""Collapse and shakedown, as an analysis or a design."""

from typing import Any

from ....engine.translation import translatable
from ....engine.views.saved import view_of
from ...api.frames import CollapseJob, ShakedownJob
from ...common.quantities import show
from ...common.resources import tr
from ..scene import figure
from .job import JobPanel
from .results import headline_text
from .widgets import Choice


class CollapsePanel(JobPanel):
    JOB, FUNCTION, TITLE, ICON = CollapseJob, "collapse", translatable("Plastic collapse"), "collapse"
    PLOT, PLOT_FACTOR = translatable("Sum of Mp L [kN m²]"), 1e-9

    def add_rows(self) -> None:
        tasks = [
            (tr("Find the load factor"), {}),
            (tr("Design for least weight"), {"design": True}),
            (tr("Design by one multiplier"), {"design": True, "one_parameter": True}),
        ]
        self.rows.add("task", translatable("Task"), Choice(tasks))

    def read_options(self) -> dict[str, Any]:
        return self.rows.values()["task"]

    def describe(self, job: Any, result: Any) -> str:
        lines = [headline_text(view_of(job.KIND, lambda: result.model, result.to_dict()).headline())]
        moments = list(result.details.get("plastic_moments", {}).items())
        lines += ["", tr("Plastic moments:")] * bool(moments) + [
            f"{name}: {show(moment, 'N*mm')}" for name, moment in moments[:20]
        ]
        return "\n".join(lines)

    def preview(self, job: Any, result: Any) -> list[Any]:
        view = view_of(job.KIND, lambda: result.model, result.to_dict())
        return figure.draw(
            result.model, job.drawing.axes, view.figure(0, view.quantities[0]), figure.Style(), tr(view.cases[0])
        )


class ShakedownPanel(CollapsePanel):
    JOB, FUNCTION, TITLE, ICON = ShakedownJob, "shakedown", translatable("Shakedown"), "shakedown"
