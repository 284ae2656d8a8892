"""The method `auto` beside the best of all methods with ten times the effort, on seeded random trusses and frames.

usage: .venv/bin/python -m benchmarks.random_designs [FIRST_SEED STOP [STEP]]

All 200 seeds take hours, most of them for the frames, so run them in parts. A step of 5 keeps to one kind of structure.
"""

import sys
import time
from contextlib import suppress
from unittest.mock import patch

import numpy as np

from kingpost import InfeasibleError, optimize, parse_model
from kingpost.engine.optimization.auto import auto
from kingpost.engine.optimization.descent import carry_over
from kingpost.engine.optimization.effort import Effort
from kingpost.engine.optimization.problem import Problem
from kingpost.engine.optimization.resizing import fsd
from kingpost.engine.optimization.search import Search
from kingpost.engine.optimization.shape import LinearShape
from kingpost.engine.optimization.slp import slp
from kingpost.engine.threads import one_blas_thread
from support.design_problems import design_problem

EFFORT, WITHIN = 10, 0.02


@one_blas_thread()
def with_more_effort(problem):
    """The least weight from `fsd`, `slp`, and `auto` with ten times the starts and hops."""
    search, effort = Search(problem), Effort.of(problem)
    raised = ("starts", "hopping", "stiffness_steps", "patience")
    more = effort._replace(**{name: EFFORT * getattr(effort, name) for name in raised}, has_many_starts=False)
    with patch.object(Effort, "of", lambda _: more):
        auto(search)
    for method in (fsd, slp):  # with the best design's buckling lengths, or they would take most of the time
        cheap = search.with_lengths_of(search.best)
        method(cheap)
        if cheap.best is not None and cheap.best.weight < (1 + WITHIN) * search.best.weight:
            carry_over(search, cheap.best.x)
    return search.best.weight


def excess(seed):
    """Prints a row. Every problem has a feasible design, so an infinite excess is a false claim that there is none."""
    model, start = parse_model(design_problem(seed)), time.process_time()
    weight, converged = np.inf, False
    with suppress(InfeasibleError):
        result = optimize(model)
        weight, converged = result.weight, result.converged
    seconds, problem = time.process_time() - start, Problem(model, LinearShape.of(model))
    best = min(weight, with_more_effort(problem))
    above = weight / best - 1 if np.isfinite(weight) else np.inf
    print(
        f"| {model.data['title']} | {problem.variables.count} | {weight:.5g} | {seconds:.1f} s "
        f"| {'yes' if converged else 'no'} | {best:.5g} | {above:.2%} |",
        flush=True,
    )
    return above


if __name__ == "__main__":
    print("| problem | variables | `auto` | time | converged | best | above it |\n" + "| --- " * 7 + "|")
    excesses = np.array([excess(seed) for seed in range(*map(int, sys.argv[1:] or [200]))])
    print(
        f"\nOf {len(excesses)}, {np.sum(excesses > WITHIN)} are more than {WITHIN:.0%} above the best, "
        f"and {np.isinf(excesses).sum()} falsely infeasible. The worst is {excesses.max():.2%} above."
    )
    sys.exit(int(excesses.max() > WITHIN))
