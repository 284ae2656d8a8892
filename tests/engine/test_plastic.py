import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import kingpost as engine
from kingpost import (
    InfeasibleError,
    InputError,
    MechanismError,
    collapse,
    design_for_collapse,
    design_for_shakedown,
    parse_model,
    shakedown,
)
from kingpost.engine.sections.inertia_law import InertiaLaw
from support.models import ROOT, case_data, frame, gable, span

MP, L = 1e8, 4000
STRONG = {"plastic_moment": MP, "area": 1e4, "inertia": 1e8}


@pytest.mark.parametrize(
    "name", sorted(path.stem for kind in ("collapse", "shakedown") for path in ROOT.glob(f"tests/cases/{kind}_*"))
)
def test_reference_cases(name, kingpost):
    data, command = case_data(name), name.split("_")[0]
    reference = data.pop("reference")
    _, result, _ = kingpost(command, data, "--json", *(["--design", "-o", "out.json"] if "design" in name else []))
    for key, within in (
        ("load_factor", 5e-4),
        ("incremental_factor", 5e-4),
        ("alternating_factor", 5e-4),
        ("weight_function", 2e-3),
        ("plastic_moments", 1e-2),
    ):
        assert key not in reference or result[key] == approx(reference[key], rel=within)
    assert result["upper_bound"] == approx(result["lower_bound"], rel=1e-7)
    if "design" in name:
        assert getattr(engine, command)(parse_model(json.loads(Path("out.json").read_text()))).load_factor == approx(
            1, abs=1e-6
        )
    assert "Load factor" in kingpost(command, data)[1]
    assert kingpost("report", data, "-o", "r.html")[0] == 0 and f"The {command} load factor" in Path(
        "r.html"
    ).read_text("utf-8")


def test_propped_cantilever_drawn_as_one_line():
    result = collapse(parse_model(span("fixed", "y", {"plastic_moment": MP}, load=-1.0))).to_dict()
    assert result["load_factor"] == approx((6 + 4 * math.sqrt(2)) * MP / L**2, rel=1e-7)
    assert [hinge["position"] for hinge in result["hinges"]] == approx([0, (2 - math.sqrt(2)) * L], abs=0.5)
    assert [hinge["moment"] for hinge in result["hinges"]] == [-MP, MP] and result["hinges"][1]["rotation"] == approx(1)


def test_mechanism_does_as_much_work_as_its_hinges():
    data = case_data("collapse_storeys")
    state = collapse(parse_model(data)).to_dict()["cases"]["LC1"]
    work = sum(
        np.dot(state["mechanism"][node], (load.get("fx", 0), load.get("fy", 0)))
        for node, load in data["load_cases"]["LC1"]["nodal"].items()
    )
    assert sum(hinge["moment"] * hinge["rotation"] for hinge in state["hinges"]) == approx(state["load_factor"] * work)


def test_bounds_agree_with_distributed_loads_releases_and_a_tie():
    result = collapse(parse_model(gable())).to_dict()
    assert all(state["upper_bound"] == approx(state["lower_bound"], rel=1e-6) for state in result["cases"].values())
    assert result["load_factor"] == min(state["load_factor"] for state in result["cases"].values())


def test_bar_yields_with_the_beam_that_it_holds():
    data = frame(
        {"a": (0, 0), "b": (L, 0), "c": (L, 900)}, ["ab", "bc"], {"a": "fixed", "c": "xy"}, {"b": {"fy": -1}}, STRONG
    )
    data["members"]["bc"]["kind"], data["sections"]["bc"] = "bar", {"area": 100}
    state = collapse(parse_model(data)).to_dict()["cases"]["LC1"]
    assert state["load_factor"] == approx(MP / L + 24000) and state["yielding_bars"][0]["member"] == "bc"


def test_no_collapse_and_no_structure_are_said_so():
    column = frame({"a": (0, 0), "b": (0, L)}, ["ab"], {"a": "fixed"}, {"b": {"fy": -1e6}}, STRONG)
    for job in (collapse, design_for_collapse):
        with pytest.raises(InputError, match="cannot collapse"):
            job(parse_model(column))
    with pytest.raises(MechanismError):
        collapse(parse_model(span("xy", "", STRONG)))
    column["load_cases"]["LC1"]["nodal"]["b"]["fx"] = MP / L
    assert "too large to ignore in member 'ab' (42%)" in collapse(parse_model(column)).warnings[0]


