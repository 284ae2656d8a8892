"""The default method: a local descent from several fixed starts, and hops if there are several optima."""

import copy
from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..parallel import in_order
from .clear_starts import pulled_clear
from .descent import carry_over, descent, local_optimum, rough_descent
from .effort import Effort
from .hopping import Hopping
from .problem import Point, Problem
from .resizing import scale_to_boundary
from .search import FEASIBLE, Search, SearchRecord
from .slp import descend, slp
from .variables import Variables

_TO_COMPARE = 1e-5  # the saving of log weight in a step at which a start's descent may end
_SAME_OPTIMUM = 1.003
_MISLED = 1.03  # held lengths have, if their optimum must grow by so much to pass with its own


class _End(NamedTuple):
    """Of one start's descent."""

    weight: float  # infinite unless it is feasible
    is_optimal: bool


def auto(search: Search) -> bool:
    """Returns whether the lightest design found is a constrained optimum."""
    effort = Effort.of(search.problem)
    if effort.hopping and _is_open_frame(search.problem):
        return _by_hopping(search, effort)
    origins = list(enumerate(starts(search.variables, effort.starts), 1))
    records = None
    if search.executor is not None and len(origins) > 1:
        # The first start is made here, so that it shows its progress and a stop finds a design.
        records = in_order(
            search.executor, partial(_elsewhere, copy.deepcopy(search.problem)), origins[1:], search.tick
        )
    ends = []
    for origin in origins:
        search.begin(f"start {origin[0]} of {len(origins)}")
        if records is None or origin[0] == 1:
            end = _from_start(search, *origin)
        else:
            record, end = next(records)
            search.absorb(record)
        ends.append(end)
    weights = [end.weight for end in ends]
    is_rugged = max(weights) > min(weights) * _SAME_OPTIMUM
    if effort.hopping:
        _after_the_starts(search, effort, is_rugged)
    elif not effort.quadratic_steps:
        return ends[0].is_optimal
    return _refined(search)


def _after_the_starts(search: Search, effort: Effort, is_rugged: bool) -> None:
    """Hops, unless the starts show that there is one optimum. A few that agree do not show it of a redundant truss."""
    variables, is_in_doubt = search.variables, not effort.has_many_starts and _is_redundant(search.problem)
    if is_rugged and effort.linear_steps:
        search.begin("by linear programmes")  # whose short steps lead to other optima
        slp(search, effort.linear_steps)
    if is_rugged or is_in_doubt:
        hopping = Hopping(search, effort, search.best, is_rugged)
        hopping.for_stiffness()
        if is_rugged or hopping.has_found_another_optimum or variables.count > variables.sizes:
            hopping.in_general()


def _is_redundant(problem: Problem) -> bool:
    structure = problem.constraints.structure
    return structure.member_modes + len(structure.springs.stiffness) > structure.freedoms.count


def _is_open_frame(problem: Problem) -> bool:
    """Whether it is a frame whose sizes or shape can redirect its forces. Those have local optima as a rule."""
    structure, variables = problem.constraints.structure, problem.variables
    is_open = variables.sizes > 0 and (_is_redundant(problem) or variables.count > variables.sizes)
    return structure.has_beams and is_open and problem.constraints.samples == 1


def _by_hopping(search: Search, effort: Effort) -> bool:
    """Only the last descent finds the buckling modes of every design, unless held lengths turn out to mislead."""
    search.begin("start 1 of 1")
    point = scale_to_boundary(search, search.evaluate(starts(search.variables, 1)[0]), 8, 0.2)
    cheap = search.with_lengths_of(point)
    end = carry_over(search, rough_descent(cheap, cheap.evaluate(point.x), effort.resizings).x)
    if cheap is not search and end is not None and search.best and search.best.weight > _MISLED * end.weight:
        search.problem.may_hold_lengths = False
        end = carry_over(search, rough_descent(search, search.evaluate(end.x), effort.resizings_to_resume).x)
    hopping = Hopping(search, Effort.of(search.problem), end)
    hopping.for_stiffness()
    hopping.in_general()
    if search.best is not None:
        search.begin("refining")
        carry_over(search, search.best.x, effort.tolerance)
    return _refined(search)


def resumed(search: Search, x: Array) -> bool:
    """From the optimum of a problem with fewer limits."""
    point, resizings = search.evaluate(x), Effort.of(search.problem).resizings_to_resume
    converged = _settled(search, *descent(search, point, resizings, _TO_COMPARE))
    converged = _refined(search) or converged
    return converged if search.best is not None else auto(search)


def from_the_strongest(search: Search) -> bool:
    """The last resort: a descent from the largest sizes allowed, on the given shape and on the most promising one."""
    variables = search.variables
    search.begin("from the strongest design")
    shapes = [variables.start] if search.nearest is None else [variables.start, search.nearest.x]
    for shape in np.unique([x[variables.sizes :] for x in shapes], axis=0):
        point = search.attempt(np.concatenate([variables.upper[: variables.sizes], shape]))
        if point is not None and point.worst <= FEASIBLE:
            return _settled(search, *local_optimum(search, point)) or _refined(search)
        if point is not None:
            descent(search, point, Effort.of(search.problem).resizings_to_resume, _TO_COMPARE)
    return _refined(search)


def _refined(search: Search) -> bool:
    search.begin("refining")
    effort = Effort.of(search.problem)
    if search.best is not None and _settled(search, *descent(search, search.best, 0, effort.tolerance)):
        return True
    # SQP can stall at a kink of a buckling curve. Linear programmes do not.
    origin = search.best or search.nearest
    return origin is not None and _settled(search, *descend(search, origin, 0.05, effort.linear_steps))


def _settled(search: Search, point: Point, converged: bool) -> bool:
    return converged and search.best is not None and point.weight <= search.best.weight * (1 + 2 * _TO_COMPARE)


def _from_start(search: Search, number: int, x: Array) -> _End:
    point = search.evaluate(x) if number == 1 else search.attempt(pulled_clear(search.problem, x))
    if point is None:
        return _End(np.inf, is_optimal=False)
    if number == 1:  # so that a run that is stopped has a design
        point = scale_to_boundary(search, point, 8, 0.2)
    effort = Effort.of(search.problem)
    # The last of so many takes the other resizing rule. Before hops one must, to show whether there are several optima.
    in_turn = 2 if effort.hopping and effort.starts == 2 else 3
    point, converged = local_optimum(search, point, by_criteria=number % in_turn != 0, tolerance=_TO_COMPARE)
    return _End(point.weight if point.worst <= FEASIBLE else np.inf, _settled(search, point, converged))


def _elsewhere(problem: Problem, origin: tuple[int, Array]) -> tuple[SearchRecord, _End]:
    search = Search(copy.deepcopy(problem))  # threads would otherwise share its count of analyses
    end = _from_start(search, *origin)
    return search.record(), end


def starts(variables: Variables, count: int) -> list[Array]:
    """The given design, then seeded scatterings of it."""
    random, sizes = np.random.default_rng(1), variables.sizes
    origins = [variables.start]
    if count == 1:  # a descent from a symmetric design stays symmetric, and may end on a saddle
        is_size = np.arange(variables.count) < sizes
        return [variables.clip(variables.start + np.where(is_size, random.normal(0.0, 0.02, variables.count), 0.0))]
    for number in range(1, count):
        x = random.uniform(0.1, 0.9, variables.count)
        x[:sizes] = (variables.start[:sizes].mean() if sizes else 0.0) + random.normal(
            0.0, 0.3 if number % 4 else 1.0, sizes
        )
        origins.append(variables.clip(x))
    return origins
