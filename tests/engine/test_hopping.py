"""Frames have many local optima, and the search among them holds the buckling lengths."""

import numpy as np
import pytest
from pytest import approx

from kingpost import Cancelled, optimize, parse_model
from kingpost.engine.optimization.descent import local_optimum
from kingpost.engine.optimization.resizing import scale_to_boundary
from kingpost.engine.optimization.sqp import sqp
from kingpost.engine.optimization.upsets import Upsets
from support.design_problems import design_problem, linked_posts, search_of, storeyed_frame, weight_with_one_heavy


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


def test_a_mirror_gives_one_half_the_widths_and_heights_of_the_other():
    rectangle = {"width": 0.1, "height": 0.3, "min_width": 0.03, "min_height": 0.05}
    search = search_of(storeyed_frame(3, 2, rectangle))
    problem, model = search.problem, search.problem.model
    x = search.variables.start + np.random.default_rng(0).uniform(-0.5, 0.5, search.variables.count)
    middles = model.coordinates[model.ends].mean(axis=1)
    images = [np.flatnonzero(np.isclose(middles, [18.0 - across, up]).all(axis=1))[0] for across, up in middles]
    before, after = x[problem.sizing.owners], Upsets(problem).mirror()(x)[problem.sizing.owners]
    assert after == approx(after[:, images])
    halves = middles[:, 0] <= 9.0, middles[:, 0] >= 9.0
    assert sum(np.allclose(after[:, half], before[:, half]) for half in halves) == 1


def test_a_mirror_keeps_a_size_whose_image_is_fixed_or_of_another_kind():
    data = storeyed_frame(1, 2)
    sections = {name: member["section"] for name, member in data["members"].items()}
    data["sections"][sections["column 0.0-0.1"]] = {"area": 0.01, "shape": "tube"}
    data["sections"][sections["column 0.1-0.2"]] = {"width": 0.1, "height": 0.3, "min_width": 0.03}
    search = search_of(data)
    upsets, x = Upsets(search.problem), np.arange(search.variables.count, dtype=float)
    for _ in range(6):
        assert upsets.mirror()(x) == approx(x)


def test_a_descent_among_changing_buckling_modes_ends_by_itself_and_near_its_limits():
    search = search_of(design_problem(213))
    start = scale_to_boundary(search, search.evaluate(search.variables.start))
    end, _ = sqp(search, start, iterations=2000, tolerance=1e-6)
    assert search.designs < 400 and end.worst < 1.001 and end.weight < 0.8 * start.weight


def test_where_held_lengths_mislead_the_hops_find_the_modes():
    """Buckling governs this slender space frame. Hops with held lengths alone end above a plain descent."""
    data = design_problem(134)
    search = search_of(data)
    start = scale_to_boundary(search, search.evaluate(search.variables.start))
    by_modes_alone = local_optimum(search, start, by_criteria=False, tolerance=1e-5)[0]
    with pytest.raises(Cancelled) as caught:
        optimize(parse_model(data), progress=lambda state: state.stage != "further start 3")
    assert caught.value.best.weight < 1.005 * by_modes_alone.weight


def test_a_frame_that_is_stopped_between_hops_passes_with_its_own_lengths():
    with pytest.raises(Cancelled) as caught:
        optimize(parse_model(storeyed_frame(2, 3)), progress=lambda state: state.stage != "further start 4")
    assert caught.value.best.analysis.max_utilization == approx(1, abs=5e-3)
    assert not caught.value.best.assessment.failures and not caught.value.best.converged
