"""The default method: a local descent from several fixed starts."""

import numpy as np

from ..arrays import Array
from .criteria import criteria, criteria_to_boundary
from .problem import FEASIBLE, Point, Search
from .resizing import fully_stress, scale_to_boundary
from .slp import descend
from .sqp import sqp
from .variables import Variables

MOST_SQP_VARIABLES = 150


def auto(search: Search) -> bool:
    """Returns whether the lightest design found is a converged one."""
    converged_weight = np.inf
    origins = starts(search.variables)[: search.problem.most_starts]
    for number, x in enumerate(origins, 1):
        search.stage = f"start {number} of {len(origins)}"
        point = search.evaluate(x) if number == 1 else search.attempt(x)
        if point is not None:
            point, converged = local_optimum(search, point, by_criteria=number % 3 != 0)
            if converged and point.worst <= FEASIBLE:
                converged_weight = min(converged_weight, point.weight)
    unsettled = search.best is None or search.best.weight < converged_weight * (1 - 1e-5)
    if unsettled and search.nearest is not None and search.variables.count <= MOST_SQP_VARIABLES:
        # SLSQP can stall at a kink of a buckling curve, or far from feasibility. Move limits do not.
        search.stage = "polishing"
        point, converged = descend(search, search.best or search.nearest, 0.05, 150)
        if converged:
            converged_weight = point.weight
    return search.best is not None and bool(converged_weight <= search.best.weight * (1 + 1e-4))


def local_optimum(search: Search, point: Point, by_criteria: bool = True) -> tuple[Point, bool]:
    """A few cheap resizing steps, then SQP. The two resizing rules lead to different local optima."""
    if search.variables.count > MOST_SQP_VARIABLES:
        return criteria_to_boundary(search, point)
    if not by_criteria:
        point, _ = fully_stress(search, point, 3)
    point = scale_to_boundary(search, point, 2, 0.2)
    if by_criteria:
        point, _ = criteria(search, point, 4)
    point, converged = sqp(search, point)
    return (point if point.worst <= FEASIBLE else scale_to_boundary(search, point, 8)), converged


def starts(variables: Variables) -> list[Array]:
    """The given design, then seeded scatterings of it: fewer as each descent gets dearer."""
    count = 10 if variables.count <= 25 else 5 if variables.count <= 50 else 2 if variables.count <= 100 else 1
    random, sizes = np.random.default_rng(1), variables.sizes
    origins = [variables.start]
    for number in range(1, count):
        x = random.uniform(0.1, 0.9, variables.count)
        x[:sizes] = (variables.start[:sizes].mean() if sizes else 0.0) + random.normal(
            0.0, 0.3 if number % 4 else 1.0, sizes
        )
        origins.append(variables.clip(x))
    return origins
