"""An OpenSeesPy script that solves every load case and prints the results by our ids."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..model.section_table import INERTIA_Z
from .deck import Deck

_RIGID = 1e8  # an inclined roller is a link this much stiffer than the stiffest member

_PROGRAM = """

def build():
    ops.wipe()
    freedoms = DIMENSION + bool(BEAMS)
    ops.model("basic", "-ndm", DIMENSION, "-ndf", freedoms)
    spare = itertools.count(len(NODES) + len(BARS) + len(BEAMS) + 1)
    for tag, (_, point) in NODES.items():
        ops.node(tag, *point)
    for tag, modulus in MATERIALS.items():
        ops.uniaxialMaterial("Elastic", tag, modulus)
    for tag, (_, first, second, area, material) in BARS.items():
        ops.element("Truss", tag, first, second, area, material)
    if BEAMS:
        ops.geomTransf("Linear", 1)
    for tag, (_, first, second, released, section) in BEAMS.items():
        ends = [first, second]
        for end in released:  # a hinge is a node of its own that moves with the joint
            joint, ends[end] = ends[end], next(spare)
            ops.node(ends[end], *NODES[joint][1])
            ops.equalDOF(joint, ends[end], 1, 2)
        ops.section("Elastic", tag, *section)
        ops.beamIntegration("Lobatto", tag, tag, 4)
        ops.element("forceBeamColumn", tag, *ends, 1, tag)
    for tag, held in SUPPORTS.items():
        ops.fix(tag, *held)
    for tag, anchor, area, material in ROLLERS:
        far = next(spare)
        ops.node(far, *anchor)
        ops.fix(far, *[1] * freedoms)
        ops.element("Truss", far, tag, far, area, material)


def solve(case):
    build()
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for tag, force in LOADS[case].items():
        ops.load(tag, *force)
    for tag, (across, along) in LINE_LOADS[case].items():
        ops.eleLoad("-ele", tag, "-type", "-beamUniform", across, along)
    ops.constraints("Transformation" if BEAMS else "Plain")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("FixedNumIter", 3 if BEAMS else 1)  # a beam takes up its own load in the first pass
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        raise RuntimeError(f"OpenSees could not solve {case!r}")
    return {
        "displacements": {name: ops.nodeDisp(tag) for tag, (name, _) in NODES.items()},
        "axial_forces": {bar[0]: ops.basicForce(tag)[0] for tag, bar in BARS.items()},
        "end_forces": {beam[0]: ops.eleResponse(tag, "localForce") for tag, beam in BEAMS.items()},
    }


if __name__ == "__main__":
    print(json.dumps({"cases": {case: solve(case) for case in LOADS}}))"""


def _table(comment: str, name: str, entries: dict[Any, Any]) -> Iterator[str]:
    """A user's text appears only inside ASCII literals, never in a comment."""
    yield from (f"# {comment}", f"{name} = {{")
    yield from (f"    {key!a}: {value!a}," for key, value in entries.items())
    yield "}"


def lines(deck: Deck) -> Iterator[str]:
    model, names = deck.model, deck.analysis.loads.names
    dimension, is_frame = model.dimension, bool(model.is_beam.any())
    yield from ("# Written by Kingpost for OpenSeesPy.", *(f"# {line}" for line in deck.conventions()))
    yield from ("import itertools", "import json", "", "import openseespy.opensees as ops", "")
    yield from (f"TITLE = {model.title!a}", f"DIMENSION = {dimension}")
    nodes = zip(model.node_ids, model.coordinates.tolist(), strict=True)
    yield from _table("tag: (Kingpost's id, coordinates)", "NODES", dict(enumerate(nodes, 1)))
    yield from _table("tag: E", "MATERIALS", {number: float(modulus) for number, modulus, _, _ in deck.materials()})
    bars, beams = {}, {}
    moduli = model.material_values("E").tolist()
    inertias = model.member_sections.get(INERTIA_Z).tolist()
    areas = deck.analysis.areas.tolist()
    for index, (name, ends) in enumerate(zip(model.member_ids, (model.ends + 1).tolist(), strict=True)):
        if model.is_beam[index]:
            section = (moduli[index], areas[index], inertias[index], *deck.shear(index))
            beams[index + 1] = (name, *ends, np.flatnonzero(model.options.released[index]).tolist(), section)
        else:
            bars[index + 1] = (name, *ends, areas[index], int(model.material_of[index]) + 1)
    yield from _table("tag: (Kingpost's id, first node, second node, area, material)", "BARS", bars)
    yield from _table(
        "tag: (Kingpost's id, first node, second node, released ends, (E, A, I[, G, As / A]))", "BEAMS", beams
    )
    profiles = {
        name: model.sections[index].label
        for name, index in zip(model.member_ids, model.section_of, strict=True)
        if model.sections[index].profile is not None
    }
    yield from _table("Kingpost's id: profile", "PROFILES", profiles)
    yield from _supports(deck, is_frame)
    nodal = {
        name: {node: [*force[:dimension], *[moment] * is_frame] for node, force, moment in deck.nodal_loads(case)}
        for case, name in enumerate(names)
    }
    yield from _table("case: node: force", "LOADS", nodal)
    spans = model.spans / model.lengths[:, None]
    line = {
        name: {
            beam + 1: (float(spans[beam, 0] * y - spans[beam, 1] * x), float(spans[beam] @ (x, y)))
            for beam, (x, y) in deck.line_loads(case)
        }
        for case, name in enumerate(names)
    }
    yield from _table("case: beam: load per length (to its left, along it)", "LINE_LOADS", line)
    yield _PROGRAM


def _supports(deck: Deck, is_frame: bool) -> Iterator[str]:
    model = deck.model
    held = np.zeros((len(model.node_ids), model.dimension + is_frame), int)
    rollers = []
    reach = float(model.lengths.max())
    stiffest = (model.material_values("E") * deck.analysis.areas / model.lengths).max()
    for node, terms in deck.restraints():
        direction = np.zeros(model.dimension)
        direction[[axis - 1 for axis, _ in terms]] = [factor for _, factor in terms]
        if len(terms) == 1:
            held[node - 1, terms[0][0] - 1] = 1
        else:
            anchor = model.coordinates[node - 1] + reach * direction / np.linalg.norm(direction)
            area = float(_RIGID * stiffest * reach / model.material_values("E")[0])
            rollers.append((node, anchor.tolist(), area, int(model.material_of[0]) + 1))
    if is_frame:
        held[:, 2] = deck.clamped | ~deck.turning
    yield from _table(
        "node: what is held",
        "SUPPORTS",
        {node + 1: held[node].tolist() for node in np.flatnonzero(held.any(axis=1)).tolist()},
    )
    yield from (
        "# An inclined roller is a very stiff link: (node, its fixed far end, area, material)",
        f"ROLLERS = {rollers!r}",
    )
