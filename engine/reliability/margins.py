"""A random strength against a normal stress, as a reliability index or as a utilisation.

In the plane of the two standard variables the index is the distance to the nearest failing point.
For a normal strength that is (mean strength - mean stress) / root of the sum of the variances.
"""

import numpy as np

from ..arrays import Array
from .variables import Marginal

LARGEST_INDEX = 37.0  # about where the normal tail leaves the range of a double


def index_of(margin: Array, std: Array) -> Array:
    return np.clip(margin / np.maximum(std, np.maximum(np.abs(margin) / 1e3, 1e-300)), -LARGEST_INDEX, LARGEST_INDEX)


def strength_index(strength: Marginal, mean: Array, std: Array) -> Array:
    """By Hasofer and Lind's iteration."""
    point = np.zeros(np.shape(mean))
    for _ in range(60 if strength.lognormal else 1):
        slope = strength.slope(point)
        spread = np.hypot(slope, std)
        index = index_of(strength.value(point) - slope * point - mean, spread)
        point = -index * slope / np.maximum(spread, 1e-300)
    return index


def strength_utilization(strength: Marginal, index: float, mean: Array, std: Array) -> Array:
    """The largest stress over strength on the circle of radius ``index``: 1 exactly when the index is met."""
    of_strength, of_stress = np.ones(np.shape(mean)), np.zeros(np.shape(mean))  # the direction on that circle
    for _ in range(20):
        point = -index * of_strength
        ratio = (mean + index * of_stress * std) / strength.value(point)
        weight = np.where(ratio > 0.5, ratio, 0.5) * strength.slope(point)
        of_strength, of_stress = (part / np.sqrt(weight * weight + std * std) for part in (weight, std))
    return (mean + index * of_stress * std) / strength.value(-index * of_strength)
