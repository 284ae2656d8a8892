"""The result of an elastic analysis."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import quote
from ..model.loads import Loads
from ..model.model import Model
from .limits import MEMBER_CHECKS, DisplacementLimits


@dataclass(frozen=True)
class Analysis:
    """Arrays have the load case as their first axis, and follow the model's order and units."""

    model: Model
    loads: Loads
    areas: Array
    displacements: Array  # (case, node, axis)
    axial_forces: Array  # (case, member), tension positive
    reactions: Array  # (case, node, axis)
    capacities: Array  # (check, member)
    member_checks: Array  # (case, check, member): utilisations
    displacement_limits: DisplacementLimits
    warnings: tuple[str, ...]
    check_names: tuple[str, ...] = MEMBER_CHECKS

    @property
    def mass_kg(self) -> float | None:
        return self.model.mass_kg

    @property
    def weight(self) -> float | None:
        return self.model.weight

    @property
    def member_utilization(self) -> Array:
        """(case, member)."""
        return self.member_checks.max(axis=1, initial=0.0) + 0.0

    @property
    def displacement_utilization(self) -> Array:
        """(case, limited displacement)."""
        return np.abs(self.displacement_limits.measure(self.displacements)) / self.displacement_limits.allowed

    @property
    def max_utilization(self) -> float:
        parts = (self.member_utilization, self.displacement_utilization)
        return max(float(part[self.loads.checked].max(initial=0.0)) for part in parts)

    def governing_checks(self, cases: Array | None = None) -> tuple[Array, Array, Array]:
        """For each member: its worst utilisation, and the indices of that load case and that check.

        It looks among these ``cases``, or else those that the limits apply to.
        """
        rows = np.flatnonzero(self.loads.checked) if cases is None else cases
        flat = self.member_checks[rows].reshape(-1, len(self.areas))
        case, check = np.divmod(flat.argmax(axis=0), self.member_checks.shape[1])
        return np.maximum(flat.max(axis=0), 0.0) + 0.0, rows[case], check

    def governing(self, most: int = 5) -> list[tuple[str, float]]:
        """The most used limits in words, each with its utilisation, worst first."""
        found = []
        worst, cases, checks = self.governing_checks()
        for member in np.argsort(-worst, kind="stable")[:most]:
            what = f"{self.check_names[checks[member]]} of member {quote(self.model.member_ids[member])}"
            found.append((what, cases[member], worst[member]))
        moved = self.displacement_utilization * self.loads.checked[:, None]
        for row in np.argsort(-moved.max(axis=0), kind="stable")[:most]:
            found.append(
                (self.displacement_limits.describe(self.model, row), moved[:, row].argmax(), moved[:, row].max())
            )
        found.sort(key=lambda entry: -round(entry[2], 6))
        names = self.loads.names
        return [
            (f"{what} in case {quote(names[case])}", float(value)) for what, case, value in found[:most] if value > 0
        ]

    def to_dict(self) -> dict[str, Any]:
        """What ``kingpost analyze --json`` prints."""
        model, limits = self.model, self.displacement_limits
        supported = [model.node_index[node] for node in model.table("supports")]
        members, moved = self.member_utilization, self.displacement_utilization
        cases = {}
        for case, name in enumerate(self.loads.names):
            cases[name] = {
                "displacements": dict(zip(model.node_ids, self.displacements[case].tolist(), strict=True)),
                "axial_forces": dict(zip(model.member_ids, self.axial_forces[case].tolist(), strict=True)),
                "reactions": {model.node_ids[node]: self.reactions[case, node].tolist() for node in supported},
                "utilization": dict(zip(model.member_ids, members[case].tolist(), strict=True)),
                "displacement_utilization": [
                    {"node": model.node_ids[node], "direction": direction, "utilization": value}
                    for node, direction, value in zip(
                        limits.nodes, limits.directions.tolist(), moved[case].tolist(), strict=True
                    )
                ],
                "checked": bool(self.loads.checked[case]),
            }
        return {**self.summary(), "cases": cases}

    def summary(self) -> dict[str, Any]:
        return {
            "units": self.model.data["units"],
            "weight": self.weight,
            "mass_kg": self.mass_kg,
            "max_utilization": self.max_utilization,
            "governing": [{"limit": what, "utilization": value} for what, value in self.governing()],
            "warnings": list(self.warnings),
        }
