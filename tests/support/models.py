"""Model data for tests."""

import copy
import json
from pathlib import Path

from kingpost import parse_model

ROOT = Path(__file__).resolve().parents[2]
STEEL = {
    "E": 200000.0,
    "unit_weight": 7.7e-5,
    "allowable_tension": 150.0,
    "allowable_compression": 120.0,
    "yield_strength": 240.0,
    "proportional_limit": 190.0,
}


def case_path(name):
    return next(path for folder in ("examples", "tests/cases") if (path := ROOT / folder / f"{name}.json").exists())


def case_data(name):
    return json.loads(case_path(name).read_text())


def case(name):
    return parse_model(case_data(name))


def truss(nodes, members, supports, loads, section=None, **keys):
    """Members are two-letter strings of node names; each has a section of its own."""
    return {
        "format": 1,
        "units": {"length": "mm", "force": "N"},
        "materials": {"steel": dict(STEEL)},
        "sections": {name: dict(section or {"area": 100.0}) for name in members},
        "nodes": {name: list(point) for name, point in nodes.items()},
        "members": {name: {"nodes": list(name), "section": name, "material": "steel"} for name in members},
        "supports": {node: list(held) for node, held in supports.items()},
        "load_cases": {"LC1": {"nodal": copy.deepcopy(loads)}},
        **keys,
    }


def two_bars(section=None, **keys):
    """An apex 3 m above an 8 m span, under 60 kN: each 5 m bar carries -50 kN."""
    nodes = {"a": (0, 0), "b": (8000, 0), "c": (4000, 3000)}
    return truss(nodes, ["ac", "bc"], {"a": "xy", "b": "xy"}, {"c": {"fy": -60000}}, section, **keys)


def triangle(section=None, **keys):
    """``two_bars`` with a tie of +40 kN, on a pin and a roller."""
    nodes = {"a": (0, 0), "b": (8000, 0), "c": (4000, 3000)}
    return truss(nodes, ["ac", "bc", "ab"], {"a": "xy", "b": "y"}, {"c": {"fy": -60000}}, section, **keys)


def generated(kind, span=12000.0, height=1500.0, bays=6, load=10000.0):
    from kingpost.engine.model.generators import generate

    return generate(kind, span, height, bays, load, dict(STEEL))


def sized_one_by_one(data):
    data["sections"] = {name: dict(data["sections"][member["section"]]) for name, member in data["members"].items()}
    for name, member in data["members"].items():
        member["section"] = name
    return data
