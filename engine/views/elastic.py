"""The view of an elastic analysis."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..analysis.frame_static import FrameAnalysis
from ..analysis.linear_buckling import buckling_of
from ..analysis.result import Analysis
from ..arrays import Array
from ..translation import translatable
from .figures import UTILIZATION, Column, Figure, Scale, extreme, without_noise

UTILISATION, FORCE, STRESS, AREA = (
    translatable("Utilisation"),
    translatable("Axial force"),
    translatable("Stress"),
    translatable("Area"),
)
ENVELOPE, BUCKLING = translatable("Envelope"), translatable("Buckling mode")


class ElasticView:
    """The first case is the envelope of those that the limits apply to."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.model = analysis, analysis.model
        self.cases = [ENVELOPE, *analysis.loads.names]
        self.quantities = [UTILISATION, FORCE, STRESS, AREA, BUCKLING]

    def _rows(self, case: int) -> Array:
        return np.array([case - 1]) if case else np.flatnonzero(self.analysis.loads.checked)

    def _columns(self, case: int) -> dict[str, Column]:
        analysis, rows = self.analysis, self._rows(case)
        forces = without_noise(extreme(analysis.axial_forces[rows]))
        columns = [
            Column(UTILISATION, "", without_noise(analysis.member_utilization[rows].max(axis=0))),
            Column(FORCE, "force", forces),
            Column(STRESS, "stress", forces / analysis.areas),
            Column(AREA, "area", analysis.areas),
        ]
        return {column.title: column for column in columns}

    @cached_property
    def _buckling(self) -> Figure:
        whole = buckling_of(self.analysis)
        note = [Column(translatable("Buckling factor"), "", [whole.factor or translatable("none")])] + [
            Column(translatable("Case"), "", [whole.case])
        ] * bool(whole.case)
        travel = np.linalg.norm(whole.mode, axis=2).max(axis=1)
        return Figure(
            Column(translatable("Movement"), "", travel / travel.max(initial=1e-30)),
            Scale(0.0, 1.0),
            whole.mode,
            is_mode=True,
            notes=note,
        )

    def figure(self, case: int, quantity: str) -> Figure:
        if quantity == BUCKLING:
            return self._buckling
        analysis, rows, dimension = self.analysis, self._rows(case), self.model.dimension
        column = self._columns(case)[quantity]
        values = np.asarray(column.values)
        scale = {UTILISATION: UTILIZATION, AREA: Scale(0.0, float(values.max()))}.get(quantity) or Scale.around_zero(
            values
        )
        moved = analysis.displacements[rows][..., :dimension]
        shown = np.linalg.norm(moved, axis=2).max(axis=1).argmax()  # of an envelope, the case that moves most
        reactions = without_noise(extreme(analysis.reactions[rows]))
        return Figure(column, scale, moved[shown][self.model.ends], reactions)

    def table(self, case: int) -> list[Column]:
        analysis, model = self.analysis, self.model
        worst, worst_case, worst_check = analysis.governing_checks(self._rows(case))
        used = without_noise(worst) > 0
        return [
            Column(translatable("Bar"), "", model.member_ids),
            *self._columns(case).values(),
            Column(
                translatable("Section"),
                "",
                [model.section_label(member["section"]) for member in model.table("members").values()],
            ),
            Column(translatable("Length"), "length", model.lengths),
            Column(translatable("Check"), "", np.where(used, np.array(analysis.check_names)[worst_check], "").tolist()),
            Column(translatable("Case"), "", np.where(used, np.array(analysis.loads.names)[worst_case], "").tolist()),
        ]

    def largest_displacement(self) -> float:
        return float(np.linalg.norm(self.analysis.displacements[self.analysis.loads.checked], axis=2).max())

    def headline(self) -> list[Column]:
        analysis = self.analysis
        columns = [] if analysis.mass_kg is None else [Column(translatable("Mass"), "mass", [analysis.mass_kg])]
        columns += [
            Column(translatable("Largest displacement"), "length", [self.largest_displacement()]),
            Column(translatable("Largest utilisation"), "", [analysis.max_utilization]),
        ]
        return columns + [Column(translatable("Governed by"), "", [what]) for what, _ in analysis.governing(1)]


MOMENT, SHEAR, AXIAL = translatable("Moment diagram"), translatable("Shear diagram"), translatable("Axial diagram")
_DIAGRAMS = {MOMENT: ("moment", "moment"), SHEAR: ("shear", "force"), AXIAL: ("axial", "force")}


class FrameView(ElasticView):
    analysis: FrameAnalysis

    def __init__(self, analysis: FrameAnalysis) -> None:
        super().__init__(analysis)
        self.quantities[1:1] = _DIAGRAMS

    def _columns(self, case: int) -> dict[str, Column]:
        """A beam's stress includes its bending."""
        analysis, rows, members = self.analysis, self._rows(case), len(self.model.member_ids)
        stresses = extreme(analysis.at_check["stress"][rows, :2].reshape(-1, members))
        moments = extreme(np.concatenate([values[rows] for values in analysis.extremes.values()]))
        moment = Column(translatable("Moment"), "moment", without_noise(moments))
        return {**super()._columns(case), STRESS: Column(STRESS, "stress", stresses), moment.title: moment}

    def figure(self, case: int, quantity: str) -> Figure:
        if quantity == BUCKLING:
            return self._buckling
        along, rows = self.analysis.along, self._rows(case)
        figure = super().figure(case, UTILISATION if quantity in _DIAGRAMS else quantity)
        moved = along["displacement"][rows]
        figure = replace(figure, movement=moved[np.linalg.norm(moved, axis=3).max(axis=(1, 2)).argmax()])
        if quantity not in _DIAGRAMS:
            return figure
        name, measure = _DIAGRAMS[quantity]
        values = without_noise(along[name][rows])
        diagrams = (
            [values[0]] if len(rows) == 1 else [np.maximum(values.max(axis=0), 0), np.minimum(values.min(axis=0), 0)]
        )
        return replace(figure, diagrams=diagrams, diagram_measure=measure)

    def largest_displacement(self) -> float:
        return float(np.linalg.norm(self.analysis.along["displacement"][self.analysis.loads.checked], axis=3).max())


def elastic_view(analysis: Analysis) -> ElasticView:
    return FrameView(analysis) if isinstance(analysis, FrameAnalysis) else ElasticView(analysis)
