"""Frames have many local optima, and the search among them holds the buckling lengths."""

import numpy as np
import pytest
from pytest import approx

from kingpost import Cancelled, optimize, parse_model
from kingpost.engine.optimization.descent import local_optimum
from support.design_problems import linked_posts, search_of, storeyed_frame, weight_with_one_heavy


@pytest.mark.parametrize("heavy", [0, 2])
def test_the_shortest_post_takes_the_sway_whichever_did_at_first(heavy):
    heights = np.array([3300.0, 3000.0, 3600.0])
    data = linked_posts(heights, heavy)
    search = search_of(data)
    local = local_optimum(search, search.evaluate(search.variables.start))[0]
    assert local.weight == approx(weight_with_one_heavy(heights, heavy), rel=1e-4)
    result = optimize(parse_model(data))
    assert result.converged and result.weight == approx(weight_with_one_heavy(heights, 1), rel=1e-4)


@pytest.mark.parametrize("joints_move", [False, True])
def test_held_lengths_are_the_design_s_own_and_have_their_gradients(joints_move):
    data = storeyed_frame(2, 2)
    if joints_move:
        data["shape_variables"] = {"rise": {"min": 6.0, "max": 9.0, "moves": [{"node": "1.2", "axis": "y"}]}}
    problem = search_of(data).problem
    x = problem.variables.start
    analysed = problem.evaluate(x)
    assert analysed.linearised.whole.lengths.ratios.max() > 1.1
    held = problem.with_lengths_of(analysed)
    assert held.evaluate(x).values == approx(analysed.values, rel=1e-9, abs=1e-12)

    x = x + np.random.default_rng(0).uniform(-0.2, 0.2, len(x))
    point, steps = held.evaluate(x), 1e-6 * np.eye(len(x))
    rows = np.flatnonzero(point.values > 0.05)
    differences = np.array([(held.evaluate(x + step).values - held.evaluate(x - step).values) / 2e-6 for step in steps])
    assert point.derivatives.jacobian(rows) == approx(differences.T[rows], rel=1e-4, abs=1e-5)


def test_a_frame_that_is_stopped_between_hops_passes_with_its_own_lengths():
    with pytest.raises(Cancelled) as caught:
        optimize(parse_model(storeyed_frame(2, 3)), progress=lambda state: state.stage != "further start 4")
    assert caught.value.best.analysis.max_utilization == approx(1, abs=5e-3)
    assert not caught.value.best.assessment.failures and not caught.value.best.converged
