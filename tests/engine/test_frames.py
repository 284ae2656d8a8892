import numpy as np
import pytest
from pytest import approx

from kingpost import InputError, MechanismError, analyze, optimize, parse_model
from kingpost.engine.model.section_table import AREA, MODULUS_Z
from support.gradients import assert_gradients_match
from support.models import frame, gable, span, triangle

L, W, EI, GAS = 4000, 10, 200000 * 100 * 200**3 / 12, 8000 * 5 / 6 * 100 * 200
SIZED = {
    "width": 100.0,
    "height": 200.0,
    "min_width": 40.0,
    "max_width": 300.0,
    "min_height": 20.0,
    "max_height": 900.0,
}


def beam(data):
    return analyze(parse_model(data)).to_dict()["cases"]["LC1"]


@pytest.mark.parametrize(
    ("supports", "sagging", "hogging", "middle"),
    [
        (("xy", "y"), 1 / 8, 0, 5 / 384),
        (("fixed", "fixed"), 1 / 24, 1 / 12, 1 / 384),
        (("fixed", "y"), 9 / 128, 1 / 8, 1 / 192),
        (("fixed", ""), 0, 1 / 2, 17 / 384),
    ],
)
def test_single_spans_against_closed_forms(supports, sagging, hogging, middle):
    result = beam(span(*supports))
    own = result["beams"]["ab"]
    assert (own["max_moment"], own["min_moment"]) == approx((sagging * W * L**2, -hogging * W * L**2), abs=1e-3)
    assert own["deflection"][10] == approx(-middle * W * L**4 / EI)
    assert own["shear"][0] == approx(result["reactions"]["a"][1]) and result["reactions"]["a"][2] == approx(
        hogging * W * L**2, abs=1e-3
    )
    assert result["utilization"]["ab"] == approx(max(sagging, hogging) * W * L**2 / (100 * 200**2 / 6) / 120)


def test_shear_deformation_is_optional():
    data = span("fixed", "")
    data["materials"]["steel"]["G"] = 8000
    assert beam(data)["displacements"]["b"] == approx([0, -W * L**4 / 8 / EI - W * L**2 / 2 / GAS, -W * L**3 / 6 / EI])
    assert beam(data)["beams"]["ab"]["deflection"][10] == approx(-17 * W * L**4 / 384 / EI - 3 * W * L**2 / 8 / GAS)
    assert beam({**data, "shear_deformation": False})["displacements"]["b"][1] == approx(-W * L**4 / 8 / EI)


def test_column_under_its_own_weight_and_a_moment():
    data = frame({"a": (0, 0), "b": (0, L)}, ["ab"], {"a": "fixed"}, {"b": {"mz": 1e6}})
    data["load_cases"]["LC1"]["self_weight"] = "-y"
    result, weight = beam(data), 7.7e-5 * 20000 * L
    assert result["displacements"]["b"] == approx([-1e6 * L**2 / 2 / EI, -weight * L / 2 / 4e9, 1e6 * L / EI])
    assert result["beams"]["ab"]["axial"][::10] == approx([-weight, -weight / 2, 0], abs=1e-8)


def test_beams_released_at_every_joint_are_a_truss():
    data = triangle()
    for member in data["members"].values():
        member.update(kind="beam", releases=["start", "end"])
    assert beam(data)["axial_forces"] == approx({"ac": -50000, "bc": -50000, "ab": 40000})
    data["load_cases"]["LC1"]["nodal"]["c"]["mz"] = 1
    with pytest.raises(InputError, match="node 'c' carries a moment"):
        beam(data)


def test_frame_that_is_a_mechanism_is_refused():
    data = span("fixed", "")
    data["members"]["ab"]["releases"] = ["start"]
    for mechanism in (data, span("xy", "")):
        with pytest.raises(MechanismError, match="'b' along y"):
            beam(mechanism)


def test_unchecked_bending_and_spans_are_warned_of():
    limit = {"nodes": "all", "directions": ["y"], "max": 1.0}
    data = span("xy", "y", {"area": 2e4, "inertia": EI / 2e5}, limits={"displacement": [limit]})
    warnings = " ".join(analyze(parse_model(data)).warnings)
    assert "BENDING stress is not checked" in warnings and "between its nodes" in warnings
    limit["spans"] = True
    assert analyze(parse_model(data)).max_utilization == approx(5 * W * L**4 / 384 / EI)


def test_frame_gradients_match_differences():
    data = gable(True, SIZED)
    data["sections"].update(
        bd={"area": 500.0, "min_area": 10.0}, de={"area": 4000.0, "min_area": 10.0, "shape": "tube"}
    )
    data["limits"] = {
        "buckling": {"curve": "ec3"},
        "displacement": [{"nodes": "all", "directions": ["x", "y"], "max": 9, "spans": True}],
    }
    data["shape_variables"] = {"rise": {"min": 4500, "max": 7000, "moves": [{"node": "c", "axis": "y"}]}}
    model = parse_model(data)
    assert_gradients_match(model)


@pytest.mark.parametrize("method", ["auto", "slp"])
def test_rectangle_ends_as_narrow_and_as_deep_as_its_limit_needs(method):
    section = optimize(parse_model(span("fixed", "y", SIZED)), method).model.data["sections"]["ab"]
    assert (section["width"], section["height"]) == approx((40, (6 * W * L**2 / 8 / 120 / 40) ** 0.5), rel=1e-4)
    stiff = span("fixed", "", SIZED, limits={"displacement": [{"nodes": ["b"], "directions": ["y"], "max": 5}]})
    assert optimize(parse_model(stiff), method).model.data["sections"]["ab"]["height"] == approx(
        (12 * W * L**4 / 8 / 2e5 / 5 / 40) ** (1 / 3), rel=1e-4
    )


def test_optimised_frame_meets_its_stress_limit_everywhere():
    result = optimize(parse_model(gable(section=SIZED)))
    along, sections = result.analysis.diagrams, result.model.member_sections
    bending = np.abs(along["moment"]) / sections.get(MODULUS_Z)[:, None]
    assert (bending - along["axial"] / sections.get(AREA)[:, None]).max() == approx(120, rel=2e-3)
    assert result.converged and result.max_utilization <= 1.000001


def test_strut_ends_square_in_few_steps():
    """Its weaker axis changes just at the optimum."""
    data = frame({"a": (0, 0), "b": (L, 0)}, ["ab"], {"a": "xy", "b": "y"}, {"b": {"fx": -1e5}}, SIZED)
    result = optimize(parse_model({**data, "limits": {"buckling": {"curve": "euler"}}}))
    section, side = result.model.data["sections"]["ab"], (12 * 1e5 * L**2 / np.pi**2 / 200000) ** 0.25
    assert (section["width"], section["height"]) == approx((side, side), rel=1e-6)
    assert result.converged and result.analyses < 60
