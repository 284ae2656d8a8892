"""The view of an elastic analysis."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..checks.overall_buckling import buckling_of
from ..checks.result import Analysis
from ..translation import translatable
from .figures import UTILIZATION, Column, Figure, Scale, extreme, without_noise

UTILISATION = translatable("Utilisation")
FORCE = translatable("Axial force")
STRESS = translatable("Stress")
AREA = translatable("Area")
ENVELOPE = translatable("Envelope")
BUCKLING = translatable("Buckling mode")
MOMENT = translatable("Moment diagram")
SHEAR = translatable("Shear diagram")
AXIAL = translatable("Axial diagram")
WEAK_MOMENT = translatable("Weak-axis moment diagram")
WEAK_SHEAR = translatable("Weak-axis shear diagram")
TORSION = translatable("Torsion diagram")


class DiagramKind(NamedTuple):
    key: str  # among the analysis's diagrams
    measure: str
    local_axis: int  # along which it is drawn


DIAGRAMS = {
    MOMENT: DiagramKind("moment", "moment", 1),
    SHEAR: DiagramKind("shear", "force", 1),
    AXIAL: DiagramKind("axial", "force", 1),
    WEAK_MOMENT: DiagramKind("moment_weak", "moment", 2),
    WEAK_SHEAR: DiagramKind("shear_weak", "force", 2),
    TORSION: DiagramKind("torsion", "moment", 1),
}


class ElasticView:
    """The first case is the envelope of those that the limits apply to."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.model = analysis, analysis.model
        self.cases = [ENVELOPE, *analysis.loads.names]
        self.diagrams = [title for title, kind in DIAGRAMS.items() if kind.key in analysis.diagrams]
        self.quantities = [UTILISATION, *self.diagrams, FORCE, STRESS, AREA, BUCKLING]

    def _rows(self, case: int) -> Array:
        return np.array([case - 1]) if case else np.flatnonzero(self.analysis.loads.checked)

    def _columns(self, case: int) -> dict[str, Column]:
        analysis, rows = self.analysis, self._rows(case)
        stresses = extreme(analysis.stresses[rows, ::-1].reshape(-1, len(analysis.areas)))
        columns = [
            Column(UTILISATION, "", without_noise(analysis.member_utilization[rows].max(axis=0))),
            Column(FORCE, "force", without_noise(extreme(analysis.axial_forces[rows]))),
            Column(STRESS, "stress", without_noise(stresses)),
            Column(AREA, "area", analysis.areas),
        ]
        titles = {
            "moment": translatable("Moment"),
            "moment_weak": translatable("Weak-axis moment"),
            "torsion": translatable("Torsion"),
        }
        moments = {key: extreme(np.concatenate(peaks[rows])) for key, peaks in analysis.moment_ranges.items()}
        columns += [
            Column(titles[key], "moment", self._without_noise(values, "moment")) for key, values in moments.items()
        ]
        return {column.title: column for column in columns}

    def _without_noise(self, values: Array, measure: str) -> Array:
        """Set against all the forces, since a whole diagram may be nothing but rounding."""
        lengths = {"force": 1.0, "moment": float(self.model.lengths.max())}
        kinds = (DIAGRAMS[title] for title in self.diagrams)
        largest = max(np.abs(self.analysis.diagrams[kind.key]).max() / lengths[kind.measure] for kind in kinds)
        return without_noise(values, largest * lengths[measure])

    @cached_property
    def _buckling(self) -> Figure:
        whole = buckling_of(self.analysis)
        notes = [Column(translatable("Buckling factor"), "", [whole.factor or translatable("none")])]
        if whole.case is not None:
            notes.append(Column(translatable("Case"), "", [whole.case]))
        return replace(Figure.of_mode(whole.mode), notes=notes)

    def figure(self, case: int, quantity: str) -> Figure:
        if quantity == BUCKLING:
            return self._buckling
        analysis, rows = self.analysis, self._rows(case)
        column = self._columns(case)[UTILISATION if quantity in DIAGRAMS else quantity]
        values = np.asarray(column.values)
        if column.title == UTILISATION:
            scale = UTILIZATION
        else:
            scale = Scale(0.0, float(values.max())) if quantity == AREA else Scale.around_zero(values)
        moved = analysis.member_displacements[rows]
        shown = np.linalg.norm(moved, axis=3).max(axis=(1, 2)).argmax()  # of an envelope, the case that moves most
        figure = Figure(column, scale, moved[shown], without_noise(extreme(analysis.reactions[rows])))
        if quantity not in DIAGRAMS:
            return figure
        kind = DIAGRAMS[quantity]
        values = self._without_noise(analysis.diagrams[kind.key][rows], kind.measure)
        diagrams = [values[0]]
        if len(rows) > 1:
            diagrams = [np.maximum(values.max(axis=0), 0), np.minimum(values.min(axis=0), 0)]
        return replace(figure, diagrams=diagrams, diagram_measure=kind.measure, diagram_axis=kind.local_axis)

    def table(self, case: int) -> list[Column]:
        analysis, model = self.analysis, self.model
        worst, worst_case, worst_check = analysis.governing_checks(self._rows(case))
        is_used = without_noise(worst) > 0
        checks = np.where(is_used, np.array(analysis.check_names)[worst_check], "")
        return [
            Column(translatable("Bar"), "", model.member_ids),
            *self._columns(case).values(),
            Column(translatable("Section"), "", model.section_labels()),
            Column(translatable("Length"), "length", model.lengths),
            Column(translatable("Check"), "", checks.tolist()),
            Column(
                translatable("Case"), "", np.where(is_used, np.array(analysis.loads.names)[worst_case], "").tolist()
            ),
        ]

    def largest_displacement(self) -> float:
        return float(np.linalg.norm(self.analysis.member_displacements[self.analysis.loads.checked], axis=3).max())

    def headline(self) -> list[Column]:
        analysis = self.analysis
        columns = [] if analysis.mass_kg is None else [Column(translatable("Mass"), "mass", [analysis.mass_kg])]
        columns += [
            Column(translatable("Largest displacement"), "length", [self.largest_displacement()]),
            Column(translatable("Largest utilisation"), "", [analysis.max_utilization]),
        ]
        return columns + [Column(translatable("Governed by"), "", [what]) for what, _ in analysis.governing(1)]
