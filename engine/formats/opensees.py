"""An OpenSeesPy script that solves every load case and prints the results by our ids."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from .deck import Deck

_RIGID = 1e8  # an inclined roller is a link this much stiffer than the stiffest member

_PROGRAM = """

def build():
    ops.wipe()
    ops.model("basic", "-ndm", DIMENSION, "-ndf", DIMENSION)
    for tag, (_, point) in NODES.items():
        ops.node(tag, *point)
    for tag, modulus in MATERIALS.items():
        ops.uniaxialMaterial("Elastic", tag, modulus)
    for tag, (_, first, second, area, material) in BARS.items():
        ops.element("Truss", tag, first, second, area, material)
    for tag, held in SUPPORTS.items():
        ops.fix(tag, *held)
    for extra, (tag, anchor, area, material) in enumerate(ROLLERS, 1):
        ops.node(len(NODES) + extra, *anchor)
        ops.fix(len(NODES) + extra, *[1] * DIMENSION)
        ops.element("Truss", len(BARS) + extra, tag, len(NODES) + extra, area, material)


def solve(case):
    build()
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for tag, force in LOADS[case].items():
        ops.load(tag, *force)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        raise RuntimeError(f"OpenSees could not solve {case!r}")
    return {
        "displacements": {name: ops.nodeDisp(tag) for tag, (name, _) in NODES.items()},
        "axial_forces": {bar[0]: ops.basicForce(tag)[0] for tag, bar in BARS.items()},
    }


if __name__ == "__main__":
    print(json.dumps({"cases": {case: solve(case) for case in LOADS}}))"""


def _table(name: str, entries: dict[object, object]) -> Iterator[str]:
    yield f"{name} = {{"
    yield from (f"    {key!a}: {value!a}," for key, value in entries.items())
    yield "}"


def lines(deck: Deck) -> Iterator[str]:
    model, analysis, dimension = deck.model, deck.analysis, deck.model.dimension
    # No user's text goes into a comment: in the first two lines it could declare an encoding.
    yield from ("# Written by Kingpost for OpenSeesPy.", "#")
    yield from islice((line for line in deck.notes("#") if line.startswith(("# Units", "# Self"))), 2)
    yield from ("import json", "", "import openseespy.opensees as ops", "")
    yield f"TITLE = {model.data.get('title', '')!a}"
    yield f"DIMENSION = {dimension}"
    yield "# tag: (Kingpost's id, coordinates)"
    yield from _table("NODES", dict(enumerate(zip(model.node_ids, model.coordinates.tolist(), strict=True), 1)))
    yield "# tag: E"
    yield from _table("MATERIALS", {number: float(modulus) for number, modulus, _, _ in deck.materials()})
    yield "# tag: (Kingpost's id, first node, second node, area, material)"
    bars = zip(
        model.member_ids,
        *(model.ends.T + 1).tolist(),
        analysis.areas.tolist(),
        (model.material_of + 1).tolist(),
        strict=True,
    )
    yield from _table("BARS", dict(enumerate(bars, 1)))

    held: dict[object, object] = {}
    rollers, reach = [], float(model.lengths.max())
    stiffest = (model.material_values("E") * analysis.areas / model.lengths).max()
    for node, terms in deck.restraints():
        direction = np.zeros(dimension)
        direction[[axis - 1 for axis, _ in terms]] = [factor for _, factor in terms]
        if len(terms) == 1:
            held[node] = (np.array(held.get(node, 0)) + (direction != 0)).astype(int).tolist()
        else:
            anchor = model.coordinates[node - 1] + reach * direction / np.linalg.norm(direction)
            area = float(_RIGID * stiffest * reach / model.material_values("E")[0])
            rollers.append((node, anchor.tolist(), area, int(model.material_of[0]) + 1))
    yield from _table("SUPPORTS", held)
    yield "# An inclined roller is a very stiff link: (node, its fixed far end, area, material)"
    yield f"ROLLERS = {rollers!r}"
    cases = enumerate(analysis.loads.names)
    yield from _table(
        "LOADS", {name: {node: force[:dimension] for node, force in deck.nodal_loads(case)} for case, name in cases}
    )
    yield _PROGRAM
