"""Evaluating designs for the optimisers, and keeping the best."""

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..progress import Callback, report
from .problem import Point, Problem

FEASIBLE = 1 + 2e-7  # leaves room below the promised 1.000001 for writing a design out and reading it back
GOVERNS = 0.99  # the utilisation from which a limit does
WORTH_KEEPING = 0.998  # a weight, as a share of the least so far, that is more than the same optimum found again


@dataclass(frozen=True)
class SearchRecord:
    """What a search found, in a form that can be sent to another process."""

    designs: list[Array]  # the nearest and the best
    history: list[tuple[int, float]]
    analyses: int


class Search:
    """Evaluates designs for the optimisers, reports progress, and keeps the best that any of them saw."""

    def __init__(self, problem: Problem, progress: Callback | None = None, executor: Executor | None = None) -> None:
        self.problem = problem
        self.variables = problem.variables
        self.progress = progress
        self.executor = executor
        self.stage = "optimising"
        self.best: Point | None = None  # the lightest feasible design
        self.nearest: Point | None = None  # the least infeasible one
        self.history: list[tuple[int, float]] = []  # analyses so far, at each new best weight
        self.lightest_in_stage = np.inf  # which, unlike the best, does not depend on where other starts were made
        self.designs = 0  # that were evaluated here; one may take several analyses
        self._last: Point | None = None
        self._uncounted = problem.analyses

    @property
    def analyses(self) -> int:
        return self.problem.analyses - self._uncounted

    def continued(self, problem: Problem) -> "Search":
        """A search of another problem, whose count of analyses goes on from this one's."""
        search = Search(problem, self.progress, self.executor)
        search._uncounted -= self.analyses
        return search

    def with_lengths_of(self, point: Point) -> "Search":
        """A cheap search beside this one, with that design's buckling lengths; this one, if that would save nothing."""
        if not self.problem.may_hold_lengths:
            return self
        return Search(self.problem.with_lengths_of(point), lambda _: self.tick())

    def begin(self, stage: str) -> None:
        self.stage, self._last, self.lightest_in_stage = stage, None, np.inf

    def evaluate(self, x: Array) -> Point:
        x = self.variables.clip(x)
        if self._last is not None and x.tobytes() == self._last.x.tobytes():
            return self._last
        self.designs += 1
        point = self._last = self.problem.evaluate(x)
        if point.worst <= FEASIBLE:
            self.lightest_in_stage = min(self.lightest_in_stage, point.weight)
        if self._keep(point):
            self.history.append((self.analyses, point.weight))
        self.tick()
        return point

    def _keep(self, point: Point) -> bool:
        """Returns whether the design is a new best."""
        if self.nearest is None or point.worst < self.nearest.worst:
            self.nearest = point
        if lighter := point.worst <= FEASIBLE and (self.best is None or point.weight < self.best.weight):
            self.best = point
        return lighter

    def tick(self) -> None:
        report(self.progress, self.stage, self.analyses, self.best.value if self.best else None)

    def record(self) -> SearchRecord:
        return SearchRecord(
            [point.x for point in (self.nearest, self.best) if point is not None], self.history, self.analyses
        )

    def absorb(self, record: SearchRecord) -> None:
        """End up exactly as if that search had been made here."""
        before, lightest = self.analyses, self.best.weight if self.best else np.inf
        self.history += [(before + count, weight) for count, weight in record.history if weight < lightest]
        for x in record.designs:
            self._keep(self.problem.evaluate(x))
        self._uncounted = self.problem.analyses - before - record.analyses
        self.tick()

    def attempt(self, x: Array) -> Point | None:
        """Like ``evaluate``, but None for a design that is a mechanism or cannot be drawn."""
        if not np.isfinite(x).all():
            return None
        try:
            return self.evaluate(x)
        except InputError:
            return None
