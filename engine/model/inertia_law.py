"""I = c Mp^gamma: the stiffness of a section of which only the plastic moment is known."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .profiles import properties, scaled
from .rolled import rolled


def inertia_law(stated: Mapping[str, Any], strength: float, millimetres: float) -> tuple[float, float]:
    """(c, gamma), as stated or for the stated family of sections."""
    if "c" in stated:
        return stated["c"], stated["gamma"]
    if stated["shape"] == "circle":  # I = pi r^4 / 4 and Mp = 4 fy r^3 / 3
        return math.pi / 4 * (3 / (4 * strength)) ** (4 / 3), 4 / 3
    if stated["shape"] == "rectangle":  # I = b h^3 / 12 and Mp = fy b h^2 / 4
        if "height" in stated:
            return stated["height"] / (3 * strength), 1.0
        if "width" in stated:
            return (4 / strength) ** 1.5 / (12 * math.sqrt(stated["width"])), 1.5
        return (4 / strength) ** (4 / 3) / (12 * stated.get("width_to_height", 0.5) ** (1 / 3)), 4 / 3
    sections = [properties(scaled(profile, 1 / millimetres)) for profile in rolled(stated["shape"])]
    moments, inertias = np.log([(section.plastic_modulus * strength, section.inertia) for section in sections]).T
    gamma, logarithm = np.polyfit(moments, inertias, 1)
    return math.exp(logarithm), float(gamma)
