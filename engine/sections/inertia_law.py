"""I = c Mp^gamma: the stiffness of a section of which only the plastic moment is known."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from .catalogs import built_in
from .properties import properties


@dataclass(frozen=True)
class InertiaLaw:
    """Either ``c`` and ``gamma``, or a ``shape``: a circle, a rectangle or a family of rolled sections.

    A rectangle keeps its ``width``, its ``height`` or their ratio, which is one half unless it is stated.
    """

    c: float | None = None
    gamma: float | None = None
    shape: str | None = None
    width: float | None = None
    height: float | None = None
    width_to_height: float | None = None

    def constants(self, strength: float, millimetres: float) -> tuple[float, float]:
        """(c, gamma) for this yield strength, in a unit of length that is so many millimetres."""
        if self.c is not None and self.gamma is not None:
            return self.c, self.gamma
        if self.shape is None:
            raise InputError("an 'inertia_law' needs a 'shape', or both 'c' and 'gamma'")
        if self.shape == "circle":  # I = pi r^4 / 4 and Mp = 4 fy r^3 / 3
            return math.pi / 4 * (3 / (4 * strength)) ** (4 / 3), 4 / 3
        if self.shape == "rectangle":  # I = b h^3 / 12 and Mp = fy b h^2 / 4
            if self.height is not None:
                return self.height / (3 * strength), 1.0
            if self.width is not None:
                return (4 / strength) ** 1.5 / (12 * math.sqrt(self.width)), 1.5
            ratio = 0.5 if self.width_to_height is None else self.width_to_height
            return (4 / strength) ** (4 / 3) / (12 * ratio ** (1 / 3)), 4 / 3

        # The straight line that best fits the family on logarithmic axes.
        sections = [properties(profile) for profile in built_in(self.shape, millimetres)]
        moments = [section.plastic_modulus * strength for section in sections]
        inertias = [section.inertia for section in sections]
        gamma, log_c = np.polyfit(np.log(moments), np.log(inertias), 1)
        return math.exp(log_c), float(gamma)
