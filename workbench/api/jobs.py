"""Jobs on a structure, in three parts so that the long one can leave the main thread.

The constructor reads the document, ``run`` calls the engine, and ``apply`` changes the document
in one undo step. The scripting API calls all three in a row; the GUI shows a preview in between.
"""

import json
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, ClassVar

import FreeCAD
import numpy as np

from ...engine.analysis.limits import PROMISED
from ...engine.analysis.result import Analysis
from ...engine.analysis.stability import Stability, check_stability
from ...engine.analysis.static import analyze
from ...engine.errors import Cancelled, InputError, MechanismError, listing, quote
from ...engine.model.model import Model
from ...engine.optimization.optimize import optimize_shape
from ...engine.optimization.optimum import Optimum
from ...engine.optimization.settings import Settings, governing_limits
from ...engine.optimization.shape import LinearShape
from ...engine.progress import Callback
from ...engine.reliability.job import verified
from ..common.quantities import point_text
from ..geometry import write_back
from ..geometry.dimensions import DimensionShape
from ..geometry.findings import findings
from ..objects import watcher
from ..objects.base import parts
from ..objects.results import Results, same_state
from ..objects.to_model import Builder
from ..objects.variables import DimensionVariable, MovableJoint
from .keywords import new_part, require_structure, tagged_drawing
from .transaction import undo_step

OnMain = Callable[[Callable[[], Any]], Any]


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        FreeCAD.Console.PrintWarning(f"Kingpost: {warning}\n")


class Job:
    KIND: ClassVar[str] = "analysis"  # of the results that it leaves

    def __init__(self, structure: Any) -> None:
        require_structure(structure)
        self.structure = structure
        self.builder = Builder(structure)
        self._revision = watcher.revision()
        self.model = self.builder.model
        self.drawing = self.builder.drawing
        self.notes = tuple(finding.message for finding in findings(self.drawing))

    def compute(self, progress: Callback | None) -> Any:
        raise NotImplementedError

    def run(self, progress: Callback | None = None, on_main: OnMain | None = None) -> Any:
        """The engine's result, with what is odd about the lines among its warnings."""
        try:
            result = self.compute(progress)
        except MechanismError as error:
            raise self._located(error) from None
        except Cancelled as stopped:
            stopped.best = stopped.best and self._noted(stopped.best)
            raise
        return self._noted(result)

    def _noted(self, result: Any) -> Any:
        return replace(result, warnings=(*self.notes, *result.warnings))

    def _located(self, error: MechanismError) -> MechanismError:
        """A designer knows a joint by its place, not its number."""
        drawing, notes = self.drawing, [str(error)]
        places = dict(zip(drawing.joint_ids, drawing.points, strict=True))
        named = [
            f"joint {quote(joint)} at {point_text(places[joint])}"
            for joint in list(error.motion)[:3]
            if joint in places
        ]
        notes += [f"Look at {', '.join(named)}."] if named else []
        if not np.allclose(drawing.axes.basis, np.eye(3)[: len(drawing.axes.basis)]):
            notes.append("Here x and y are the axes of the structure's own plane.")
        notes += [f"Note: {listing(self.notes, 3)}."] if self.notes else []
        return MechanismError(" ".join(notes), error.motion)

    def apply(self, result: Any) -> None:
        with undo_step(self.structure.Document, type(self).__name__.removesuffix("Job")):
            self._require_unchanged()
            self.store(self.builder, result)

    def close(self) -> None:
        """Free what the job holds."""

    def perform(self, progress: Callback | None = None) -> Any:
        try:
            result = self.run(progress)
            self.apply(result)
        finally:
            self.close()
        return result

    def _require_unchanged(self) -> None:
        if watcher.revision() != self._revision and not same_state(Builder(self.structure).state, self.builder.state):
            raise InputError("the model changed while the job ran, so its result no longer fits: run it again")

    def store(
        self, builder: Builder, result: Any, kind: str | None = None, origin: dict[str, Any] | None = None
    ) -> None:
        """Keep a result in the structure's Results object. An analysis is repeated on opening, not saved.

        ``origin`` is where an optimised design came from. It is kept for the report until the model changes.
        """
        results = next(iter(parts(self.structure, Results)), None) or new_part(self.structure, Results, "Results", {})
        kind, earlier = kind or self.KIND, results.Proxy.snapshot(results)
        if origin is None and "origin" in earlier and same_state(builder.state, earlier):
            origin = earlier["origin"]
        data = {"warnings": list(result.warnings)} if kind == "analysis" else result.to_dict()
        saved = {"kind": kind, **builder.state, "data": data}
        snapshot = json.dumps({**saved, "origin": origin} if origin else saved)
        results.Proxy.result = (snapshot, result)
        results.Mass = builder.model.mass_kg or 0.0
        results.Utilization = getattr(result, "max_utilization", 0.0)
        results.Stale = False
        results.Snapshot = snapshot

    def resize(self, design: Model) -> None:
        """Give the section groups the design's sizes."""
        tagged_drawing(self.structure)
        changed: dict[str, tuple[Any, dict[int | None, Any]]] = {}
        names: dict[str, list[str]] = {}
        for name, (group, bar) in self.builder.section_owners.items():
            changed.setdefault(group.Name, (group, {}))[1][bar] = design.table("sections")[name]
            names.setdefault(group.Name, []).append(name)
        for group, sections in changed.values():
            if any(design.table("sections")[name] != self.model.table("sections")[name] for name in names[group.Name]):
                group.Proxy.resize(group, sections)


