import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from kingpost import Cancelled, InfeasibleError, InputError, analyze, optimize, parse_model
from kingpost.engine import arrays
from kingpost.engine.analysis.equations import Compatibility
from kingpost.engine.optimization import effort, quadratic
from kingpost.engine.optimization.problem import Problem
from kingpost.engine.optimization.search import Search
from kingpost.engine.optimization.shape import LinearShape
from kingpost.engine.optimization.sqp import sqp
from support.design_problems import design_problem, search_of
from support.gradients import assert_gradients_match
from support.models import STEEL, case, case_data, generated, sized_one_by_one, triangle, truss, two_bars, with_values

FREE = {"area": 100.0, "min_area": 1.0}
THESIS = ["tower_25", "bridge_25", "dome_52"]


def as_if_huge(monkeypatch):
    monkeypatch.setattr(effort.Effort, "of", lambda _: effort.Effort(1, 0, 300, 0, 0, 1e-5))


def rise(node="c", low=500, high=9000):
    return {"rise": {"min": low, "max": high, "moves": [{"node": node, "axis": "y", "factor": 1}]}}


@pytest.mark.parametrize("dense", [True, False])
@pytest.mark.parametrize("curve", ["euler", "johnson", "pedersen", "ec3", "ec9"])
@pytest.mark.parametrize("name", ["tower_25", "bar18_shape"])
def test_sensitivities_match_differences(name, curve, dense, monkeypatch):
    monkeypatch.setattr(arrays, "_DENSE_ENTRIES", 1e9 * dense)
    data = case_data(name)
    material = next(iter(data["materials"].values()))
    material.update(
        yield_strength=material["allowable_tension"] * 1.6, proportional_limit=material["allowable_tension"]
    )
    material["unit_weight"] *= 30
    data["limits"] = {"buckling": {"curve": curve}, "displacement": [{"nodes": "all", "directions": ["y"], "max": 3}]}
    data["load_cases"]["LC1"]["self_weight"] = "-y"
    data["sections"]["g2"] = {"area": 15, "min_area": 1, "inertia": 90}
    data["supports"]["2"] = [[1, 2, 3][: len(data["nodes"]["1"])]]
    model = parse_model(data)
    assert_gradients_match(model)


@pytest.mark.parametrize("name", [*THESIS, "bar10_case1", "bar18_buckling", "bar18_shape", "bar25", "bar72", "bar200"])
def test_auto_reaches_the_reference_weight(name):
    model = case(name)
    result = optimize(model.replace(reference=None))
    assert result.weight == approx(model.data["reference"]["weight"], rel=5e-4)
    assert result.converged
    assert analyze(parse_model(result.model.data)).max_utilization <= 1.000001


@pytest.mark.parametrize("name", THESIS)
def test_slp_beats_the_thesis(name):
    result = optimize(case(name), "slp")
    assert result.weight < case(name).data["reference"]["published_weight"]
    assert result.max_utilization <= 1.000001


@pytest.mark.parametrize("area", [0.1, 3, 35])
def test_auto_escapes_the_ten_bar_trap_from_any_start(area):
    model = case("bar10_case1")
    assert optimize(with_values(model, {name: {"area": area} for name in model.section_ids})).weight < 5061


def test_auto_gives_the_same_answer_every_run():
    assert optimize(case("tower_25")).model.data == optimize(case("tower_25")).model.data


@pytest.mark.parametrize("method", ["auto", "slp", "fsd"])
def test_determinate_truss_ends_fully_stressed(method):
    areas = optimize(parse_model(triangle(FREE)), method).to_dict()["areas"]
    assert areas == approx({"ac": 50000 / 120, "bc": 50000 / 120, "ab": 40000 / 150}, rel=1e-5)


@pytest.mark.parametrize("method", ["auto", "slp"])
@pytest.mark.parametrize(("limits", "best"), [({}, 4000), ({"buckling": {"curve": "euler"}}, 2000)])
def test_two_bars_find_their_known_rise(method, limits, best):
    """The weight goes as L^2 / h under stress, and as L^2.5 / h^0.5 under Euler buckling."""
    result = optimize(parse_model(two_bars(FREE, shape_variables=rise(), limits=limits)), method)
    assert result.shape["rise"] == approx(best, rel=5e-3)


