"""Seeded random space frames, in m and kN, that are never mechanisms.

A frame grows from three supports. A new joint either stands on three members, of any kind and with any hinges, or
cantilevers from a joint that cannot turn. So hinges and pinned supports can leave joints and members free to spin.
"""

import numpy as np

AXES, ROTATIONS = ("x", "y", "z"), ("rx", "ry", "rz")
MATERIALS = {
    "steel": {"E": 2.1e8, "G": 8.1e7, "unit_weight": 77.0},
    "timber": {"E": 1.2e7, "G": 7.5e5, "unit_weight": 5.0},
}
HINGES = (["start"], ["end"], ["start", "end"])


def space_frame(seed):
    """An odd seed gives a frame that is mostly hinged, on pinned supports."""
    return _Frame(seed).data


class _Frame:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        self.is_hinged = seed % 2 == 1
        self.points, self.members, self.supports, self.springs = {}, {}, {}, {}
        self.steady = []  # the joints that cannot turn
        self.sections = self._sections()
        for corner in ((0, 0, 0), (5, 0, 0), (0, 4, 0)):
            self._support(self._joint(corner))
        for _ in range(self.random.integers(3, 9)):
            if self.steady and self._chance(0.4):
                self._cantilever()
            else:
                self._tripod()
        for _ in range(self.random.integers(0, 4)):
            self._brace()
        self._props()
        self.data = {
            "format": 1,
            "units": {"length": "m", "force": "kN"},
            "shear_deformation": self._chance(0.6),
            "materials": {name: dict(material) for name, material in MATERIALS.items()},
            "sections": self.sections,
            "nodes": {name: point.tolist() for name, point in self.points.items()},
            "members": self.members,
            "supports": self.supports,
            "springs": self.springs,
            "load_cases": {"joints": self._joint_loads(), "spans": self._span_loads(), "own": self._self_weight()},
            "combinations": {"all": {"joints": 1.5, "spans": -0.9, "own": 1.35}},
        }

    def _chance(self, probability):
        return bool(self.random.random() < probability)

    def _pick(self, options):
        options = list(options)
        return options[self.random.integers(len(options))]

    def _between(self, least, most):
        return float(self.random.uniform(least, most))

    def _vector(self):
        return self.random.normal(size=3)

    def _some(self, keys, least, most):
        return {key: self._between(least, most) for key in keys if self._chance(0.6)}

    def _sections(self):
        sections = {}
        for name in ("slender", "sheared", "stocky"):
            inertia = self._between(2e-5, 3e-4)
            sections[name] = {
                "area": self._between(2e-3, 1e-2),
                "inertia": inertia,
                "inertia_weak": inertia * self._between(0.05, 1.2),
                "torsion_constant": inertia * self._between(0.005, 1),
            }
        sections["sheared"]["shear_factor"] = self._between(0.2, 0.9)
        sections["plank"] = {"width": self._between(0.08, 0.2), "height": self._between(0.1, 0.4)}
        legs = {"width": self._between(0.1, 0.2), "height": 0.2, "thickness": 0.02}
        sections["angle"] = {"profile": {"shape": "angle", **legs}}
        return sections

    def _joint(self, point):
        name = f"n{len(self.points)}"
        self.points[name] = np.array(point, float)
        return name

    def _support(self, joint):
        """Every translation is held, outright or by springs."""
        style = self._pick(("held", "held", "sprung", "inclined"))
        if style == "held":
            held = list(AXES)
        else:
            self.springs[joint] = {axis: self._between(1e3, 1e6) for axis in AXES}
            held = [self._pick(AXES)] if self._chance(0.4) else []
        if style == "inclined":
            held.append(self._vector().tolist())
        if self._chance(0.1 if self.is_hinged else 0.6):
            held += ROTATIONS
            self.steady.append(joint)
        elif self._chance(0.2 if self.is_hinged else 0.7):
            held += self._some(ROTATIONS, 0, 1)
            self.springs.setdefault(joint, {}).update(self._some(ROTATIONS, 1e2, 1e5))
        if held:
            self.supports[joint] = held

    def _near(self, joint):
        """A free place above this joint, level with it, or anywhere."""
        while True:
            step = self._pick(((0, 0, 1), (0, 0, -1), (1, 0, 0), (0, 1, 0), self._vector(), self._vector()))
            point = self.points[joint] + self._between(2, 5) * np.array(step) / np.linalg.norm(step)
            if all(np.linalg.norm(point - other) > 1 for other in self.points.values()):
                return point

    def _direction(self, first, second):
        span = self.points[second] - self.points[first]
        return span / np.linalg.norm(span)

    def _cantilever(self):
        root = self._pick(self.steady)
        tip = self._joint(self._near(root))
        self._member(root, tip, "beam", [])
        self.steady.append(tip)

    def _tripod(self):
        while True:
            feet = self.random.choice(list(self.points), 3, replace=False).tolist()
            point = self._near(feet[0])
            legs = np.array([point - self.points[foot] for foot in feet])
            if abs(np.linalg.det(legs)) > 0.25 * np.linalg.norm(legs, axis=1).prod():
                break
        apex = self._joint(point)
        for foot in feet:
            self._any_member(foot, apex)

    def _brace(self):
        first, second = self.random.choice(list(self.points), 2, replace=False).tolist()
        if any({first, second} == set(member["nodes"]) for member in self.members.values()):
            return
        if self._chance(0.5):
            self._any_member(first, second)
            return
        middle = self._joint(self.points[first] + self._between(0.3, 0.7) * (self.points[second] - self.points[first]))
        self._member(first, middle, "beam", ["start"])
        self._member(middle, second, "beam", ["end"])

    def _any_member(self, first, second):
        if self._chance(0.5):
            first, second = second, first
        if self.members and self._chance(0.25):
            self._member(first, second, "bar", [])
        elif self.is_hinged:
            self._member(first, second, "beam", HINGES[2] if self._chance(0.7) else self._pick(HINGES))
        else:
            self._member(first, second, "beam", self._pick(HINGES) if self._chance(0.3) else [])

    def _member(self, first, second, kind, releases):
        member = {"nodes": [first, second], "kind": kind, "section": self._pick(self.sections)}
        member["material"] = "timber" if member["section"] == "plank" else "steel"
        if releases:
            member["releases"] = list(releases)
        up = self._vector()
        if self._chance(0.4) and np.linalg.norm(np.cross(up, self._direction(first, second))) > 0.2:
            member["up"] = up.tolist()
        if self._chance(0.5):
            member["roll"] = self._pick((90, -90, 180, self._between(-180, 180), self._between(-180, 180)))
        self.members[f"m{len(self.members)}"] = member

    def _props(self):
        """Supports and springs that the frame could do without."""
        for joint in list(self.points)[3:]:
            if self._chance(0.1):
                self.supports[joint] = [self._pick((*AXES, *ROTATIONS, self._vector().tolist()))]
            if self._chance(0.1):
                self.springs[joint] = self._some((*AXES, *ROTATIONS), 1e2, 1e4)

    def _rigid_beams(self, joint):
        """The directions of the beams that this joint can bend."""
        return [
            self._direction(*member["nodes"])
            for member in self.members.values()
            for end, node in zip(("start", "end"), member["nodes"], strict=True)
            if node == joint and member["kind"] == "beam" and end not in member.get("releases", ())
        ]

    def _joint_loads(self):
        """A moment is put only where it bends a beam, so it drives no spin."""
        nodal = {}
        for joint in self.points:
            nodal[joint] = self._some(("fx", "fy", "fz"), -30, 30)
            moment, beams = 10 * self._vector(), self._rigid_beams(joint)
            if joint not in self.steady:
                moment = sum((np.cross(self._vector(), beam) for beam in beams), np.zeros(3))
            nodal[joint].update(zip(("mx", "my", "mz"), moment.tolist(), strict=True))
        return {"nodal": nodal}

    def _span_loads(self):
        beams = [name for name, member in self.members.items() if member["kind"] == "beam"]
        return {"member": {name: {"wz": -2.0, **self._some(("wx", "wy", "wz"), -8, 8)} for name in beams}}

    def _self_weight(self):
        return {"self_weight": self._pick(("-z", "-y", self._vector().tolist()))}
