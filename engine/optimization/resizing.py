"""Sizing without gradients: the stress ratio rule, and scaling onto the feasible boundary."""

import numpy as np

from ..arrays import Array, group_max
from .problem import Point
from .search import FEASIBLE, Search


def stress_ratio_step(search: Search, point: Point) -> Array:
    """For each size, the step that fully stresses its worst member if the forces stay as they are."""
    owners = search.problem.owners
    rows = np.flatnonzero((owners >= 0) & (point.values > 1e-12))
    steps = np.log(point.values[rows]) / np.maximum(point.own_slopes[rows], 0.5)
    return group_max(owners[rows], steps, search.variables.sizes, empty=-30.0)


def stress_ratio_sizes(search: Search, point: Point, chosen: Array) -> Array:
    """The variables after that step of the ``chosen`` sizes, within bounds on its length."""
    x = point.x.copy()
    x[chosen] += np.clip(stress_ratio_step(search, point)[chosen], -2.0, 5.0)
    return x


def fully_stress(search: Search, point: Point, iterations: int, tolerance: float = 1e-7) -> tuple[Point, bool]:
    """Iterate the stress ratio rule. Returns the design and whether it settled."""
    variables, owners = search.variables, search.problem.owners
    checked = np.unique(owners[owners >= 0])
    for _ in range(iterations):
        x = stress_ratio_sizes(search, point, checked)
        if np.abs(variables.clip(x) - point.x).max(initial=0.0) < tolerance:
            return point, True
        resized = search.attempt(x)
        if resized is None:
            break
        point = resized
    return point, False


def strengthened(search: Search, point: Point) -> Point | None:
    """With the overstressed members enlarged by that rule. None if there are none, or that cannot be analysed."""
    x = point.x.copy()
    x[: search.variables.sizes] += np.clip(stress_ratio_step(search, point), 0.0, 5.0)
    return None if np.array_equal(search.variables.clip(x), point.x) else search.attempt(x)


def scale_to_boundary(search: Search, point: Point, iterations: int = 25, tolerance: float = 1e-7) -> Point:
    """Scale all sizes by one factor, within their bounds, until the worst utilisation is 1."""
    fabrication = search.problem.fabrication
    if fabrication.count and point.values[-fabrication.count :].max() > FEASIBLE:
        point = search.attempt(fabrication.with_chords_widened(point.x, point.response.design.coordinates)) or point
    variables, origin = search.variables, point.x
    is_size = np.arange(variables.count) < variables.sizes
    rows = slice(search.problem.constraints.count)  # no scaling opens a gap, or mends a limit for fabrication
    too_small, large_enough, shift = -np.inf, np.inf, 0.0
    previous: tuple[float, float] | None = None
    best = point
    for _ in range(iterations):
        worst = point.values[rows].max(initial=1e-12)
        if 1 - tolerance <= worst <= FEASIBLE:
            return point
        excess = float(np.log(worst))
        slope = max(point.own_slopes[point.values[rows].argmax()], 0.5) if len(point.values[rows]) else 1.0
        if previous is not None and shift != previous[0]:
            slope = max((previous[1] - excess) / (shift - previous[0]), 0.1)
        if worst > 1:
            too_small = shift
        else:
            large_enough = shift
        previous = (shift, excess)
        shift += float(np.clip((excess + tolerance / 2) / slope, -5.0, 5.0))
        if not too_small < shift < large_enough:
            shift = (too_small + large_enough) / 2
        x = variables.clip(np.where(is_size, origin + shift, origin))
        x = fabrication.with_chords_widened(x, point.response.design.coordinates)  # if its web was at a bound
        scaled = None if np.array_equal(x, point.x) else search.attempt(x)
        if scaled is None:
            break
        point = scaled
        best = min(best, point, key=lambda design: (max(design.worst, FEASIBLE), design.weight))
    return best


def secure(search: Search, point: Point) -> None:
    """A descent runs just outside the limits. This gives a run that is stopped a design near the one it had reached."""
    if point.worst > FEASIBLE and 1.05 * point.worst * point.weight < search.lightest_in_stage:
        scale_to_boundary(search, point, 2, 0.03)


def fsd(search: Search) -> bool:
    """The fully stressed design of the given shape, scaled up if a displacement needs it. It is no optimum."""
    point, _ = fully_stress(search, search.evaluate(search.variables.start), 300)
    scale_to_boundary(search, point)
    return False
