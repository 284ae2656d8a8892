"""The limits of a model, as utilisations: a response over what is allowed.

Within one load case the rows are: tension, compression and buckling of every member, then each
limited displacement forwards and backwards. Rows keep their sign, so they are smooth.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import quote
from ..model.model import Model, direction_name
from .buckling import Buckling

PROMISED = 1.000001  # a limit is met up to this utilisation, and no design above it is ever returned
MEMBER_CHECKS = ("tension", "compression", "buckling")


@dataclass(frozen=True)
class DisplacementLimits:
    nodes: Array
    directions: Array
    allowed: Array
    probability: Array  # NaN where none is stated

    @classmethod
    def of(cls, model: Model) -> "DisplacementLimits":
        nodes, directions = [np.zeros(0, np.intp)], [np.zeros((0, model.dimension))]
        allowed, probability = [np.zeros(0)], [np.zeros(0)]
        for limit in model.table("limits").get("displacement", ()):
            names = model.node_ids if limit["nodes"] == "all" else limit["nodes"]
            for direction in limit["directions"]:
                nodes.append(np.array([model.node_index[name] for name in names]))
                directions.append(np.tile(model.direction(direction), (len(names), 1)))
                allowed.append(np.full(len(names), float(limit["max"])))
                probability.append(np.full(len(names), limit.get("probability", np.nan)))
        return cls(*(np.concatenate(parts) for parts in (nodes, directions, allowed, probability)))

    def measure(self, displacements: Array) -> Array:
        """The limited displacements, from (..., node, axis)."""
        along = displacements[..., self.nodes, : self.directions.shape[1]]
        return np.einsum("...ka,ka->...k", along, self.directions)

    def describe(self, model: Model, row: int) -> str:
        node = quote(model.node_ids[self.nodes[row]])
        return f"displacement of node {node} along {direction_name(self.directions[row])}"


class Capacities(NamedTuple):
    """Axial capacities as (check, member), infinite where there is no limit, and their logarithmic slopes."""

    force: Array
    by_area: Array
    by_length: Array


@dataclass(frozen=True)
class MemberLimits:
    tension: Array
    compression: Array
    buckling: Buckling | None
    modulus: Array
    inertia: Array  # the least one is inertia * A ** inertia_power
    inertia_power: Array
    length_factor: Array
    max_slenderness: Array

    @classmethod
    def of(cls, model: Model) -> "MemberLimits":
        sections, buckling = model.sections, Buckling.of(model)
        least = np.minimum(sections.get("inertia"), sections.get("side_inertia"))
        power = np.where(
            least < sections.get("inertia"), sections.power("side_inertia", "area"), sections.power("inertia", "area")
        )
        return cls(
            model.allowable("allowable_tension"),
            model.allowable("allowable_compression"),
            buckling,
            model.material_values("E", "buckling" if buckling else ""),
            least / sections.get("area") ** power,
            power,
            np.nan_to_num(model.section_values("length_factor"), nan=1.0),
            np.nan_to_num(model.section_values("max_slenderness"), nan=np.inf),
        )

    def of_members(self, members: Array) -> "MemberLimits":
        """The limits of these members, by index."""

        def picked(limits: Any) -> Any:
            values = ((field.name, getattr(limits, field.name)) for field in fields(limits))
            return replace(limits, **{name: value[members] for name, value in values if isinstance(value, np.ndarray)})

        return replace(picked(self), buckling=self.buckling and picked(self.buckling))

    def slenderness(self, areas: Array, lengths: Array) -> Array:
        """The buckling length over the least radius of gyration."""
        return self.length_factor * lengths / np.sqrt(self.inertia * areas ** (self.inertia_power - 1))

    @cached_property
    def _allowable(self) -> Array:
        return np.array([self.tension, self.compression, np.full(len(self.tension), np.inf)])

    @cached_property
    def _euler_factor(self) -> Array:
        return np.pi**2 * self.modulus * self.inertia / self.length_factor**2

    def capacities(self, areas: Array, lengths: Array) -> Capacities:
        force = self._allowable * areas
        by_length = np.zeros(force.shape)
        by_area = by_length + 1.0
        if self.buckling is not None:
            euler = self._euler_factor * areas**self.inertia_power / lengths**2
            force[2], by_euler = self.buckling.capacity(areas, euler)
            by_area[2] = 1 + by_euler * (self.inertia_power - 1)
            by_length[2] = -2 * by_euler
        return Capacities(force, by_area, by_length)


SENSE = np.array([[1.0], [-1.0], [-1.0]])  # the sign of the force that each member check limits


def member_utilization(forces: Array, capacities: Capacities) -> Array:
    """(case, check, member), from (case, member) axial forces."""
    return forces[:, None, :] * (SENSE / capacities.force)
