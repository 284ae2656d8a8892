"""Model data for tests."""

import copy
import json
from pathlib import Path

import numpy as np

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


HOSTILE = ["<script>alert(1)</script>", "=1+1", "line\nbreak\n*STEP\nENDDATA", "q\";',é€ " + "long " * 80]


def hostile():
    """A triangle in which every name is awkward text."""
    text = json.dumps(
        triangle(limits={"displacement": [{"nodes": ["a"], "directions": ["x"], "max": 1}]}, title="title")
    )
    names = ["ac", "bc", "ab", "title", "a", "b", "c", "steel", "LC1"]
    for index, name in enumerate(names):
        awkward = json.dumps(HOSTILE[index % 4] + "." * (index // 4))
        text = (
            text.replace('"title": "title"', f'"title": {awkward}')
            if name == "title"
            else text.replace(f'"{name}"', awkward)
        )
    return json.loads(text)


def varied(dimension):
    """Inclined rollers, self-weight, two materials, a combination and an empty case."""
    data = case_data("bridge_25" if dimension == 2 else "tower_25")
    data["materials"]["soft"] = {**data["materials"]["steel"], "E": 7e5, "G": 2.6e5, "unit_weight": 0.0027}
    data["members"]["5"]["material"] = "soft"
    data["supports"].update({"1": [[1, 2]]} if dimension == 2 else {"7": [[1, 2, 3]], "8": ["z", [1, 1, 0]]})
    data["load_cases"].update(dead={"self_weight": "-y"}, nothing={})
    data["combinations"] = {"both": {"dead": 1.35, "LC1": 1.5}}
    return data


def ground(cells, supports, loads, size=625.0, section=None, **keys):
    """A grid with every pair of neighbours as candidates. Nodes are named by their indices, as "21" or "210"."""
    nodes = {"".join(map(str, index)): [size * part for part in index] for index in np.ndindex(*np.add(cells, 1))}
    data = truss(nodes, [], supports, loads, limits={"buckling": {"curve": "euler"}})
    data["sections"] = {"rod": section or {"area": 2000.0, "min_area": 50.0, "max_area": 2000.0}}
    return {**data, "layout": {"candidates": "all_pairs", "reach": 1.75 * size}, **keys}


def frame(nodes, members, supports, loads, section=None, **keys):
    """``truss`` with beams, of a 100 x 200 rectangle unless another section is given."""
    data = truss(nodes, members, {}, loads, section or {"width": 100.0, "height": 200.0}, **keys)
    data["supports"] = {node: ["x", "y", "rz"] if held == "fixed" else list(held) for node, held in supports.items()}
    for member in data["members"].values():
        member["kind"] = "beam"
    return data


def span(left, right, section=None, load=-10.0, **keys):
    """One beam of 4 m under a distributed load."""
    supports = {"a": left, "b": right} if right else {"a": left}
    data = frame({"a": (0, 0), "b": (4000, 0)}, ["ab"], supports, {}, section, **keys)
    data["load_cases"]["LC1"] = {"member": {"ab": {"wy": load}}}
    return data


def gable(shear=False, section=None, **keys):
    """Sloping beams, a tie, releases, a joint of hinges alone, and every kind of load."""
    nodes = {
        "a": (0, 0),
        "b": (300, 4000),
        "c": (4000, 5500),
        "d": (8000, 4000),
        "e": (8000, 0),
        "f": (11000, 3000),
        "g": (11000, 0),
    }
    data = frame(
        nodes, ["ab", "bc", "cd", "de", "df", "fg", "bd"], {"a": "fixed", "e": "xy", "g": "xy"}, {}, section, **keys
    )
    data["members"]["bd"]["kind"] = "bar"
    data["sections"]["bd"] = {"area": 500.0}
    for name, ends in (("bc", ["end"]), ("df", ["start", "end"]), ("fg", ["start"])):
        data["members"][name]["releases"] = ends
    line = {"bc": {"wy": -8, "wx": 1}, "cd": {"wy": -5}, "df": {"wy": -3}, "ab": {"wx": 2}}
    data["load_cases"] = {
        "LC1": {"nodal": {"b": {"fx": 5e3, "mz": 4e6}, "f": {"fy": -2e4}}, "member": line},
        "own": {"self_weight": "-y"},
    }
    if shear:
        data["materials"]["steel"]["G"] = 5000.0
    return data


def buckling_capacities(analysis):
    """Of a truss whose bars are all compressed in its first case."""
    return -analysis.axial_forces[0] / analysis.member_checks[0, analysis.check_names.index("buckling")]


def with_values(model, sections):
    """With these keys added to these sections."""
    stated = model.data["sections"]
    return model.replace(sections={name: {**section, **sections.get(name, {})} for name, section in stated.items()})


def sized_one_by_one(data):
    data["sections"] = {name: dict(data["sections"][member["section"]]) for name, member in data["members"].items()}
    for name, member in data["members"].items():
        member["section"] = name
    return data


FIXED = ["x", "y", "z", "rx", "ry", "rz"]


def space_frame(nodes, members, supports, loads, section=None, **keys):
    """``frame`` in space, without shear deformation. A support is "fixed", or the names of what it holds."""
    data = frame(nodes, members, {}, loads, section, **{"shear_deformation": False, **keys})
    data["materials"]["steel"]["G"] = 80000.0
    data["supports"] = {node: list(FIXED) if held == "fixed" else held.split() for node, held in supports.items()}
    return data


def cantilever(load, section=None, length=2000.0, **keys):
    """Along x, so that its height is along z."""
    return space_frame({"a": (0, 0, 0), "b": (length, 0, 0)}, ["ab"], {"a": "fixed"}, {"b": load}, section, **keys)


def table(section=None, **keys):
    """Four columns, one of them leaning, under a skew ring of beams: a brace, hinges, a spring and every load."""
    feet = {"a": (0, 0, 0), "b": (5000, 0, 0), "c": (5400, 4000, 0), "d": (0, 4000, 0)}
    tops = {"e": (0, 0, 3000), "f": (5000, 0, 3400), "g": (5000, 4000, 3000), "h": (0, 4000, 3000)}
    supports = {"a": "fixed", "b": "fixed", "c": "x y z", "d": "x y z rz"}
    members = ["ae", "bf", "cg", "dh", "ef", "fg", "gh", "he", "ah"]
    data = space_frame(feet | tops, members, supports, {}, section, springs={"d": {"rx": 2e9}, "g": {"y": 300}}, **keys)
    data["members"]["ah"]["kind"] = "bar"
    data["sections"]["ah"] = {"area": 1500.0}
    data["members"]["bf"]["roll"] = 90
    data["members"]["cg"]["up"] = [1, 2, 0]
    data["members"]["fg"].update(releases=["end"], roll=15)
    nodal = {"e": {"fx": 9e3, "fy": 4e3, "mx": 2e6}, "g": {"fz": -3e4, "mz": 3e6, "my": -1e6}}
    line = {"ef": {"wz": -9, "wy": 1}, "fg": {"wz": -5}, "gh": {"wz": -7, "wx": 1}, "ae": {"wy": 1.5}}
    data["load_cases"] = {"wind": {"nodal": nodal}, "floor": {"member": line, "self_weight": "-z"}}
    data["combinations"] = {"both": {"wind": 1.0, "floor": 1.2}, "back": {"wind": -1.0, "floor": 0.9}}
    return data
