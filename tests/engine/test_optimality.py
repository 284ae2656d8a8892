"""What the continuous optimisers may claim: an optimum, or that there is no feasible design."""

import numpy as np
import pytest
from pytest import approx

from kingpost import Cancelled, optimize, parse_model
from kingpost.engine.optimization import quadratic
from kingpost.engine.optimization.optimality import is_optimal
from kingpost.engine.optimization.sqp import sqp
from support.design_problems import design_problem, pratt_roof, search_of
from support.models import case, triangle, two_bars

FREE = {"area": 100.0, "min_area": 1.0}


def test_only_the_lagrange_optimum_passes_the_test():
    """Under one limit on a sag the best areas go as the forces, and its multiplier in log weight is 1."""
    search = search_of(triangle(FREE, limits={"displacement": [{"nodes": ["c"], "directions": ["y"], "max": 1.0}]}))
    for areas, expected in (([5, 5, 4], True), ([5, 5, 5], False)):
        x = np.log(1000.0 * np.array(areas))
        point = search.evaluate(x + np.log(search.evaluate(x).worst))
        multipliers = np.where(point.values == point.worst, 1.0, 0.0)
        assert point.worst == approx(1) and is_optimal(search.variables, point, multipliers) == expected


@pytest.mark.parametrize(("method", "expected"), [("auto", True), ("slp", True), ("fsd", False)])
def test_a_fully_stressed_design_is_not_called_converged(method, expected):
    assert optimize(case("bar25"), method).converged == expected


@pytest.mark.parametrize("method", ["auto", "slp", "fsd"])
def test_no_method_gives_up_before_a_descent_from_the_strongest_design(method):
    """Each bar carries 30 kN x length / rise, so the largest area needs a rise of 7.93 m."""
    rise = {"rise": {"min": 500, "max": 9000, "moves": [{"node": "c", "axis": "y"}]}}
    result = optimize(parse_model(two_bars({**FREE, "max_area": 280}, shape_variables=rise)), method)
    assert result.shape["rise"] == approx(4000 / np.sqrt((280 * 120 / 30000) ** 2 - 1), rel=1e-3)


def test_a_roof_of_many_variables_is_lighter_than_with_its_heights_linked():
    """Whatever one variable for all the heights can do, 159 variables can do too."""
    data = pratt_roof(36)
    free = optimize(parse_model(data))
    moves = [{"node": node, "axis": "y", "factor": y} for node, (_, y) in data["nodes"].items() if y]
    data["shape_variables"] = {"scale": {"min": 1.1, "max": 4.0, "moves": moves}}
    assert free.converged and free.weight < 0.95 * optimize(parse_model(data), "slp").weight


@pytest.mark.parametrize("area", [1e-8, 50.0])
def test_a_descent_does_not_depend_on_a_bad_start_or_wide_bounds(area):
    weights = []
    for first in (3e-3, area):
        data = design_problem(0)
        data["sections"] = {name: {"area": first, "min_area": 1e-8, "shape": "tube"} for name in data["sections"]}
        search = search_of(data)
        point, converged = sqp(search, search.evaluate(search.variables.start))
        assert converged
        weights.append(point.weight)
    assert weights[1] == approx(weights[0], rel=1e-3)


def test_a_run_has_a_design_after_a_few_analyses():
    data = pratt_roof(36, load=20.0)
    with pytest.raises(Cancelled) as caught:
        optimize(parse_model(data), progress=lambda state: state.objective is None)
    assert caught.value.best.history[0][0] <= 6


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("by_interior_points", [False, True])
def test_a_large_quadratic_programme_meets_its_optimality_conditions(seed, by_interior_points, monkeypatch):
    monkeypatch.setattr(quadratic, "_NEWTON_STEPS", 0 if by_interior_points else 1000)
    random = np.random.default_rng(seed)
    root, rows = random.normal(size=(150, 120)) / 12, np.tile(random.normal(size=(130, 120)), (2, 1))
    room = np.concatenate([np.tile(random.random(130), 2), np.full(240, 0.1)])
    programme = quadratic.Programme(root.T @ root, random.normal(size=120), rows, room)
    step, multipliers = quadratic.least_quadratic(programme, np.zeros(len(room)))
    pushes = multipliers @ np.vstack([rows, np.eye(120), -np.eye(120)])
    assert programme.gradient + programme.hessian @ step + pushes == approx(0, abs=1e-4)
    slack = room - programme.used(step)
    assert slack.min() > -1e-4 and multipliers.min() >= 0 and np.abs(slack * multipliers).max() < 1e-4