@pytest.mark.parametrize("by_criteria_alone", [False, True])
def test_displacement_limit_gives_the_lagrange_optimum(by_criteria_alone, monkeypatch):
    if by_criteria_alone:
        as_if_huge(monkeypatch)
    data = triangle(FREE, limits={"displacement": [{"nodes": ["c"], "directions": ["y"], "max": 1.0}]})
    total = sum(length * force / math.sqrt(60000) for length, force in ((5000, 50000), (5000, 50000), (8000, 40000)))
    assert optimize(parse_model(data)).weight == approx(STEEL["unit_weight"] * total**2 / 200000, rel=1e-5)


@pytest.mark.parametrize(("buckling", "within"), [(False, 0.005), (True, 0.04)])
def test_optimality_criteria_agree_with_sqp_from_one_start(monkeypatch, buckling, within):
    """Buckling gives a redundant grid many local optima, and the two methods end in different ones."""
    data = sized_one_by_one(generated("grid", 9000.0, 700.0, 4, 30000.0))
    data["limits"]["displacement"] = [{"nodes": "all", "directions": ["z"], "max": 9.0}]
    if not buckling:
        del data["limits"]["buckling"]
    monkeypatch.setattr(effort.Effort, "of", lambda _: effort.Effort(1, 0, 4, 300, 0, 1e-5))
    by_sqp = optimize(parse_model(data))
    as_if_huge(monkeypatch)
    assert optimize(parse_model(data)).weight == approx(by_sqp.weight, rel=within)


def test_joints_that_may_move_never_make_a_huge_truss_heavier(monkeypatch):
    data = design_problem(1, 1000)
    as_if_huge(monkeypatch)
    held = optimize(parse_model({key: value for key, value in data.items() if key != "shape_variables"}))
    assert data["shape_variables"] and optimize(parse_model(data)).weight < 1.005 * held.weight


def test_a_descent_prefers_a_design_that_passes_to_a_light_one_that_is_dear_to_mend():
    """Most of the sag is that of a tie which cannot grow, so to mend 9% of it takes far more than 9% of the weight."""
    data = triangle({"area": 100.0, "min_area": 1.0})
    data["materials"]["steel"].update(allowable_tension=1e6, allowable_compression=1e6)
    data["sections"]["ab"] = {"area": 10.0}
    of_tie, of_rafters = (force**2 / 6e4 * length / 200000 for force, length in ((4e4, 8e3), (5e4, 1e4)))
    limit = of_tie / 10.0 + of_rafters / 200.0
    data["limits"] = {"displacement": [{"nodes": ["c"], "directions": ["y"], "max": limit}]}
    search = search_of(data)
    start = search.evaluate(search.variables.start)
    end, _ = sqp(search, start, iterations=3)
    assert 1 < start.worst < 1.1 and np.exp(end.x) == approx(200.0, rel=0.02)


@pytest.mark.parametrize("method", ["auto", "slp"])
def test_joints_neither_merge_nor_pass(method):
    """The load would be carried by nothing if its joint could reach the support."""
    nodes = {"a": (0, 0), "b": (10, 0), "c": (0, 1000)}
    data = truss(
        nodes, ["ac", "bc"], {"a": "xy", "b": "xy"}, {"c": {"fy": 1000}}, FREE, shape_variables=rise("c", -900, 1000)
    )
    assert optimize(parse_model(data), method).shape["rise"] == approx(50, rel=0.02)


def test_section_without_bounds_stays_as_it_is():
    data = triangle(FREE)
    data["sections"]["ab"] = {"area": 999}
    assert optimize(parse_model(data)).model.data["sections"]["ab"] == {"area": 999}


@pytest.mark.parametrize("method", ["auto", "slp", "fsd"])
def test_impossible_limit_is_named(method):
    data = triangle(FREE)
    data["sections"]["ab"]["max_area"] = 200
    with pytest.raises(InfeasibleError, match=r"tension of member 'ab' in case 'LC1' is at 1\.333"):
        optimize(parse_model(data), method)


