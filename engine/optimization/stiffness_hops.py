"""Basin hopping in a ``StiffnessModel``. It goes in rounds, each of which may propose a start for the real problem.

Hops lead on from one another in a chain. One that has not gained soon seldom does, so the next chain then begins far
from the best design, however heavy that beginning is (iterated local search).
"""

import math

import numpy as np

from ..arrays import Array
from .problem import Point
from .search import WORTH_KEEPING, Search
from .stiffness_descent import descend_in
from .stiffness_model import StiffnessModel, least_sizes
from .upsets import Upset, Upsets

_WORTH_VISITING = 1.006  # of a chain's least weight; a lighter optimum may lie beyond one that is a little heavier
_IDLE_IN_A_CHAIN = 500  # steps
_SMOOTH, _RUGGED, _WIDEST_SPREAD = 0.01, 0.025, 0.05  # in log weight, between the end of a hop and the best
_PRESUMED = 8  # hops that are taken to have ended far apart, so that the first few cannot prove it smooth


class StiffnessHops:
    def __init__(self, search: Search, base: Point, upsets: Upsets) -> None:
        self._search, self._upsets, self._least = search, upsets, least_sizes(search, base)
        self._spreads = [_RUGGED] * _PRESUMED
        self._first, self._chains = base.x, 0
        self.steps = 0  # of all the descents
        self.go_on_from(base)

    def go_on_from(self, base: Point) -> None:
        """With a new stand-in, about this design of the real problem."""
        self._model = StiffnessModel(self._search.problem, base, self._least)
        self._shape = base.x[self._search.variables.sizes :]
        self._x, self._weight = self._descend(base.x, math.inf)
        self._visited, self._proposed = self._x, self._weight
        self._least_in_chain, self._steps_at_gain = self._weight, self.steps
        self._mirror: Upset | None = None

    def _descend(self, start: Array, to_beat: float) -> tuple[Array, float]:
        end = descend_in(self._model, start[: self._search.variables.sizes], to_beat)
        self.steps += end.steps
        return np.concatenate([end.sizes, self._shape]), end.weight

    def proposal(self) -> Array | None:
        """After a hop of each kind: the best design, if it is lighter than the last that was proposed."""
        for upset in self._upsets.for_stiffness:
            if self.steps > self._steps_at_gain + _IDLE_IN_A_CHAIN:
                self._begin_a_chain()
            self._hop(upset)
            self._search.tick()
        if self._weight >= WORTH_KEEPING * self._proposed:
            return None
        self._proposed = self._weight
        return self._x

    def _begin_a_chain(self) -> None:
        """Three kinds take turns. The first has only symmetric starts, of which the lightest design often comes.

        The last goes back to the first design, since the best may lie in a hollow from which no hop leads on.
        """
        kind, self._chains = self._chains % 3, self._chains + 1
        self._mirror = self._upsets.mirror() if kind == 0 else None
        self._visited, self._least_in_chain = self._first if kind == 2 else self._x, math.inf
        self._hop(self._upsets.far)

    def _hop(self, upset: Upset) -> None:
        to_beat = _WORTH_VISITING * self._least_in_chain
        start = upset(self._visited)
        x, weight = self._descend(start if self._mirror is None else self._mirror(start), to_beat)
        if math.isfinite(weight):
            self._spreads.append(min(abs(math.log(self._weight / weight)), _WIDEST_SPREAD))
        if weight < to_beat:
            self._visited = x
        if weight < WORTH_KEEPING * self._least_in_chain:
            self._steps_at_gain = self.steps
        self._least_in_chain = min(self._least_in_chain, weight)
        if weight < self._weight:
            self._x, self._weight = x, weight

    @property
    def ruggedness(self) -> float:
        """From 0, if all the hops end alike, to 1. The further apart they end, the more there is to find."""
        return float(np.interp(np.mean(self._spreads), [_SMOOTH, _RUGGED], [0.0, 1.0]))
