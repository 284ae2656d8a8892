"""A force or moment along members that carry uniform loads."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array

STATIONS = np.linspace(0, 1, 21)  # where results along a member are given


class Diagram(NamedTuple):
    """At the share t of the way along: start (1 - t) + end t + bulge t (1 - t). A straight one may have no bulge."""

    start: Array
    end: Array
    bulge: Array | None = None

    def at(self, t: Array | float) -> Array:
        straight = self.start * (1 - t) + self.end * t
        return straight if self.bulge is None else straight + self.bulge * (t * (1 - t))

    def slope(self, t: Array | float) -> Array:
        """With respect to t."""
        straight = self.end - self.start
        return straight if self.bulge is None else straight + self.bulge * (1 - 2 * t)

    def times(self, factor: Array) -> "Diagram":
        return Diagram(self.start * factor, self.end * factor, None if self.bulge is None else self.bulge * factor)

    def plus(self, other: "Diagram") -> "Diagram":
        if self.bulge is None or other.bulge is None:
            bulge = other.bulge if self.bulge is None else self.bulge
        else:
            bulge = self.bulge + other.bulge
        return Diagram(self.start + other.start, self.end + other.end, bulge)

    def vertex(self) -> Array:
        """The t at which it is level, kept within the member. The middle, if it is straight."""
        slope = self.end - self.start
        if self.bulge is None:
            return np.full(slope.shape, 0.5)
        is_curved = np.abs(self.bulge) > 1e-14 * np.abs(slope)
        offset = np.where(is_curved, slope, 0.0) / np.where(is_curved, 2 * self.bulge, 1.0)
        return np.clip(0.5 + offset, 0.0, 1.0)

    def extremes(self) -> tuple[Array, Array]:
        """The least and the largest value."""
        inside = self.at(self.vertex())
        least = np.minimum(np.minimum(self.start, self.end), inside)
        largest = np.maximum(np.maximum(self.start, self.end), inside)
        return least, largest
