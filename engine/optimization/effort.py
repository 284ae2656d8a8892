"""How much searching a problem gets. It fades with the cost of a step, which is counted and never timed."""

import math
from typing import NamedTuple

import numpy as np

from .problem import Problem

_MOST_STEPS = 300
_MANY_STARTS = 6
_FOR_A_FEW_HOPS = 200  # designs; a frame that must find its modes in each has no cheaper way to other optima
_STEPS_TO_A_SIZE = 250  # at most, in the stand-in for displacement limits
_MOST_ROUGH_STEPS = 100
_FEWEST_LINEAR_STEPS = 20  # that get anywhere
_DEAREST_FOR_TWO = 200.0  # starts, one by each resizing rule
# In the units of a step's cost.
_FOR_SQP, _FOR_ROUGH_SQP, _FOR_SLP = 150_000.0, 6_000.0, 6_000.0
_FOR_HOPPING, _FOR_STIFFNESS = 12_000.0, 200_000.0


class Effort(NamedTuple):
    starts: int
    hopping: int  # designs at most, in the hops that follow them
    resizings: int  # at most; steps by optimality criteria, before SQP
    quadratic_steps: int  # at most, in one descent
    linear_steps: int  # at most, where SQP stalls
    tolerance: float  # the saving of log weight in a step at which the last descent may end
    stiffness_steps: int = 0  # at most, in the hops of the stand-in for displacement limits
    has_many_starts: bool = False  # so that if they agree, there is probably one optimum
    patience: int = 1  # with hops that gain nothing, as a multiple of the usual
    idle_resizings: int = 4  # in a row that save little, before SQP takes over
    resizings_to_resume: int = 0  # at most, in a descent from near an optimum
    rough_steps: int = _MOST_ROUGH_STEPS  # at most, of SQP in a descent whose end is only compared with others

    @classmethod
    def of(cls, problem: Problem) -> "Effort":
        """A unit of cost is about that of analysing a small truss."""
        constraints, count = problem.constraints, problem.variables.count
        analysis = 1 + constraints.samples * constraints.count / 500
        of_a_hop = (4 + analysis) * (4 if problem.model.has_code else 1)
        if constraints.limits.wanted.lowest:
            of_modes = len(constraints.case_names) * (3 + len(problem.model.ends) / 10)
            analysis += of_modes
            of_a_hop += 0.0 if problem.may_hold_lengths else 2 * of_modes
        if constraints.structure.has_beams:
            analysis = max(analysis, 6.0)
        programme = (count / 50) ** 2 + (count / 200) ** 3
        step = analysis + programme
        quadratic_steps = int(np.clip(_FOR_SQP / (1 + programme) - 15, 0, _MOST_STEPS))
        fewest = 2 if step < _DEAREST_FOR_TWO else 1
        starts = min(max(round(13 / step**0.5), fewest), problem.most_starts)
        of_the_stand_in = 4 + constraints.structure.member_modes / 150
        resizings = int(np.clip(4 + count / 12 + programme / 6, _MOST_STEPS - 2 * quadratic_steps, _MOST_STEPS))
        linear_steps = int(min(_FOR_SLP / (analysis + 5 * programme), 150))
        rough_steps = int(min(_FOR_ROUGH_SQP / (1 + programme), _MOST_ROUGH_STEPS))
        hopping = math.ceil(_FOR_HOPPING / (of_a_hop + programme))
        if problem.hops_need_modes:
            hopping = max(hopping, min(4 * hopping, _FOR_A_FEW_HOPS))
        return cls(
            starts=starts,
            hopping=hopping if problem.may_hop and rough_steps else 0,
            stiffness_steps=int(min(_FOR_STIFFNESS / of_the_stand_in, _STEPS_TO_A_SIZE * problem.variables.sizes)),
            resizings=resizings,
            quadratic_steps=quadratic_steps,
            linear_steps=linear_steps if linear_steps >= _FEWEST_LINEAR_STEPS else 0,
            tolerance=min(1e-9 * max(step / 4, 1.0) ** 2.5, 1e-5),
            has_many_starts=starts >= min(_MANY_STARTS, problem.most_starts),
            idle_resizings=int(min(4 + programme / 20, 40)),
            resizings_to_resume=int(np.clip(programme / 3 - 60, 0, resizings)),
            rough_steps=rough_steps,
        )
