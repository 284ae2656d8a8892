"""Whether a descent is still getting anywhere. Among kinks it may wander for ever, and never prove an optimum."""

import math

from .problem import Point
from .variables import Variables

BROKEN = 1.005  # a utilisation that the curvature of a limit does not explain
_IDLE_STEPS = 30  # in a row, that save less than the tolerance on average
_DEAR = 600  # variables


class Trail:
    """Designs are compared by an exact penalty function: log weight, plus a price for the worst excess."""

    def __init__(self, variables: Variables, start: Point, tolerance: float) -> None:
        self.best = self._at_last_gain = start
        self._least_gain, self._idle = _IDLE_STEPS * tolerance, 0.0
        # The dearer a step, the sooner it gives up while limits are broken. Inside them the proof may be near.
        # Joints that move break limits in most steps, even as they gain.
        self._if_broken = 1.0 if variables.count > variables.sizes else 1 + (variables.count / _DEAR) ** 2

    def add(self, point: Point, price: float) -> None:
        """``price`` is the sum of the limits' multipliers: what it costs in log weight to mend them all."""

        def merit(design: Point) -> float:
            return math.log(design.weight) + max(price, 1.0) * math.log(max(design.worst, 1.0))

        self.best = min(point, self.best, key=merit)
        if merit(point) < merit(self._at_last_gain) - self._least_gain:
            self._at_last_gain, self._idle = point, 0.0
        else:
            self._idle += self._if_broken if point.worst > BROKEN else 1.0

    @property
    def is_idle(self) -> bool:
        return self._idle > _IDLE_STEPS