def test_feasible_only_after_a_change_of_shape():
    result = optimize(parse_model(two_bars({**FREE, "max_area": 280}, shape_variables=rise())))
    assert result.shape["rise"] == approx(4000 / math.sqrt((280 * 120 / 30000) ** 2 - 1), rel=1e-4)


def test_cancelled_run_offers_its_best_design():
    with pytest.raises(Cancelled) as caught:
        optimize(case("bridge_25"), progress=lambda state: state.objective is None)
    assert caught.value.best.max_utilization <= 1.000001 and not caught.value.best.converged


def test_every_factorisation_is_counted(monkeypatch):
    calls, original = [], Compatibility.solver
    monkeypatch.setattr(Compatibility, "solver", lambda *a, **k: calls.append(1) or original(*a, **k))
    assert optimize(case("bar25")).analyses == len(calls)


def test_pointless_jobs_are_refused():
    with pytest.raises(InputError, match="nothing to optimise"):
        optimize(parse_model(triangle()))
    with pytest.raises(InputError, match="did you mean 'slp'"):
        optimize(parse_model(triangle(FREE)), "slpp")
    with pytest.raises(InputError, match="both move node 'c'"):
        optimize(parse_model(triangle(FREE, shape_variables={**rise(), "again": rise()["rise"]})))


@pytest.mark.parametrize("seed", range(4))
def test_auto_is_no_worse_than_the_other_methods_on_other_loads(seed):
    random = np.random.default_rng(seed)
    data = case_data(THESIS[seed % 3])
    for load_case in data["load_cases"].values():
        for load in load_case["nodal"].values():
            load.update({key: value * random.uniform(0.5, 1.2) for key, value in load.items()})
    model = parse_model(data)
    assert optimize(model).weight <= optimize(model, "slp").weight * 1.0001


@pytest.mark.parametrize("seed", range(8))
def test_quadratic_programme_agrees_with_slsqp(seed, monkeypatch):
    if seed % 2:  # a wrong answer from nnls is noticed, and made good
        monkeypatch.setattr(quadratic, "nnls", lambda matrix, *_, **__: (np.zeros(matrix.shape[1]), 0.0))
    random = np.random.default_rng(seed)
    root, gradient = random.normal(size=(9, 6)), random.normal(size=6) * 5
    hessian, rows, room = root.T @ root, np.tile(random.normal(size=(15, 6)), (2, 1)), np.tile(random.random(15), 2)
    programme = quadratic.Programme(hessian, gradient, rows, np.append(room, np.full(12, 0.3)))
    step, multipliers = quadratic.least_quadratic(programme, np.zeros(42))
    limits = {"type": "ineq", "fun": lambda d: np.concatenate([room[:15] - rows[:15] @ d, 0.3 - d, 0.3 + d])}
    other = minimize(
        lambda d: gradient @ d + d @ hessian @ d / 2,
        np.zeros(6),
        constraints=limits,
        tol=1e-12,
    )
    assert step == approx(other.x, abs=3e-4)
    assert gradient + hessian @ step + multipliers @ np.vstack([rows, np.eye(6), -np.eye(6)]) == approx(0, abs=1e-9)


def test_sqp_meets_a_limit_that_costs_a_great_deal():
    """The fixed tie takes all but 1% of the sag, so 1% less sag would need far more than 20% more weight."""
    sag = 2 * 50000 * (5 / 6) * 5000 / 200000  # of the rafters, times their area
    data = triangle(FREE, limits={"displacement": [{"nodes": ["c"], "directions": ["y"], "max": 1.01}]})
    data["sections"]["ab"] = {"area": 40000 * (2 / 3) * 8000 / 200000}
    model = parse_model(data)
    search = Search(Problem(model, LinearShape.of(model)))
    point, converged = sqp(search, search.evaluate(search.variables.start))
    assert converged and np.exp(point.x) == approx([sag / 0.01] * 2, rel=1e-4)
