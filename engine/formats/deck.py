"""What the solver decks share: numbering from 1, the map to our ids, and supports as equations."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import qr

from ..analysis.result import Analysis
from ..arrays import Array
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
        keys = (model.section_of * len(model.table("materials")) + model.material_of) * 2 + model.is_beam
        _, first, self.property_of = np.unique(keys, True, True)
        groups = np.split(np.argsort(self.property_of, kind="stable"), np.cumsum(np.bincount(self.property_of))[:-1])
        self.properties = [
            Property(int(one), members, int(model.material_of[one])) for one, members in zip(first, groups, strict=True)
        ]

    def materials(self) -> Iterator[tuple[int, float, float, float]]:
        """Number, E, Poisson's ratio and mass density of each material in use."""
        entries, gravity = list(self.model.table("materials").values()), GRAVITY * 1000 / self.model.units.millimetres
        for index in np.unique(self.model.material_of).tolist():
            entry = entries[index]
            poisson = entry["E"] / (2 * entry["G"]) - 1 if "G" in entry else 0.3
            yield (
                index + 1,
                entry["E"],
                poisson if 0 <= poisson < 0.49 else 0.3,
                entry.get("unit_weight", 0.0) / gravity,
            )

    def restraints(self) -> Iterator[tuple[int, list[tuple[int, float]]]]:
        """Node number, and (axis from 1, factor) terms that sum to zero. No first axis recurs at a node."""
        for name in self.model.table("supports"):
            held = self.model.held_directions(name)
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
                yield self.model.node_index[name] + 1, terms

    def nodal_loads(self, case: int) -> Iterator[tuple[int, list[float]]]:
        """Node number and force, the self-weight of bars included."""
        forces = np.pad(self.analysis.applied[case], ((0, 0), (0, 3 - self.model.dimension)))
        for node in np.flatnonzero(forces.any(axis=1)).tolist():
            yield node + 1, forces[node].tolist()

    def notes(self, mark: str) -> Iterator[str]:
        """The opening comments. A user's text is JSON, in ASCII, so it cannot end its line."""
        model, units = self.model, self.model.units
        lines = [
            f"Written by Kingpost. Title {json.dumps(model.data.get('title', ''))}",
            f"Units: length {units.length}, force {units.force}, time s, mass {units.force} s2/{units.length}.",
            "Self-weight is in the loads; combinations are load cases.",
            "Numbers here, and Kingpost's ids. A line that starts with + goes on.",
        ]
        sections = [model.section_ids[model.section_of[item.first]] for item in self.properties]
        for noun, names in (
            ("case", self.analysis.loads.names),
            ("material", model.table("materials")),
            ("section", sections),
            ("node", model.node_ids),
            ("member", model.member_ids),
        ):
            lines += [f"{noun} {number} = {json.dumps(name)}" for number, name in enumerate(names, 1)]
        for line in lines:
            for start in range(0, len(line), _COMMENT_WIDTH):
                yield f"{mark} {'+' if start else ''}{line[start : start + _COMMENT_WIDTH]}"
