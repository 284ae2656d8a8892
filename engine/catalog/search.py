"""The search for the lightest choices, from the continuous optimum. Only analysed designs count."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..model.model import Model
from ..optimization.frame_problem import MOVED, FrameProblem
from ..progress import Callback, report
from .candidate import Candidate
from .space import Space
from .steps import by_programme, by_rule

MOST_PROGRAMMED = 60  # groups
_PATIENCE = 20  # designs in a row that are no better


class CatalogSearch:
    def __init__(
        self,
        space: Space,
        make: Callable[[Model], FrameProblem],
        most: int | None,
        progress: Callback | None,
        analyses: int,
    ) -> None:
        self.space, self.make, self.most, self.progress, self.analyses = space, make, most, progress, analyses
        self.tried: list[Array] = []
        self.best: Candidate | None = None
        self.nearest: Candidate | None = None
        self.history: list[tuple[int, float]] = []

    def visit(self, picks: Array, x: Array, polish: bool = True) -> Candidate:
        candidate = Candidate(self.space, picks, x, self.make, polish)
        self.analyses += candidate.problem.analyses
        self.tried.append(picks)
        if (
            self.most is None
            or len({group.labels[pick] for group, pick in zip(self.space.groups, picks, strict=True)}) <= self.most
        ):
            if candidate.feasible and (self.best is None or candidate.weight < self.best.weight):
                self.best = candidate
                self.history.append((self.analyses, candidate.weight))
            if self.nearest is None or candidate.point.worst < self.nearest.point.worst:
                self.nearest = candidate
        report(self.progress, "choosing profiles", self.analyses, self.best.weight if self.best else None)
        return candidate

    def run(self, picks: Array, x: Array, floors: Array) -> None:
        """``floors`` is each group's properties at the continuous optimum; ``picks`` are those rounded up."""
        start = self.visit(picks, x, polish=False)
        ruled = self._by_rule(start, floors)
        if len(picks) <= MOST_PROGRAMMED:
            self._by_programmes(ruled if self.most else min(start, ruled, key=lambda item: item.weight))

    def _by_rule(self, current: Candidate, floors: Array) -> Candidate:
        """Resize, with the stiffness of the continuous optimum if a displacement needs it, and then only grow."""
        groups, beams = self.space.groups, self.space.model.is_beam
        stiff = np.zeros_like(floors)
        stiff[np.arange(len(groups)), [int(beams[group.members].any()) for group in groups]] = 1
        moved = current.problem.rows[:, 0] >= MOVED
        floors, needed = floors * stiff, 0.0
        for step in range(40):
            excess = current.values[moved].max(initial=0.0)
            if excess > 1 + 1e-7:
                needed = max(needed * max(excess, 1.01), 0.9)
            own = np.array([group.properties[pick] for group, pick in zip(groups, current.picks, strict=True)])
            picks = by_rule(current, np.maximum(floors * needed, own * stiff * (step > 5)), self.most)
            if np.array_equal(picks, current.picks) and (current.feasible or excess <= 1 + 1e-7):
                break
            if not np.array_equal(picks, current.picks):
                current = self.visit(picks, current.point.x, polish=step < 2 or len(groups) <= MOST_PROGRAMMED)
            if current.feasible and step > 2:
                break
        return current

    def _by_programmes(self, current: Candidate) -> None:
        failures = 0
        for _ in range(25 if len(current.point.x) else 120):
            step = by_programme(current, self.best.weight if self.best else 100 * current.weight, self.tried, self.most)
            if step is None and (self.best is None or current is self.best):
                return
            if step is not None:
                with suppress(InputError):  # the new shape may be a mechanism
                    current = self.visit(*step)
                self.tried.append(step[0])
            failures = 0 if current is self.best or self.best is None else failures + 1
            if failures >= _PATIENCE:
                return
            if self.best is not None and (step is None or current.point.worst > 1.05):
                current = self.best  # predictions from a design far off are poorer
