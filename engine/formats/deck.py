"""What the solver decks share: numbering from 1, the map to our ids, and supports as equations."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import qr

from ..arrays import Array
from ..checks.result import Analysis
from ..model.section_table import SHEAR_AREA_Y
from ..model.units import GRAVITY

_COMMENT_WIDTH = 72


@dataclass(frozen=True)
class Property:
    """The members that share a section and a material."""

    first: int  # one of them
    members: Array
    material: int


class Deck:
    """Built from an analysis, so a mechanism is never exported: other solvers may not notice one."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.model = analysis, analysis.model
        model = self.model
        self.warnings: list[str] = []
        self.points = np.pad(model.coordinates, ((0, 0), (0, 3 - model.dimension)))
        self._weights = np.nan_to_num(model.material_values("unit_weight")) * analysis.areas
        self._shear_moduli = model.material_values("G")
        if model.dimension == 3:
            model.refuse_beams("decks hold plane frames only")
        model.refuse_springs("decks hold rigid supports only")
        structure = analysis.response.structure
        self.turning, self.clamped = structure.has_rotation[:, -1], structure.is_clamped[:, -1]
        keys = (model.section_of * len(model.materials) + model.material_of) * 2 + model.is_beam
        factors = np.unique(model.options.plastic_factors, return_inverse=True)[1]  # which an inertia law sees
        keys = keys * len(keys) + factors
        keys = keys * 2 + (model.options.roll != 0)
        _, first, self.property_of = np.unique(keys, True, True)
        groups = np.split(np.argsort(self.property_of, kind="stable"), np.cumsum(np.bincount(self.property_of))[:-1])
        self.properties = [
            Property(int(one), members, int(model.material_of[one])) for one, members in zip(first, groups, strict=True)
        ]

    def materials(self) -> Iterator[tuple[int, float, float, float]]:
        """Number, E, Poisson's ratio and mass density of each material in use."""
        gravity = GRAVITY * 1000 / self.model.units.millimetres
        for index in np.unique(self.model.material_of).tolist():
            entry = self.model.materials[index]
            assert entry.E is not None
            poisson = 0.3 if entry.G is None else entry.E / (2 * entry.G) - 1
            yield (
                index + 1,
                entry.E,
                poisson if 0 <= poisson < 0.49 else 0.3,
                (entry.unit_weight or 0.0) / gravity,
            )

    def restraints(self) -> Iterator[tuple[int, list[tuple[int, float]]]]:
        """Node number, and (axis from 1, factor) terms that sum to zero. No first axis recurs at a node."""
        for support in self.model.supports:
            held = support.directions
            if not len(held):
                continue
            _, upper, order = qr(held, pivoting=True)
            rank = int((np.abs(np.diag(upper)) > 1e-7).sum())
            for row in np.linalg.solve(upper[:rank, :rank], upper[:rank]):
                terms = [
                    (int(axis) + 1, float(factor))
                    for axis, factor in zip(order, row, strict=True)
                    if abs(factor) > 1e-12
                ]
                yield support.node + 1, terms

    def nodal_loads(self, case: int) -> Iterator[tuple[int, list[float], float]]:
        """Node number, force and moment. Half of each bar's own weight is in the force at each of its ends."""
        model, loads = self.model, self.analysis.loads.only(np.array([case]))
        halves = np.where(model.is_beam, 0.0, self._weights * model.lengths / 2)
        lumped = np.bincount(model.ends.ravel(), np.repeat(halves, 2), len(model.node_ids))
        forces = loads.forces[0] + np.outer(lumped, loads.gravity[0])
        forces, moments = np.pad(forces, ((0, 0), (0, 3 - model.dimension))), loads.moments[0, :, -1] * self.turning
        for node in np.flatnonzero(forces.any(axis=1) | (moments != 0)).tolist():
            yield node + 1, forces[node].tolist(), float(moments[node])

    def line_loads(self, case: int) -> Iterator[tuple[int, list[float]]]:
        """A beam's index and its load per length, with its own weight."""
        loads = self.analysis.loads
        line = np.outer(self._weights, loads.gravity[case]) + (0 if loads.line is None else loads.line[case])
        for beam in np.flatnonzero(line.any(axis=1) & self.model.is_beam).tolist():
            yield beam, line[beam].tolist()

    def shear(self, beam: int) -> tuple[float, ...]:
        """G and the shear area's share of the area; nothing if the beam does not deform in shear."""
        values = (
            float(self._shear_moduli[beam]),
            float(self.model.member_sections.get(SHEAR_AREA_Y)[beam] / self.analysis.areas[beam]),
        )
        return values if self.model.deforms_in_shear[beam] else ()

    def conventions(self) -> list[str]:
        units = self.model.units
        return [
            f"Units: length {units.length}, force {units.force}, time s, mass {units.force} s2/{units.length}.",
            "Self-weight is in the loads; combinations are load cases.",
        ]

    def notes(self, mark: str) -> Iterator[str]:
        """The opening comments. A user's text is JSON, in ASCII, so it cannot end its line."""
        model = self.model
        lines = [
            f"Written by Kingpost. Title {json.dumps(model.title)}",
            *self.conventions(),
            "Numbers here, and Kingpost's ids. A line that starts with + goes on.",
        ]
        sections = [model.sections[model.section_of[item.first]] for item in self.properties]
        for noun, names in (
            ("case", self.analysis.loads.names),
            ("material", model.material_ids),
            ("section", [section.name for section in sections]),
            ("node", model.node_ids),
            ("member", model.member_ids),
        ):
            lines += [f"{noun} {number} = {json.dumps(name)}" for number, name in enumerate(names, 1)]
        lines += [
            f"profile of section {number} = {json.dumps(section.label)}"
            for number, section in enumerate(sections, 1)
            if section.profile is not None
        ]
        for line in lines:
            for start in range(0, len(line), _COMMENT_WIDTH):
                yield f"{mark} {'+' if start else ''}{line[start : start + _COMMENT_WIDTH]}"
