"""The stand-in for displacement limits, beside the real analysis and closed forms."""

import numpy as np
import pytest
from pytest import approx

from kingpost import Cancelled, optimize, parse_model
from kingpost.engine.optimization.descent import local_optimum
from kingpost.engine.optimization.effort import Effort
from kingpost.engine.optimization.hopping import Hopping
from kingpost.engine.optimization.resizing import scale_to_boundary
from kingpost.engine.optimization.stiffness_descent import descend_in
from kingpost.engine.optimization.stiffness_model import (
    StiffnessModel,
    displacement_rows,
    is_governed_by_displacements,
    least_sizes,
)
from support.design_problems import design_problem, linked_posts, search_of, storeyed_frame, weight_with_one_heavy
from support.models import gable, table, triangle

TUBE = {"area": 6000.0, "min_area": 100.0, "shape": "tube"}
RECTANGLE = {"width": 100.0, "height": 200.0, "min_width": 20.0, "min_height": 40.0}
TIGHT = {"displacement": [{"nodes": "all", "directions": ["x", "y"], "max": 1e-3}]}


def stand_in(search):
    point = search.evaluate(search.variables.start)
    return StiffnessModel(search.problem, point, search.variables.lower[: search.variables.sizes]), point


def settling_frame():
    data = storeyed_frame(2, 2)
    data["load_cases"]["first"].update(self_weight="-y", settlement={"0.0": {"x": 0.01, "y": -0.02}})
    return {**data, "limits": TIGHT}


MODELS = {
    "gable of tubes": lambda: gable(section=TUBE, limits=TIGHT),
    "gable of rectangles": lambda: gable(section=RECTANGLE, limits=TIGHT),
    "gable with shear": lambda: gable(shear=True, section=RECTANGLE, limits=TIGHT),
    "table of tubes": lambda: table(TUBE, limits=TIGHT),
    "table of rectangles": lambda: table(RECTANGLE, limits=TIGHT),
    "settling frame": settling_frame,
    "grouped tower": lambda: {
        **design_problem(27),
        "limits": {"displacement": [{**TIGHT["displacement"][0], "max": 1e-7}]},
    },
}


@pytest.mark.parametrize("name", MODELS)
def test_it_has_the_displacements_and_gradients_of_its_first_design(name):
    search = search_of(MODELS[name]())
    model, point = stand_in(search)
    rows, design = displacement_rows(search.problem), model.deflected(model.origin)
    assert design.weight == approx(point.weight) and design.values == approx(point.values[rows], rel=1e-9, abs=1e-6)
    real = point.derivatives.jacobian(rows)
    assert model.jacobian(design, np.arange(model.rows)) == approx(real, abs=0.02 * np.abs(real).max())


@pytest.mark.parametrize("name", ["table of tubes", "gable of rectangles", "grouped tower"])
def test_it_is_exact_for_other_sizes_under_their_own_weight(name):
    data = MODELS[name]()
    for case in data["load_cases"].values():
        case["self_weight"] = "-y"
    search = search_of(data)
    model, point = stand_in(search)
    x = point.x + np.random.default_rng(0).uniform(-1.0, 1.0, len(point.x))
    real, design = search.evaluate(x), model.deflected(x)
    rows = displacement_rows(search.problem)
    assert design.weight == approx(real.weight, rel=1e-6)
    assert design.values == approx(real.values[rows], abs=1e-6 * real.worst)
    assert model.jacobian(design, np.arange(model.rows)) == approx(
        real.derivatives.jacobian(rows), abs=1e-5 * real.worst
    )


def test_it_keeps_the_second_order_part_of_a_sway():
    first, second = (search_of({**storeyed_frame(2, 3), "analysis": {"order": order}}) for order in (1, 2))
    for search in (first, second):
        search.variables.start = search.variables.start + 1.0
    (_, linear), (model, point) = stand_in(first), stand_in(second)
    sway = point.values[displacement_rows(second.problem)].max()
    assert sway > 1.02 * linear.values[displacement_rows(first.problem)].max()
    assert model.deflected(model.origin).values.max() == approx(sway)


