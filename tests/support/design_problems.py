"""Seeded random trusses and frames to optimise. In each, the design with all the heaviest sections is feasible."""

from itertools import pairwise, product

import numpy as np

from kingpost import analyze, parse_model
from kingpost.engine.optimization.problem import Problem
from kingpost.engine.optimization.search import Search
from kingpost.engine.optimization.shape import LinearShape

from .models import frame

KINDS = ("girder", "braced girder", "tower", "plane frame", "space frame")
_STEEL = {"E": 210e6, "G": 81e6, "unit_weight": 77.0, "yield_strength": 355e3}
_STEEL |= {"allowable_tension": 320e3, "allowable_compression": 320e3}
_TUBE = {"area": 3e-3, "min_area": 1e-4, "max_area": 0.06, "shape": "tube"}
_LEAST, _PUSH, _SWAY, _E = 100.0, 1000.0, 1.0, 200000.0  # of the linked posts


class _Drawing:
    def __init__(self):
        self.nodes, self.members, self.supports, self.moves = {}, {}, {}, {}
        self.cases = {"first": {"nodal": {}}, "second": {"nodal": {}}}

    def add(self, start, end, role, **keys):
        self.members[f"{role} {start}-{end}"] = {"nodes": [start, end], "material": "steel", **keys}


