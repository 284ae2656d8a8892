"""The same truss in other solvers. Each returns displacements (case, node, axis) and forces (case, member)."""

import numpy as np
import openseespy.opensees as ops
from Pynite import FEModel3D

from kingpost.engine.loads.loads import Loads

from .measure import seconds

SYSTEMS = ("BandSPD", "Mumps", "UmfPack", "SparseSYM")


class OpenSees:
    """Everything that does not change is turned into plain lists beforehand, outside the timing."""

    def __init__(self, model, system):
        self.model, self.system = model, system
        self.moduli = [material["E"] for material in model.data["materials"].values()]
        self.bars = np.column_stack([model.ends + 1, model.material_of + 1]).tolist()
        self.points, self.areas = model.coordinates.tolist(), model.areas().tolist()
        axes = "xyz"[: model.dimension]
        self.held = [
            (model.node_index[node] + 1, [int(axis in held) for axis in axes])
            for node, held in model.data["supports"].items()
        ]
        self.cases = [
            [(node + 1, force) for node, force in enumerate(case.tolist()) if any(force)]
            for case in Loads.of(model).forces
        ]

    def solve(self, areas=None, points=None, moduli=None):
        points = points or self.points
        ops.wipe()
        ops.model("basic", "-ndm", self.model.dimension, "-ndf", self.model.dimension)
        for tag, point in enumerate(points, 1):
            ops.node(tag, *point)
        for tag, modulus in enumerate(moduli or self.moduli, 1):
            ops.uniaxialMaterial("Elastic", tag, float(modulus))
        for tag, ((first, second, material), area) in enumerate(zip(self.bars, areas or self.areas, strict=True), 1):
            ops.element("Truss", tag, first, second, area, material)
        for tag, held in self.held:
            ops.fix(tag, *held)
        ops.timeSeries("Constant", 1)
        ops.constraints("Plain")
        ops.numberer("RCM" if self.system in ("BandSPD", "ProfileSPD") else "Plain")
        ops.system(self.system)
        ops.algorithm("Linear", "-factorOnce")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        displacements, forces = [], []
        for number, loads in enumerate(self.cases, 1):
            ops.pattern("Plain", number, 1)
            for tag, force in loads:
                ops.load(tag, *force)
            assert ops.analyze(1) == 0
            displacements.append([ops.nodeDisp(tag) for tag in range(1, len(points) + 1)])
            forces.append([ops.basicForce(tag)[0] for tag in range(1, len(self.bars) + 1)])
            ops.remove("loadPattern", number)
        return np.array(displacements), np.array(forces)


def fastest_opensees(model, repeats=3):
    """The quickest of its linear solvers on this model, and its time."""
    peers = [OpenSees(model, system) for system in SYSTEMS]
    return min(((peer, seconds(peer.solve, repeats, ops.wipe)) for peer in peers), key=lambda timed: timed[1])


def pynite(model):
    """One load case of a space truss of one material. Springs are its quickest way to state a bar."""
    frame = FEModel3D()
    for name, point in zip(model.node_ids, model.coordinates.tolist(), strict=True):
        frame.add_node(name, *point)
        held = model.data["supports"].get(name, ())
        frame.def_support(name, *(axis in held for axis in "xyz"), True, True, True)
    stiffness = model.material_values("E") * model.areas() / model.lengths
    for name, (first, second), rate in zip(model.member_ids, model.ends.tolist(), stiffness.tolist(), strict=True):
        frame.add_spring(name, model.node_ids[first], model.node_ids[second], rate)
    forces = Loads.of(model).forces[0]
    for node, axis in np.argwhere(forces).tolist():
        frame.add_node_load(model.node_ids[node], "F" + "XYZ"[axis], forces[node, axis])
    frame.analyze_linear(check_stability=False)
    moved = [[part["Combo 1"] for part in (node.DX, node.DY, node.DZ)] for node in frame.nodes.values()]
    return np.array([moved]), -np.array([[spring.axial("Combo 1") for spring in frame.springs.values()]])
