import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from kingpost import Cancelled, InfeasibleError, InputError, check_stability, layout, optimize, parse_model
from kingpost.engine.layout import plastic
from kingpost.engine.layout.chains import Lattice
from kingpost.engine.layout.density_problem import DensityProblem
from kingpost.engine.layout.ground import Ground, pairs_within
from kingpost.engine.layout.region import Region
from kingpost.engine.layout.sizing import Sizer
from support.models import case, case_data, generated, ground, triangle, truss


def assert_sound(data):
    """Rank, chains and limits, by dense algebra that shares nothing with the engine. Euler's curve, solid rods."""
    index = {name: number for number, name in enumerate(data["nodes"])}
    points = np.array(list(data["nodes"].values()), float)
    members = list(data["members"].values())
    matrix, lengths = np.zeros((len(members), *points.shape)), np.zeros(len(members))
    for row, member in enumerate(members):
        first, second = (index[node] for node in member["nodes"])
        lengths[row] = math.dist(points[first], points[second])
        matrix[row, second] = (points[second] - points[first]) / lengths[row]
        matrix[row, first] = -matrix[row, second]
    free = np.array(
        [[axis not in data["supports"].get(node, ()) for axis in "xyz"[: points.shape[1]]] for node in index]
    )
    assert np.linalg.matrix_rank(matrix[:, free], 1e-7) == free.sum()
    sections = [data["sections"][member["section"]] for member in members]
    material = next(iter(data["materials"].values()))
    areas = np.array([section["area"] for section in sections])
    assert all(section["min_area"] <= section["area"] <= section.get("max_area", np.inf) for section in sections)
    stiffness = material["E"] * areas / lengths
    for load_case in data["load_cases"].values():
        loads = np.array(
            [
                [load_case["nodal"].get(node, {}).get("f" + axis, 0.0) for axis in "xyz"[: points.shape[1]]]
                for node in index
            ]
        )
        moved = np.linalg.solve(matrix[:, free].T * stiffness @ matrix[:, free], loads[free])
        forces = stiffness * (matrix[:, free] @ moved)
        crushing = np.minimum(
            material["allowable_compression"] * areas, np.pi * material["E"] * areas**2 / 4 / lengths**2
        )
        assert (forces <= material["allowable_tension"] * areas * 1.000001).all() and (
            -forces <= crushing * 1.000001
        ).all()
        assert all(np.abs(moved).max() <= limit["max"] * 1.000001 for limit in data["limits"].get("displacement", ()))


@pytest.mark.parametrize("name", ["ground_2x2", "ground_4x3", "ground_4x4"])
def test_stable_reaches_the_reference_mass_on_the_ground_structures_own_lines(name):
    model = case(name)
    result = layout(model.replace(reference=None))
    assert result.lower_bound_weight < result.weight and result.mass_kg <= 1.02 * model.data["reference"]["mass_kg"]
    assert_sound(result.model.data)
    assert all(model.data["nodes"][node] == point for node, point in result.model.data["nodes"].items())
    spans = np.abs(np.diff(result.model.coordinates[result.model.ends], axis=1))[:, 0]
    assert ((spans.min(axis=1) == 0) | (spans[:, 0] == spans[:, 1])).all()