def test_its_descent_finds_the_lagrange_optimum_of_a_determinate_truss():
    """With a displacement of sum(c / A), the least volume is sum(sqrt(c L))^2 over the limit."""
    limit = {"displacement": [{"nodes": ["c"], "directions": ["y"], "max": 0.5}]}
    data = triangle({"area": 100.0, "min_area": 1.0}, limits=limit)
    steel, lengths, forces = data["materials"]["steel"], np.array([5e3, 5e3, 8e3]), np.array([5e4, 5e4, 4e4])
    volume = np.sqrt(forces**2 / 6e4 * lengths / steel["E"] * lengths).sum() ** 2 / 0.5
    model, point = stand_in(search_of(data))
    assert descend_in(model, point.x).weight == approx(volume * steel["unit_weight"], rel=2e-3)


def test_the_least_sizes_of_a_determinate_truss_are_its_fully_stressed_ones():
    data = triangle({"area": 5000.0, "min_area": 1.0}, limits=TIGHT)
    search, steel = search_of(data), data["materials"]["steel"]
    stressed = [5e4 / steel["allowable_compression"]] * 2 + [4e4 / steel["allowable_tension"]]
    assert np.exp(least_sizes(search, search.evaluate(search.variables.start))) == approx(stressed)


def test_the_least_size_of_a_post_is_what_it_needs_once_its_neighbours_carry_the_push():
    data = linked_posts(np.full(6, 3000.0), heavy=0)
    data["materials"]["steel"].update(allowable_tension=200.0, allowable_compression=200.0)
    for name in ("aA", "bB", "cC", "dD", "eE", "fF"):
        data["sections"][name] = {"area": 5000.0, "min_area": 1.0, "shape": "tube"}
    del data["limits"]
    data["materials"]["link"]["E"] = data["materials"]["steel"]["E"]
    search = search_of(data)
    point = search.evaluate(search.variables.start)
    sharing = scale_to_boundary(search, point)
    assert sharing.worst == approx(1, abs=1e-3)
    assert np.exp(least_sizes(search, point) - sharing.x).max() < 0.25


def test_it_does_not_stand_in_for_slack_bars_or_where_strength_governs():
    data = design_problem(2)
    data["limits"]["displacement"] = [{"nodes": "all", "directions": ["x"], "max": 1e-6}]

    def is_governed():
        search = search_of(data)
        return is_governed_by_displacements(search.problem, search.evaluate(search.variables.start))

    assert is_governed()
    next(member for name, member in data["members"].items() if name.startswith("web"))["acts"] = "tension_only"
    assert not is_governed()
    data = triangle(
        {"area": 100.0, "min_area": 1.0}, limits={"displacement": [{**TIGHT["displacement"][0], "max": 1e3}]}
    )
    assert not is_governed()


@pytest.mark.parametrize("seed", range(2))
def test_its_hops_alone_give_the_sway_to_the_shortest_of_twelve_posts(seed):
    heights = np.random.default_rng(seed).permutation(np.linspace(3000.0, 4100.0, 12))
    search = search_of(linked_posts(heights, heavy=heights.argmax()))
    local = local_optimum(search, search.evaluate(search.variables.start))[0]
    assert local.weight == approx(weight_with_one_heavy(heights, heights.argmax()), rel=1e-3)
    Hopping(search, Effort.of(search.problem), local).for_stiffness()
    assert search.best.weight == approx(weight_with_one_heavy(heights, heights.argmin()), rel=2e-3)


def test_a_run_that_is_stopped_among_its_hops_has_a_design_that_passes():
    calls = []

    def progress(state):
        calls.append(state.stage)
        return calls.count("further start 1") < 12

    with pytest.raises(Cancelled) as caught:
        optimize(parse_model(linked_posts(np.linspace(3000.0, 4100.0, 12), heavy=11)), progress=progress)
    assert caught.value.best.analysis.max_utilization == approx(1, abs=5e-3)
    assert not caught.value.best.assessment.failures
