import json
from pathlib import Path

from pytest import approx

from support.models import case_data, triangle


def test_analyze_prints_the_contract(kingpost):
    status, result, _ = kingpost("analyze", triangle(), "--json")
    assert status == 0
    assert (result["weight"], result["mass_kg"]) == approx((138.6, 138.6 / 9.80665))
    assert result["cases"]["LC1"]["axial_forces"]["ab"] == approx(40000)
    assert "A LIMIT IS EXCEEDED" in kingpost("analyze", triangle())[1]


def test_optimize_writes_the_design_and_keeps_the_rest(kingpost):
    data = case_data("bridge_25")
    _, result, _ = kingpost("optimize", data, "-o", "out.json", "--json")
    written = json.loads(Path("out.json").read_text())
    assert {key for key in data if written[key] != data[key]} == {"nodes", "sections"}
    assert kingpost("analyze", "out.json", "--json")[1]["weight"] == result["weight"] == approx(4847.29, abs=0.01)
    assert "y_crown" in kingpost("optimize", data, "-o", "out.json", "--method", "slp")[1]


def test_failures_have_their_status_and_leave_the_output_alone(kingpost):
    Path("out.json").write_text("old")
    mechanism = triangle({"area": 1, "min_area": 1})
    mechanism["supports"] = {}
    for data, expected, words in (
        (mechanism, 2, "mechanism"),
        ("missing.json", 2, "cannot read missing.json"),
        (triangle({"area": 1, "max_area": 2}), 3, "member 'ac'"),
    ):
        status, output, messages = kingpost("optimize", data, "-o", "out.json")
        assert (status, output) == (expected, "") and words in messages
    assert Path("out.json").read_text() == "old"