def _girder(drawing, random, members, is_crossed):
    bays = max(2, members // (5 if is_crossed else 4))
    span = random.uniform(12, 30) * max(bays / 10, 1) ** 0.5
    depth, load = span / random.uniform(7, 14), random.uniform(150, 900) / bays
    for bay in range(bays + 1):
        drawing.nodes |= {f"b{bay}": [span * bay / bays, 0.0], f"t{bay}": [span * bay / bays, depth]}
        drawing.add(f"b{bay}", f"t{bay}", "web")
        drawing.cases["first"]["nodal"][f"t{bay}"] = {"fy": -load}
        drawing.cases["second"]["nodal"][f"t{bay}"] = {"fy": -load * (1.3 if bay < bays / 2 else -0.3)}
        drawing.moves[f"t{bay}"] = ("y", 0.4 * depth, 2 * depth)
    for left, right in pairwise(range(bays + 1)):
        drawing.add(f"b{left}", f"b{right}", "chord")
        drawing.add(f"t{left}", f"t{right}", "chord")
        if is_crossed or left < bays / 2:
            drawing.add(f"t{left}", f"b{right}", "web")
        if is_crossed or left >= bays / 2:
            drawing.add(f"b{left}", f"t{right}", "web")
    drawing.supports = {"b0": ["x", "y"], f"b{bays}": ["y"]}
    if is_crossed and bays > 5 and random.random() < 0.5:
        drawing.supports[f"b{2 * bays // 5}"] = ["y"]
    return ["y"]


def _tower(drawing, random, members):
    levels, width, push = max(1, members // 17), random.uniform(2, 5), random.uniform(10, 60)
    corners = ((1, 1), (-1, 1), (-1, -1), (1, -1))
    for level, (corner, (x, y)) in product(range(levels + 1), enumerate(corners)):
        half = width * (1 - 0.5 * level / levels) / 2 * max(levels / 8, 1)
        name, beside = f"{level}.{corner}", f"{level}.{(corner + 1) % 4}"
        drawing.nodes[name] = [x * half, y * half, 2.5 * level]
        if not level:
            drawing.supports[name] = ["x", "y", "z"]
            continue
        drawing.add(f"{level - 1}.{corner}", name, "chord")
        drawing.add(name, beside, "web")
        drawing.add(f"{level - 1}.{corner}", beside, "web")
        drawing.add(f"{level - 1}.{(corner + 1) % 4}", name, "web")
        if not corner:
            drawing.add(name, f"{level}.2", "web")
        drawing.cases["first"]["nodal"][name] = {"fx": push / levels, "fz": -3 * push / levels}
        drawing.cases["second"]["nodal"][name] = {"fx": -0.5 * push / levels, "fy": push / levels * (1 + x)}
    return ["x", "y"]


def _frame(drawing, random, members, dimension):
    bays = int(random.integers(1, 2 + round(members ** (1 / dimension) / 2.5)))
    per_storey = 2 * bays + 1 if dimension == 2 else (bays + 1) * (3 * bays + 1)
    counts = [*[bays] * (dimension - 1), int(np.clip(round(members / per_storey), 1, 14))]
    steps, floor, wind = [*random.uniform(4, 7, dimension - 1), 3.5], random.uniform(10, 30), random.uniform(4, 15)
    return _storeys(drawing, counts, steps, floor, wind)


def _storeys(drawing, counts, steps, floor, wind):
    line, dimension = {}, len(counts)
    for place in product(*(range(count + 1) for count in counts)):
        name = ".".join(map(str, place))
        drawing.nodes[name] = (np.array(place) * steps).tolist()
        if not place[-1]:
            drawing.supports[name] = ["x", "y", "z", "rx", "ry", "rz"]
            continue
        for axis in np.flatnonzero(place).tolist():
            before = ".".join(str(index - (own == axis)) for own, index in enumerate(place))
            drawing.add(before, name, "column" if axis == dimension - 1 else "beam", kind="beam")
            if axis == 0:
                line[next(reversed(drawing.members))] = {"w" + "xyz"[dimension - 1]: -floor}
        if not place[0]:
            drawing.cases["first"]["nodal"][name] = {"fx": wind}
        if not place[dimension - 2]:
            drawing.cases["second"]["nodal"][name] = {"f" + "xy"[dimension - 2]: -wind}
    for case in drawing.cases.values():
        case["member"] = line
    return ["x", "y"][: dimension - 1]


def _sections(drawing, variables, catalogs):
    """Members of one role are grouped in turn, so that there are about so many groups."""
    size, sections, seen = max(1, round(len(drawing.members) / variables)), {}, {}
    for name, member in drawing.members.items():
        role = name.split()[0]
        seen[role] = seen.get(role, -1) + 1
        member["section"] = f"{role} {seen[role] // size}"
        sections[member["section"]] = {"catalog": catalogs[role]} if catalogs else dict(_TUBE)
    return sections


def _content(drawing, title, sections):
    data = {
        "format": 1,
        "title": title,
        "units": {"length": "m", "force": "kN"},
        "materials": {"steel": dict(_STEEL)},
        "sections": sections,
        "nodes": drawing.nodes,
        "members": drawing.members,
        "supports": drawing.supports,
        "load_cases": drawing.cases,
        "shear_deformation": False,
        "limits": {"buckling": {"curve": "ec3", "safety_factor": 1.1}},
    }
    if len(next(iter(drawing.nodes.values()))) == 2:
        data["lateral_restraints"] = "all"
    return data


def design_problem(seed, variables=None, kind=None, from_catalogs=False):
    """A model's content. Unless they are given, the seed chooses the kind and the number of variables, 10 to 400."""
    random, drawing = np.random.default_rng([seed, 19]), _Drawing()
    kind, variables = kind or KINDS[seed % len(KINDS)], variables or round(10 * 40 ** random.random())
    members = variables * int(random.choice([1, 1, 2]))
    if kind.endswith("girder"):
        directions = _girder(drawing, random, members, is_crossed=kind == "braced girder")
    elif kind == "tower":
        directions = _tower(drawing, random, members)
    else:
        directions = _frame(drawing, random, members, 2 if kind == "plane frame" else 3)
    tubes = str(random.choice(["CHS", "SHS"]))
    catalogs = {"chord": tubes, "web": tubes, "column": "HEB", "beam": "IPE"} if from_catalogs else None
    data = _content(drawing, f"{kind} {seed}", _sections(drawing, variables, catalogs))
    if random.random() < 0.5:
        for case in drawing.cases.values():
            case["self_weight"] = "-y" if "lateral_restraints" in data else "-z"
    if random.random() < 0.4 and drawing.moves and not from_catalogs:
        data["shape_variables"] = {
            node: {"min": least, "max": most, "moves": [{"node": node, "axis": axis}]}
            for node, (axis, least, most) in drawing.moves.items()
        }
    if random.random() < 0.75:
        most = _least_displacement(data, directions) * 1.2 * 25 ** random.random()
        data["limits"]["displacement"] = [{"nodes": "all", "directions": directions, "max": most}]
    return data


def search_of(data):
    model = parse_model(data)
    return Search(Problem(model, LinearShape.of(model)))


def strongest(data):
    """The model with all the heaviest sections."""
    model = parse_model(data)
    sections = {
        name: {**_TUBE, "area": _TUBE["max_area"]} if own.catalog is None else {"profile": own.choices()[-1].to_data()}
        for name, own in zip(model.section_ids, model.sections, strict=True)
    }
    return model.replace(sections=sections)


def _least_displacement(data, directions):
    moved = analyze(strongest(data), forces_only=True).displacements
    return float(np.abs(moved[..., ["xyz".index(axis) for axis in directions]]).max())


def pratt_roof(bays, span=72.0, load=10.0):
    """An area to each bar, and a height to each pair of top joints. ``load`` is per metre, on all or half the span."""
    drawing, width = _Drawing(), span / bays
    for bay in range(bays + 1):
        drawing.nodes[f"b{bay}"] = [width * bay, 0.0]
    for bay in range(1, bays):
        drawing.nodes[f"t{bay}"] = [width * bay, span / 36 + min(bay, bays - bay) * width / 12]
        drawing.add(f"b{bay}", f"t{bay}", "web")
        drawing.cases["first"]["nodal"][f"t{bay}"] = {"fy": -load * width}
        drawing.cases["second"]["nodal"][f"t{bay}"] = {"fy": -load * width * (1.0 if bay <= bays / 2 else 0.3)}
    tops = ["b0", *(f"t{bay}" for bay in range(1, bays)), f"b{bays}"]
    for left, right in pairwise(range(bays + 1)):
        drawing.add(f"b{left}", f"b{right}", "chord")
        drawing.add(tops[left], tops[right], "chord")
        if 0 < left < bays / 2:
            drawing.add(f"t{left}", f"b{right}", "web")
        elif left > 0 and right < bays:
            drawing.add(f"b{left}", f"t{right}", "web")
    drawing.supports = {"b0": ["x", "y"], f"b{bays}": ["y"]}
    data = _content(drawing, f"Pratt roof of {bays} bays", _sections(drawing, len(drawing.members), None))
    data["limits"]["displacement"] = [{"nodes": "all", "directions": ["y"], "max": span / 400}]
    data["shape_variables"] = {
        f"height {bay}": {
            "min": span / 72,
            "max": span / 7.2,
            "moves": [{"node": f"t{own}", "axis": "y"} for own in sorted({bay, bays - bay})],
        }
        for bay in range(1, bays // 2 + 1)
    }
    return data


def storeyed_frame(bays, storeys, section=None):
    """A plane frame under floor loads and wind, with a limit on its sway. Each member has a tube, or this section."""
    drawing = _Drawing()
    _storeys(drawing, [bays, storeys], [6.0, 3.5], 25.0, 12.0)
    drawing.supports = {node: ["x", "y", "rz"] for node in drawing.supports}
    sections = _sections(drawing, len(drawing.members), None)
    data = _content(drawing, f"frame of {storeys} storeys", {name: dict(section or _TUBE) for name in sections})
    data["limits"]["displacement"] = [{"nodes": "all", "directions": ["x"], "max": 3.5 * storeys / 500}]
    return data


def linked_posts(heights, heavy):
    """Cantilevers with I = A^2, whose heads are linked by bars so stiff that they sway as one."""
    feet, heads, nodes = "abcdefghijkl"[: len(heights)], "ABCDEFGHIJKL"[: len(heights)], {}
    for index, (foot, head) in enumerate(zip(feet, heads, strict=True)):
        nodes |= {foot: (3000 * index, -heights[index]), head: (3000 * index, 0)}
    posts, links = [foot + foot.upper() for foot in feet], ["".join(pair) for pair in pairwise(heads)]
    supports = dict.fromkeys(feet, "fixed")
    data = frame(nodes, posts + links, supports, {"A": {"fx": _PUSH}}, shear_deformation=False)
    data["materials"] = {"steel": {"E": _E, "unit_weight": 1.0}, "link": {"E": 1e6 * _E, "unit_weight": 0.0}}
    for name in links:
        data["members"][name] = {"nodes": list(name), "material": "link", "section": name}
        data["sections"][name] = {"area": 1000.0}
    for index, name in enumerate(posts):
        data["members"][name]["material"] = "steel"
        area = 1e4 if index == heavy else _LEAST
        data["sections"][name] = {"area": area, "min_area": _LEAST, "inertia_factor": 1.0}
    return {**data, "limits": {"displacement": [{"nodes": ["A"], "directions": ["x"], "max": _SWAY}]}}


def weight_with_one_heavy(heights, heavy):
    """Of those posts. The stiffnesses 3 E A^2 / h^3 add up to what the limit needs."""
    others = np.delete(heights, heavy)
    wanted = _PUSH / _SWAY / (3 * _E) - (_LEAST**2 / others**3).sum()
    return np.sqrt(wanted * heights[heavy] ** 3) * heights[heavy] + _LEAST * others.sum()
