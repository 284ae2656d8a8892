"""The limits of a frame as signed utilisations, linear in its response."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import quote
from ..model.model import Model, direction_name
from ..model.sections import AREA, INERTIA, INERTIAS, SECTION_MODULUS, SIDE_INERTIA
from .frame import STATIONS, Frame, Response, vertex
from .limits import DisplacementLimits, MemberLimits

SPAN_STATIONS = STATIONS[1:-1]
_FIBRES = np.array([1.0, -1.0])[:, None, None, None, None]


@dataclass(frozen=True)
class Demands:
    """What the limits bear on, each with (sample, case) as its first axes."""

    stresses: Array  # (..., fibre, station, member)
    forces: Array  # (..., member), at the end that is compressed more
    moved: Array  # (..., limited displacement): the nodes', then the spans'


class FrameChecks:
    def __init__(self, model: Model) -> None:
        self.model, self.limits, self.nodal = model, MemberLimits.of(model), DisplacementLimits.of(model)
        self.held_buckling: Array | None = None  # stands in for ``buckling``, to differentiate the forces alone
        self.beams = np.flatnonzero(model.is_beam)
        spans = [
            limit for limit in model.table("limits").get("displacement", ()) if limit.get("spans") and len(self.beams)
        ]
        listed = [
            (model.direction(direction), limit["max"], limit.get("probability", np.nan))
            for limit in spans
            for direction in limit["directions"]
        ]
        self.span_directions = np.array([direction for direction, _, _ in listed]).reshape(-1, model.dimension)
        per_direction = len(SPAN_STATIONS) * len(self.beams)
        self.allowed = np.concatenate([self.nodal.allowed, np.repeat([entry[1] for entry in listed], per_direction)])
        self.probability = np.concatenate(
            [self.nodal.probability, np.repeat([entry[2] for entry in listed], per_direction)]
        )

    def stations(self, response: Response, sections: Array, steps: int = 1) -> Array:
        """(fibre, station, 1, case, member): equal steps, and where the first sample's stress in that fibre is
        level.
        """
        shape = (2, 1, 1, *response.across.shape[-2:])
        if not len(self.beams):
            return np.zeros((1, *shape[1:]))
        start, end, bulge = (
            np.broadcast_to(part, response.forces.shape[:2] + shape[-1:])[:1] for part in response.polynomials
        )
        per_moment, lengths = self.per_moment(sections), response.elastic.geometry.lengths
        level = vertex(
            _FIBRES * (end - start) * per_moment
            - response.along.reshape(-1, *shape[3:])[:1] * lengths / sections[AREA],
            _FIBRES * bulge * per_moment,
        )
        equal = np.linspace(0, 1, steps + 1)[None, :, None, None, None] * np.ones(shape)
        return np.concatenate([equal, level], axis=1) if response.across.any() else equal[:, [0, -1]]

    def per_moment(self, sections: Array) -> Array:
        """1 / W; nothing for a bar, or where W is unknown."""
        known = self.model.is_beam & np.isfinite(sections[SECTION_MODULUS])
        return known / np.where(known, sections[SECTION_MODULUS], 1.0)

    def demands(self, response: Response, sections: Array, stations: Array, pushed_end: Array | None = None) -> Demands:
        stresses = response.axial(stations) / sections[AREA]
        if len(self.beams):
            stresses = stresses + _FIBRES * response.moment(stations) * self.per_moment(sections)
        pushed_end = response.along.real > 0 if pushed_end is None else pushed_end
        moved = [self.nodal.measure(response.displacements)]
        if len(self.span_directions):
            along = np.stack(
                [response.movement(t)[..., self.beams, :] @ self.span_directions.T for t in SPAN_STATIONS], axis=-1
            )
            moved.append(np.swapaxes(along, -3, -2).reshape(*along.shape[:2], -1))
        return Demands(
            np.moveaxis(stresses, (0, 1), (2, 3)), response.axial(pushed_end * 1.0), np.concatenate(moved, axis=-1)
        )

    def buckling(self, sections: Array, lengths: Array, modulus: Array | None = None) -> Array:
        """1 over each member's buckling capacity; nothing without that limit."""
        limits = self.limits
        if self.held_buckling is not None:
            return self.held_buckling
        if limits.buckling is None:
            return np.zeros(len(lengths))
        least = _least_inertia(sections)
        euler = (
            np.pi**2 * (limits.modulus if modulus is None else modulus) * least / (limits.length_factor * lengths) ** 2
        )
        return 1 / limits.buckling.capacity(sections[AREA], euler)[0]

    def slenderness(self, sections: Array, lengths: Array) -> Array:
        """As a utilisation: (1, member)."""
        limited = np.isfinite(self.limits.max_slenderness)
        radii = np.sqrt(np.where(limited, _least_inertia(sections), 1.0) / sections[AREA])
        return (lengths / radii * (self.limits.length_factor / self.limits.max_slenderness))[None]

    def can_move(self, frame: Frame) -> Array:
        """Which limited displacements no support holds."""
        free = abs(frame.connectivity.movements(self.nodal.nodes, self.nodal.directions)).sum(axis=1) > 0
        return np.append(free, np.ones(len(self.allowed) - len(free), bool))

    def span_member(self, row: int) -> int:
        return int(self.beams[(row - len(self.nodal.nodes)) // len(SPAN_STATIONS) % len(self.beams)])

    def describe_displacement(self, row: int) -> str:
        if row < len(self.nodal.nodes):
            return self.nodal.describe(self.model, row)
        direction = self.span_directions[(row - len(self.nodal.nodes)) // (len(SPAN_STATIONS) * len(self.beams))]
        return (
            f"deflection of member {quote(self.model.member_ids[self.span_member(row)])} along "
            f"{direction_name(direction)}"
        )


def _least_inertia(sections: Array) -> Array:
    return np.where(sections[INERTIA].real < sections[SIDE_INERTIA].real, sections[INERTIA], sections[SIDE_INERTIA])


def about_stronger_axis(sections: Array) -> Array:
    """The sections, with the greater of their two inertias in the place of both."""
    turned = sections.copy()
    turned[INERTIAS] = np.where(
        sections[INERTIA].real < sections[SIDE_INERTIA].real, sections[SIDE_INERTIA], sections[INERTIA]
    )
    return turned
