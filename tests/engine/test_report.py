"""A checking engineer can read the report, and redo its sums from the page alone."""

import itertools
import re
from html import unescape

import numpy as np
from pytest import approx

from kingpost import export, parse_model
from kingpost.engine.report.labels import spread_out
from support.models import gable, table


def page_of(data, tmp_path):
    export(parse_model(data), tmp_path / "report.html")
    return (tmp_path / "report.html").read_text("utf-8")


def rows_under(page, heading):
    """The first table under a heading, as {first cell: {column: cell}}."""
    text = unescape(page).split(f">{heading}</h")[1].split("</table>")[0]
    header, *rows = (re.findall(r"<t[hd][^>]*>(.*?)</t[hd]>", row) for row in re.findall(r"<tr>(.*?)</tr>", text))
    return {row[0]: dict(zip(header, row, strict=True)) for row in rows}


def test_stresses_follow_from_the_figures_on_the_page(tmp_path):
    page = page_of(table({"profile": "HEA 200"}), tmp_path)
    calculations = rows_under(page, "Calculations")
    sections = rows_under(page, "Properties of the beams' sections")
    assert len(sections) == 8
    for member, section in sections.items():
        where = calculations[member]["where"].replace("\xa0", " ")
        force = {symbol: float(value) for symbol, value in re.findall(r"(\w[\w ]*?) (-?[\d.e+-]+) N", where)}
        bending = sum(abs(force[f"M {axis}"]) / float(section[f"W {axis}"]) for axis in ("major", "minor"))
        normal, shear = force["N"] / float(section["A"]) - bending, force["T"] / float(section["W torsion"])
        assert float(calculations[member]["demand"]) == approx(-np.sqrt(normal**2 + 3 * shear**2), rel=1e-3)
    assert "T\xa00\xa0N" in calculations["cg"]["where"]  # its foot is free to turn
    assert "held out of its plane" not in page


def test_a_section_on_its_side_shows_its_weak_properties(tmp_path):
    data = gable(section={"width": 100, "height": 300})
    turned = next(member for member in data["members"].values() if member.get("kind") == "beam")
    turned["roll"] = 90
    page = page_of(data, tmp_path)
    section = rows_under(page, "Properties of the beams' sections")[f"{turned['section']}, on its side"]
    assert [float(section[key]) for key in "IW"] == approx([300 * 100**3 / 12, 300 * 100**2 / 6])
    assert "held out of its plane" in page


def test_no_label_hides_another():
    wanted = np.vstack([np.random.default_rng(0).uniform(0, 60, (20, 2)), [[500, 30]]])
    places = spread_out(wanted, ["-123456"] * len(wanted))
    assert all((np.abs(one - other) > (45, 11)).any() for one, other in itertools.combinations(places, 2))
    assert places[:, 0] == approx(wanted[:, 0])
    assert places[[0, -1]] == approx(wanted[[0, -1]])
