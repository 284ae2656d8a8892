"""The method `auto` beside the best of all methods with ten times the effort, on seeded random trusses and frames.

usage: .venv/bin/python -m benchmarks.random_designs [--recorded] [FIRST_SEED STOP [STEP]]

A search that has become weaker would also weaken its own yardstick. So the best weight is never above the one in
random_designs.json, the lightest that any run has found. With --recorded that is the only yardstick, and all 200 seeds
take 25 minutes rather than hours. A step of 5 keeps to one kind of structure.
"""

import argparse
import json
import sys
import time
from contextlib import suppress
from pathlib import Path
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
RECORDED = json.loads(Path(__file__).with_suffix(".json").read_text())


@one_blas_thread()
def with_more_effort(model):
    """The least weight from `fsd`, `slp`, and `auto` with ten times the starts and hops."""
    search, usual = Search(Problem(model, LinearShape.of(model))), Effort.of
    may_hold_lengths = search.problem.may_hold_lengths

    def more(problem):
        effort, raised = usual(problem), ("starts", "hopping", "stiffness_steps", "patience")
        return effort._replace(**{name: EFFORT * getattr(effort, name) for name in raised}, has_many_starts=False)

    with patch.object(Effort, "of", more):
        auto(search)
    search.problem.may_hold_lengths = may_hold_lengths
    for method in (fsd, slp):  # with the best design's buckling lengths, or they would take most of the time
        cheap = search.with_lengths_of(search.best)
        method(cheap)
        if cheap.best is not None and cheap.best.weight < (1 + WITHIN) * search.best.weight:
            carry_over(search, cheap.best.x)
    return search.best.weight


def excess(seed, is_recorded_enough):
    """Prints a row. Every problem has a feasible design, so an infinite excess is a false claim that there is none."""
    model, start = parse_model(design_problem(seed)), time.process_time()
    weight, converged = np.inf, False
    with suppress(InfeasibleError):
        result = optimize(model)
        weight, converged = result.weight, result.converged
    seconds, problem = time.process_time() - start, Problem(model, LinearShape.of(model))
    best = min(weight, RECORDED.get(str(seed), np.inf))
    if not (is_recorded_enough and str(seed) in RECORDED):
        best = min(best, with_more_effort(model))
    above = weight / best - 1 if np.isfinite(weight) else np.inf
    print(
        f"| {model.data['title']} | {problem.variables.count} | {weight:.5g} | {seconds:.1f} s "
        f"| {'yes' if converged else 'no'} | {best:.5g} | {above:.2%} |",
        flush=True,
    )
    return above


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--recorded", action="store_true")
    parser.add_argument("seeds", nargs="*", type=int, default=[200])
    arguments = parser.parse_args()
    print("| problem | variables | `auto` | time | converged | best | above it |\n" + "| --- " * 7 + "|")
    excesses = np.array([excess(seed, arguments.recorded) for seed in range(*arguments.seeds)])
    print(
        f"\nOf {len(excesses)}, {np.sum(excesses > WITHIN)} are more than {WITHIN:.0%} above the best, "
        f"and {np.isinf(excesses).sum()} falsely infeasible. The worst is {excesses.max():.2%} above."
    )
    sys.exit(int(excesses.max() > WITHIN))