@pytest.mark.parametrize("seed", range(10))
def test_stable_is_sound_or_says_that_it_found_nothing(seed):
    random = np.random.default_rng(seed)
    cells = (3, 2) if seed % 2 else (1, 1, 2)
    axes, nodes = "xyz"[: len(cells)], list(random.permutation(list(ground(cells, {}, {})["nodes"])))
    supports = {str(nodes.pop()): axes if random.random() < 0.75 else axes[-1] for _ in range(len(cells) + 1)}
    cases = {
        f"LC{number}": {
            "nodal": {
                str(node): {f"f{axis}": random.normal(0, 2e4) for axis in axes} for node in nodes[number : number + 2]
            }
        }
        for number in range(1 + seed % 3 // 2)
    }
    data = ground(cells, supports, {}, load_cases=cases)
    if seed % 4 < 2:
        data["limits"]["displacement"] = [{"nodes": "all", "directions": list(axes), "max": 1.0}]
    try:
        result = layout(parse_model(data))
    except InfeasibleError:  # then not even every candidate at its largest will do
        pairs, names = pairs_within(parse_model(data).coordinates, 1100), list(data["nodes"])
        members = {
            str(n): {"nodes": [names[a], names[b]], "section": "rod", "material": "steel"}
            for n, (a, b) in enumerate(pairs)
        }
        with pytest.raises(AssertionError):
            assert_sound({**data, "members": members})
    else:
        assert_sound(result.model.data)
        loaded = {node for entry in cases.values() for node in entry["nodal"]}
        assert loaded <= set(result.model.node_ids) and result.weight >= result.lower_bound_weight


@pytest.mark.parametrize("method", ["stable", "plastic", "density"])
def test_tiny_load_still_gets_a_structure(method):
    data = case_data("ground_2x2")
    data["load_cases"]["LC1"]["nodal"]["8"]["fy"] = -1e-9
    result = layout(parse_model(data), method)
    assert "8" in result.model.node_ids and (result.stable or method != "stable")


def test_self_weight_inclined_roller_and_another_curve():
    data = ground((3, 1), {"00": "xy", "30": [[1, 2]]}, {"11": {"fy": -3e4}}, limits={"buckling": {"curve": "ec3"}})
    data["load_cases"]["LC1"]["self_weight"] = "-y"
    result = layout(parse_model(data))
    assert result.stable and result.max_utilization == approx(1, abs=1e-5)


def test_no_stable_layout_on_one_pin():
    model = parse_model(ground((2, 2), {"10": "xy"}, {"12": {"fy": -1000}}))
    with pytest.raises(InfeasibleError, match="no stable layout"):
        layout(model)
    with pytest.raises(InputError, match="nothing to carry"):
        layout(model.replace(load_cases={"LC1": {"nodal": {"10": {"fy": 1}}}}))
    with pytest.raises(Cancelled):
        layout(model, progress=lambda _: False)


def test_command_then_optimize_shapes_the_layout(kingpost):
    _, result, _ = kingpost("layout", case_data("ground_2x2"), "-o", "out.json", "--json")
    assert result["stable"] and result["volume"] > result["lower_bound_volume"]
    assert optimize(parse_model(json.loads(Path("out.json").read_text()))).weight < 0.99 * result["weight"]
    _, output, messages = kingpost("layout", case_data("ground_2x2"), "-o", "out.json", "--method", "plastic")
    assert "A MECHANISM" in output and "must be braced" in messages


def test_density_gives_the_thesis_inverted_y_and_is_stable_with_compliance_limits():
    free = layout(case("ground_2x2"), "density", compliance=False)
    assert (
        sorted(free.model.areas()) == approx([600, 714, 714], abs=0.5)
        and not free.stable
        and "MECHANISM" in free.warnings[0]
    )
    for name in ("ground_2x2", "ground_4x3"):
        assert_sound(layout(case(name), "density").model.data)


@pytest.mark.parametrize("cells", [(3, 2), (1, 1, 2)])
def test_density_gradients_match_differences(cells):
    nodes = list(ground(cells, {}, {})["nodes"])
    data = ground(
        cells, dict.fromkeys(nodes[:: 3 if len(cells) == 3 else 2][:3], "xyz"), {nodes[-1]: {"fx": 9e3, "fy": -4e4}}
    )
    base = Ground.of(parse_model(data))
    problem = DensityProblem(Lattice(base), Sizer(base, 500, 0), 500, 0.2)
    x = np.random.default_rng(1).uniform(0.05, 0.3, 2 * problem.count)
    for function in (
        lambda x: problem.mass(x, 3),
        problem.grey,
        problem.loose_ends,
        lambda x: problem.compliances(x)[1],
        lambda x: problem.member_limits(x, 2.5),
    ):
        differences = np.array(
            [(function(x + step).values - function(x - step).values) / 2e-6 for step in 1e-6 * np.eye(len(x))]
        ).T
        assert (
            np.abs(function(x).gradients - differences).max(axis=1) <= 1e-4 * np.abs(differences).max(axis=1) + 1e-9
        ).all()


def test_plastic_gives_the_michell_volume():
    result = layout(case("michell_20x10"), "plastic")
    assert result.volume == approx(70.74726, rel=1e-6) and result.candidates == 16290
    simpler = layout(case("michell_20x10"), "plastic", joint_cost=2.0)
    assert len(simpler.model.member_ids) < len(result.model.member_ids) / 2 and simpler.lower_bound_volume == approx(
        result.volume
    )


def test_unequal_stress_limits_against_the_closed_form():
    """A load P at a distance d from a wall needs a volume of P d (1 / tension + 1 / compression) at 45 degrees."""
    data = ground((1, 2), dict.fromkeys(("00", "02"), "xy"), {"11": {"fy": -1000}})
    assert layout(parse_model(data), "plastic").volume == approx(1000 * 625 * (1 / 150 + 1 / 120))


def test_member_adding_equals_the_whole_programme_with_several_cases(monkeypatch):
    cases = {"down": {"nodal": {"82": {"fy": -900}}, "self_weight": "-y"}, "side": {"nodal": {"44": {"fx": 1500}}}}
    model = parse_model(
        ground((8, 4), {"00": "xy", "04": "xy"}, {}, 6250.0, load_cases=cases, layout={"candidates": "all_pairs"})
    )
    whole = layout(model, "plastic").lower_bound_volume
    monkeypatch.setattr(plastic, "_ALL_AT_ONCE", 0)
    assert layout(model, "plastic").lower_bound_volume == approx(whole, rel=1e-5)


def test_candidates_keep_out_of_a_hole_but_may_run_along_it():
    loops = [np.array([(0, 0), (4, 0), (4, 4), (0, 4)]), np.array([(1, 1), (3, 1), (3, 3), (1, 3)])]
    region = Region(
        np.concatenate([np.stack([loop, np.roll(loop, 1, 0)], axis=1) for loop in loops]).astype(float), 1e-6
    )
    points, _ = region.grid(1.0, np.zeros((0, 2)))
    assert len(points) == 24
    starts, ends = np.array(
        [[(0, 1), (4, 1)], [(0, 0), (4, 4)], [(0, 2), (2, 0)], [(1, 2), (2, 1)], [(0, 0), (4, 0)]], float
    ).transpose(1, 0, 2)
    assert region.holds(starts, ends).tolist() == [True, False, True, False, True]


def counts(data):
    result = check_stability(parse_model(data))
    return [tuple(vars(part).values()) for part in (result.overall, result.internal, result.external)]


def test_determinacy():
    assert counts(triangle()) == [(0, 0)] * 3
    assert counts({**triangle(), "supports": {"a": ["x", "y"], "b": ["x", "y"]}}) == [(0, 1), (0, 0), (0, 1)]
    assert counts({**triangle(), "supports": dict.fromkeys("abc", ["y"])}) == [(1, 1), (0, 0), (1, 1)]  # noqa: RUF024
    assert counts(generated("tower", bays=3)) == [(0, 3), (4, 1), (0, 6)]  # unheld, each foot swings on its two bars


def test_counting_bars_does_not_show_stability(kingpost):
    """Two bays with the right number of bars: one has both diagonals, the other none."""
    nodes = {name: (1000 * (n % 3), 1000 * (n // 3)) for n, name in enumerate("abcdef")}
    data = truss(nodes, ["ab", "bc", "de", "ef", "ad", "be", "cf", "ae", "bd"], {"a": "xy", "c": "y"}, {})
    _, result, _ = kingpost("stability", data, "--json")
    assert (result["stable"], result["mechanisms"], result["self_stress_states"]) == (False, 1, 1)
    state = result["self_stresses"][0]
    assert set(state) == {"ab", "de", "ad", "be", "ae", "bd"} and state["ab"] / state["ae"] == approx(-(0.5**0.5))
    assert "Overall: unstable" in kingpost("stability", data)[1]