class AnalyzeJob(Job):
    def compute(self, progress: Callback | None) -> Analysis:
        return analyze(self.model)


class OptimizeJob(Job):
    def __init__(
        self, structure: Any, method: str = "auto", reliability: str = "linear", max_profiles: int | None = None
    ) -> None:
        super().__init__(structure)
        self.settings = Settings(method, reliability, max_profiles or None)
        self.linear = LinearShape.of(self.model)
        variables = parts(structure, DimensionVariable)
        for variable in variables:
            variable.Proxy.check(variable)
        bounded = [(variable.Proxy.dimension(variable), variable.Lower, variable.Upper) for variable in variables]
        self.dimensions = DimensionShape(self.drawing, bounded, self.linear) if bounded else None

    def run(self, progress: Callback | None = None, on_main: OnMain | None = None) -> Any:
        if self.dimensions and on_main:
            self.dimensions.on_main = on_main
        return super().run(progress)

    def compute(self, progress: Callback | None) -> Optimum:
        return optimize_shape(self.model, self.dimensions or self.linear, self.settings, progress)

    def close(self) -> None:
        if self.dimensions:
            self.dimensions.close()
            self.dimensions = None

    def apply(self, result: Optimum) -> None:
        structure, document = self.structure, self.structure.Document
        with undo_step(document, "Optimize"):
            self._require_unchanged()
            sound = [obj for obj in document.Objects if obj.isValid()]
            self.resize(result.model)
            self._reshape(result)
            document.recompute()
            targets = self._targets(result)
            write_back.verify(self.drawing, structure.Proxy.drawing(structure), targets)
            for obj in sound:
                if not obj.isValid():
                    raise InputError(
                        f"the new design would break {quote(obj.Label)}: {obj.getStatusString()}. Nothing was changed."
                    )
            written = Builder(structure)
            check = analyze(written.model)
            what, utilization = governing_limits(check, self.settings)[0]
            if not utilization <= PROMISED:
                raise InputError(f"as written back, {what} is at {utilization:.7g} of its limit. Nothing was changed.")
            origin = {"model": self.builder.data, "history": result.history, "warnings": result.warnings}
            if "uncertainty" in written.data:
                self.store(written, replace(verified(written.model), warnings=result.warnings), "reliability", origin)
            else:
                self.store(written, replace(check, warnings=result.warnings), origin=origin)

    def _targets(self, result: Optimum) -> Any:
        return self.drawing.points + (result.model.coordinates - self.model.coordinates) @ self.drawing.axes.basis

    def _reshape(self, result: Optimum) -> None:
        structure = self.structure
        if self.dimensions:
            self.dimensions.apply(np.array(list(result.shape.values())))
        if self.linear.names:
            drawing = structure.Proxy.drawing(structure)
            if not np.array_equal(drawing.bars, self.drawing.bars):
                write_back.verify(self.drawing, drawing, self._targets(result))
            write_back.move_joints(drawing, self._targets(result))
        for movable in parts(structure, MovableJoint):  # the bounds stay where they were in space
            travel = result.shape[movable.Id] - self.linear.start[self.linear.names.index(movable.Id)]
            movable.Lower, movable.Upper = float(movable.Lower.Value - travel), float(movable.Upper.Value - travel)


class StabilityJob(Job):
    KIND = "stability"

    def compute(self, progress: Callback | None) -> Stability:
        return check_stability(self.model)
