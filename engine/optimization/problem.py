"""What an optimiser sees: least weight, with every utilisation at most 1."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..progress import Callback, report
from .variables import Variables

FEASIBLE = 1 + 2e-7  # leaves room below the promised 1.000001 for writing a design out and reading it back


class Derivatives(Protocol):
    """With respect to the variables."""

    @property
    def weight(self) -> Array: ...

    def jacobian(self, rows: Array) -> Array:
        """Of these utilisations."""

    def gradient(self, rows: Array, factors: Array) -> Array:
        """Of their weighted sum."""


@dataclass
class Tabulated:
    """Derivatives that were cheapest to find all at once."""

    weight: Array
    matrix: Array

    def jacobian(self, rows: Array) -> Array:
        return self.matrix.take(rows, axis=0)

    def gradient(self, rows: Array, factors: Array) -> Array:
        return factors @ self.jacobian(rows)


class Point:
    """One design, analysed. Derivatives cost nothing until they are asked for."""

    def __init__(
        self, x: Array, weight: float, values: Array, own_slopes: Array, derive: Callable[[], Derivatives]
    ) -> None:
        self.x, self.weight = x, weight
        self.values = values  # the utilisations
        self.worst = float(values.max(initial=0.0))
        self.own_slopes = own_slopes  # -d ln value / dx of the row's owner, with the member forces frozen
        self._derive = derive

    @cached_property
    def derivatives(self) -> Derivatives:
        return self._derive()


class Problem(Protocol):
    variables: Variables
    most_starts: int  # fewer where an evaluation is dear
    owners: Array  # for each row, the size variable of the member it checks, or -1

    @property
    def analyses(self) -> int: ...

    def evaluate(self, x: Array) -> Point: ...

    def describe(self, row: int) -> str: ...


@dataclass(frozen=True)
class Trail:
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
        self._last: Point | None = None
        self._uncounted = problem.analyses

    @property
    def analyses(self) -> int:
        return self.problem.analyses - self._uncounted

    def begin(self, stage: str) -> None:
        self.stage, self._last = stage, None

    def evaluate(self, x: Array) -> Point:
        x = self.variables.clip(x)
        if self._last is not None and x.tobytes() == self._last.x.tobytes():
            return self._last
        point = self._last = self.problem.evaluate(x)
        if self._keep(point):
            self.history.append((self.analyses, point.weight))
        self._report()
        return point

    def _keep(self, point: Point) -> bool:
        """Returns whether the design is a new best."""
        if self.nearest is None or point.worst < self.nearest.worst:
            self.nearest = point
        if lighter := point.worst <= FEASIBLE and (self.best is None or point.weight < self.best.weight):
            self.best = point
        return lighter

    def _report(self) -> None:
        report(self.progress, self.stage, self.analyses, self.best.weight if self.best else None)

    def trail(self) -> Trail:
        return Trail([point.x for point in (self.nearest, self.best) if point], self.history, self.analyses)

    def absorb(self, trail: Trail) -> None:
        """End up exactly as if that search had been made here."""
        before, lightest = self.analyses, self.best.weight if self.best else np.inf
        self.history += [(before + count, weight) for count, weight in trail.history if weight < lightest]
        for x in trail.designs:
            self._keep(self.problem.evaluate(x))
        self._uncounted = self.problem.analyses - before - trail.analyses
        self._report()

    def attempt(self, x: Array) -> Point | None:
        """Like ``evaluate``, but None for a design that is a mechanism or cannot be drawn."""
        if not np.isfinite(x).all():
            return None
        try:
            return self.evaluate(x)
        except InputError:
            return None
