"""Basin hopping in a ``StiffnessModel``. It goes in rounds, each of which may propose a start for the real problem."""

import math

import numpy as np

from ..arrays import Array
from .problem import Point
from .search import WORTH_KEEPING, Search
from .stiffness_descent import rough_descent
from .stiffness_model import StiffnessModel, least_sizes
from .upsets import Upset

_WORTH_VISITING = 1.01  # of the least weight; a lighter optimum may lie beyond one that is a little heavier
_SMOOTH, _RUGGED, _WIDEST_SPREAD = 0.01, 0.025, 0.05  # in log weight, between the end of a hop and the best


class StiffnessHops:
    def __init__(self, search: Search, base: Point) -> None:
        self._search, self._least = search, least_sizes(search, base)
        self._spreads = [0.0]
        self.steps = 0  # of all the descents
        self.go_on_from(base)

    def go_on_from(self, base: Point) -> None:
        """With a new stand-in, about this design of the real problem."""
        self._model = StiffnessModel(self._search.problem, base, self._least)
        self._shape = base.x[self._search.variables.sizes :]
        self._x, self._weight = self._descend(base.x, math.inf)
        self._visited, self._proposed = self._x, self._weight

    def _descend(self, start: Array, to_beat: float) -> tuple[Array, float]:
        end = rough_descent(self._model, start[: self._search.variables.sizes], to_beat)
        self.steps += end.steps
        return np.concatenate([end.sizes, self._shape]), end.weight

    def proposal(self, upsets: list[Upset]) -> Array | None:
        """After a hop by each of these: the best design, if it is lighter than the last that was proposed."""
        for upset in upsets:
            x, weight = self._descend(upset(self._visited), _WORTH_VISITING * self._weight)
            if math.isfinite(weight):
                self._spreads.append(min(abs(math.log(self._weight / weight)), _WIDEST_SPREAD))
            if weight < _WORTH_VISITING * self._weight:
                self._visited = x
            if weight < self._weight:
                self._x, self._weight = x, weight
            self._search.tick()
        if self._weight >= WORTH_KEEPING * self._proposed:
            return None
        self._proposed = self._weight
        return self._x

    @property
    def ruggedness(self) -> float:
        """From 0, if all the hops end alike, to 1. The further apart they end, the more there is to find."""
        return float(np.interp(np.mean(self._spreads), [_SMOOTH, _RUGGED], [0.0, 1.0]))
