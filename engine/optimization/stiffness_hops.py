"""Basin hopping in a ``StiffnessModel``. It goes in rounds, each of which may propose a start for the real problem."""

import math

import numpy as np

from ..arrays import Array
from .problem import Point
from .search import Search
from .stiffness_descent import StiffnessDescent
from .stiffness_model import StiffnessModel, least_sizes
from .upsets import Upset

_WORTH_PROPOSING = 0.998  # of the weight that was last proposed
_FEWEST_ROUNDS, _MOST_ROUNDS = 2, 12
_SPREAD_TO_A_ROUND, _WIDEST_SPREAD = 0.003, 0.05  # in log weight, between the end of a hop and the best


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
        self._proposed = self._weight

    def _descend(self, start: Array, to_beat: float) -> tuple[Array, float]:
        descent = StiffnessDescent(self._model)
        sizes, weight = descent.from_start(start[: self._search.variables.sizes], to_beat)
        self.steps += descent.steps
        return np.concatenate([sizes, self._shape]), weight

    def proposal(self, upsets: list[Upset]) -> Array | None:
        """After a hop by each of these: the best design, if it is lighter than the last that was proposed."""
        for upset in upsets:
            x, weight = self._descend(upset(self._x), self._weight)
            if math.isfinite(weight):
                self._spreads.append(min(abs(math.log(self._weight / weight)), _WIDEST_SPREAD))
            if weight < self._weight:
                self._x, self._weight = x, weight
            self._search.tick()
        if self._weight >= _WORTH_PROPOSING * self._proposed:
            return None
        self._proposed = self._weight
        return self._x

    @property
    def patience(self) -> int:
        """The rounds that may go by with no gain. The further apart the hops end, the more there is to find."""
        return min(_FEWEST_ROUNDS + int(np.mean(self._spreads) / _SPREAD_TO_A_ROUND), _MOST_ROUNDS)