def test_design_for_several_cases_at_once():
    data = case_data("collapse_design_portal")
    data["load_cases"] = {"down": {"nodal": {"3": {"fy": -150}}}, "wind": {"nodal": {"4": {"fx": 120}}}}
    both = design_for_collapse(parse_model(data))
    alone = [
        design_for_collapse(parse_model({**data, "load_cases": {name: loads}})).details
        for name, loads in data["load_cases"].items()
    ]
    assert min(state["load_factor"] for state in both.details["cases"].values()) == approx(1)
    assert both.details["weight_function"] >= max(design["weight_function"] for design in alone)


def test_one_multiplier_keeps_the_pattern():
    data = case_data("collapse_storeys")
    result = design_for_collapse(parse_model(data), one_parameter=True)
    assert result.details["plastic_moments"] == approx(
        {name: entry["plastic_moment"] / 1.97561 for name, entry in data["sections"].items()}, rel=1e-5
    )


def test_rectangle_is_resized_and_carries_its_own_new_weight():
    data = span("fixed", "fixed")
    data["load_cases"]["LC1"]["self_weight"] = "-y"
    height = design_for_collapse(parse_model(data)).model.data["sections"]["ab"]["height"]
    assert 240 * 100 * height**2 / 4 == approx((10 + 7.7e-5 * 100 * height) * L**2 / 16)
    data["sections"]["ab"]["max_height"] = 0.9 * height
    with pytest.raises(InfeasibleError):
        design_for_collapse(parse_model(data))


def test_two_spans_whose_loads_come_and_go():
    """With a residual moment r w L^2 over the support, it hogs by 1/8 - r, and a span sags by (7/16 + r)^2 / 2."""
    data = frame({"a": (0, 0), "b": (L, 0), "c": (2 * L, 0)}, ["ab", "bc"], {"a": "xy", "b": "y", "c": "y"}, {}, STRONG)
    data["load_cases"] = {name: {"member": {name: {"wy": -1}}} for name in ("ab", "bc")}
    data["variable_loads"] = [{"case": name, "min": 0, "max": 1} for name in ("ab", "bc")]
    residual = np.roots([0.5, 7 / 16 + 1, 49 / 512 - 1 / 8]).max()
    result = shakedown(parse_model(data)).to_dict()
    assert result["load_factor"] == approx(MP / L**2 / (1 / 8 - residual), rel=1e-7) == result["upper_bound"]
    assert result["residual_moments"]["ab"][-1] == approx(residual * result["load_factor"] * L**2, rel=1e-5)


def test_reversed_load_fails_by_alternating_plasticity_at_first_yield():
    data = span("fixed", "fixed", variable_loads=[{"case": "LC1", "min": -1, "max": 1}])
    result = shakedown(parse_model(data)).to_dict()
    assert result["governed_by"] == "alternating plasticity" and result["load_factor"] == approx(
        240 * 100 * 200**2 / 6 / (10 * L**2 / 12)
    )
    assert design_for_shakedown(parse_model(data)).details["plastic_moments"]["ab"] == approx(1.5 * 10 * L**2 / 12)


def test_permanent_load_counts_in_shakedown():
    data = span("fixed", "y", STRONG, variable_loads=[{"node": "b", "direction": "mz", "min": 0, "max": 0}])
    assert shakedown(parse_model(data)).load_factor == approx(collapse(parse_model(data)).load_factor)


@pytest.mark.parametrize(
    ("law", "inertia", "modulus", "within"),
    [
        *[
            ({"shape": "rectangle", key: value}, 100 * 300**3 / 12, 100 * 300**2 / 4, 1e-9)
            for key, value in (("width", 100), ("height", 300), ("width_to_height", 1 / 3))
        ],
        ({"shape": "circle"}, math.pi * 50**4 / 4, 4 * 50**3 / 3, 1e-9),
        ({"shape": "IPE"}, 8356e4, 628.4e3, 0.04),
    ],
)
def test_inertia_laws(law, inertia, modulus, within):
    factor, exponent = InertiaLaw(**law).constants(235, 1.0)
    assert factor * (235 * modulus) ** exponent == approx(inertia, rel=within)
