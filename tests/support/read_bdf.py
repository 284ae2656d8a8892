"""Read a Nastran deck with pyNastran, and print it as a Kingpost model without units."""

import json
import sys

from pyNastran.bdf.bdf import read_bdf

deck = read_bdf(sys.argv[1], debug=None)
plane = all("3" in node.ps for node in deck.nodes.values())
size = 2 if plane else 3
model = {
    "nodes": {tag: node.xyz[:size].tolist() for tag, node in deck.nodes.items()},
    "materials": {tag: {"E": material.e, "unit_weight": material.rho} for tag, material in deck.materials.items()},
    "sections": {tag: {"area": item.A} for tag, item in deck.properties.items()},
    "members": {},
    "supports": {},
    "load_cases": {},
}
for tag, element in deck.elements.items():
    model["members"][tag] = {
        "nodes": list(map(str, element.nodes)),
        "section": str(element.pid),
        "material": str(element.Mid()),
    }
    if element.type == "CBAR":
        releases = [end for end, pins in (("start", element.pa), ("end", element.pb)) if pins == 6]
        model["members"][tag].update(kind="beam", releases=releases)
        item = element.pid_ref
        model["sections"][item.pid].update(inertia=item.i1, **({"shear_factor": item.k1} if item.k1 < 1e7 else {}))
        model["materials"][item.mid]["G"] = item.mid_ref.g
for tag, subcase in deck.subcases.items():
    if not tag:
        continue
    case = model["load_cases"][tag] = {"nodal": {}, "member": {}}
    for load in deck.loads[subcase["LOAD"][0]]:
        if load.type == "PLOAD1":
            case["member"].setdefault(load.eid, {})["w" + load.Type[1].lower()] = load.p1
        else:
            keys = ("fx", "fy", "fz") if load.type == "FORCE" else (None, None, "mz")
            values = zip(keys, (load.mag * load.xyz).tolist(), strict=True)
            case["nodal"].setdefault(load.node, {}).update({key: value for key, value in values if key})
    model["supports"] = {tag: ["rz"] for tag, node in deck.nodes.items() if "6" in node.ps}
    for held in deck.spcs[subcase["SPC"][0]] if "SPC" in subcase else ():
        model["supports"].setdefault(held.nodes[0], []).append("xyz"[int(held.components) - 1])
    for held in deck.mpcs[subcase["MPC"][0]] if "MPC" in subcase else ():
        factors = dict(zip(held.components, held.coefficients, strict=True))
        model["supports"].setdefault(held.nodes[0], []).append([factors.get(axis, 0.0) for axis in "123"[:size]])
print(json.dumps(model))
