"""Timoshenko beams, in a plane or in space.

After the stretch come two modes for each plane of bending and then, in space, the twist. The moment of
a bending mode is linear, from L q shape[0] to L q shape[1]. A beam has a uniform and an antisymmetric
mode, which do no work on each other. A hinge takes one of them away, and leaves a mode of no shape in
its place, which nothing deforms. Hinges keep the torsion, which is St Venant's.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...loads.loads import Loads
from ...model.model import Model
from ...model.section_table import PRINCIPAL_ANGLE
from ..diagram import Diagram
from ..geometry import at_ends, cross_axes, dot, to_the_left
from ..member_state import NO_STATIONS, MemberState
from .family import Arguments, ElementArrays, Elements, Family

# For each of: no hinge, one at the start, one at the end, and both. Each is (mode, end).
_SHAPES = np.array([[(1, 1), (-1, 1)], [(0, 1), (0, 0)], [(1, 0), (0, 0)], [(0, 0), (0, 0)]], float)
_BOWING = np.array([(1 / 12, 1 / 20), (1 / 5, 0), (1 / 5, 0), (0, 0)])  # of those modes, as cubics
_STRETCH, _TWIST = slice(0, 1), slice(5, 6)
_BENDING = (slice(1, 3), slice(3, 5))


class Beams(Family):
    def __init__(self, model: Model, members: Array, arm: float) -> None:
        super().__init__(model, members)
        self.arm = arm
        self.in_space = model.dimension == 3
        self.modes = self.reach = 6 if self.in_space else 3
        hinges = (model.options.released[members] @ (1, 2)).astype(np.intp)
        self.shapes = _SHAPES[hinges].swapaxes(0, 1)  # (mode, member, end)
        self.bowing = np.zeros((self.modes, self.count))
        for modes in _BENDING[: model.dimension - 1]:
            self.bowing[modes] = _BOWING[hinges].T
        self.deforms_in_shear = model.deforms_in_shear[members]

        start, end = self.shapes[..., 0], self.shapes[..., 1]
        # The integrals of a mode's squared moment and squared shear. A mode of no shape may have any stiffness.
        self.bending_flexibility = np.where(self.shapes.any(axis=2), (start**2 + start * end + end**2) / 3, 1.0)
        self.shear_flexibility = (end - start) ** 2
        if self.in_space:
            self.up = model.up[members]
            self.roll = (np.radians(model.options.roll) + model.member_sections.table[PRINCIPAL_ANGLE])[members]

    def elements(self, arguments: Arguments, loads: Loads) -> Elements:
        return _BeamElements(self, arguments, loads)


class _Plane(NamedTuple):
    """One plane of bending."""

    modes: slice
    normal: Array  # the direction of deflection
    axis: Array  # of the rotations, in a node's own
    per_moment: Array  # 1 / EI
    per_shear: Array  # 1 / GAs, or nothing
    load: Array | None  # per length, along the normal


class _BeamElements(Elements):
    family: Beams

    def __init__(self, family: Beams, arguments: Arguments, loads: Loads) -> None:
        super().__init__(family, arguments, loads)
        section = self.section
        self._load_along = None if self.line is None else dot(self.line, self.cosines)
        if family.in_space:
            y, z = cross_axes(self.cosines, family.up, family.roll)
            self._planes = [
                self._plane(_BENDING[0], y, z, section.inertia_z, section.shear_area_y),
                self._plane(_BENDING[1], z, -y, section.inertia_y, section.shear_area_z),
            ]
        else:
            y = to_the_left(self.cosines)
            self._planes = [self._plane(_BENDING[0], y, np.ones(1), section.inertia_z, section.shear_area_y)]

    def _plane(self, modes: slice, normal: Array, axis: Array, inertia: Array, shear_area: Array) -> _Plane:
        per_moment = 1 / (self.arguments.modulus * inertia)
        per_shear = np.where(self.family.deforms_in_shear, 1 / (self.arguments.shear_modulus * shear_area), 0.0)
        return _Plane(modes, normal, axis, per_moment, per_shear, None if self.line is None else dot(self.line, normal))

    def arrays(self) -> ElementArrays:
        return ElementArrays(self._coefficients(), self._stiffness(), self._initial(), self.end_loads())

    def _coefficients(self) -> Array:
        family, dimension = self.family, self.cosines.shape[-1]
        coefficients = np.zeros((*self.lengths.shape[:-2], family.modes, family.count, 2, family.reach))
        of_translations, of_rotations = coefficients[..., :dimension], coefficients[..., dimension:]
        of_translations[..., _STRETCH, :, :, :] = at_ends(self.cosines)
        sway = family.shapes[..., :1] - family.shapes[..., 1:]
        turning = family.shapes * (-1, 1) * (self.lengths / family.arm)[..., None]  # (..., mode, member, end)
        for plane in self._planes:
            of_translations[..., plane.modes, :, :, :] = at_ends(plane.normal * sway)
            of_rotations[..., plane.modes, :, :, :] = turning[..., None] * plane.axis[..., None, :]
        if family.in_space:
            of_rotations[..., _TWIST, :, :, :] = at_ends(self.cosines)
        return coefficients

    def _stiffness(self) -> Array:
        family, arguments, lengths = self.family, self.arguments, self.lengths
        parts = [arguments.modulus * self.section.area / lengths]
        for plane in self._planes:
            by_bending = lengths**3 * plane.per_moment * family.bending_flexibility
            by_shear = lengths * plane.per_shear * family.shear_flexibility
            parts.append(1 / (by_bending + by_shear))
        if family.in_space:
            parts.append(arguments.shear_modulus * self.section.torsion_constant / (lengths * family.arm**2))
        return np.concatenate(parts, axis=-2)

    def _initial(self) -> Array | None:
        initial = None
        for plane in self._planes:
            if plane.load is None:
                return None
            sagging = -plane.load * self.lengths**4 * plane.per_moment / 24
            if initial is None:
                initial = np.zeros((*sagging.shape[:-2], self.family.modes, self.family.count))
            initial[..., plane.modes, :] = sagging * self.family.shapes.sum(axis=2)
        return initial

    def state(self, forces: Array, translations: Array | None = None, stations: Array = NO_STATIONS) -> MemberState:
        family, lengths = self.family, self.lengths
        middle = forces[..., _STRETCH, :]
        axial = Diagram(middle, middle)
        if self._load_along is not None:
            axial = Diagram(middle + self._load_along * lengths / 2, middle - self._load_along * lengths / 2)
        moments = []
        for plane in self._planes:
            of_modes = forces[..., plane.modes, :] * lengths
            start, end = ((of_modes * family.shapes[..., side]).sum(axis=-2, keepdims=True) for side in (0, 1))
            moments.append(Diagram(start, end, None if plane.load is None else -plane.load * lengths**2 / 2))
        torque = forces[..., _TWIST, :] * family.arm if family.in_space else None
        movement = None if translations is None else partial(self._movement, moments, translations)
        modulus = self.arguments.modulus
        return MemberState(self.section, lengths, modulus, axial, tuple(moments), torque, movement, stations)

    def _movement(self, moments: list[Diagram], translations: Array, direction: Array, t: Array) -> Array:
        """That of the chord, plus the beam's own stretch and deflections. ``t`` is (station, 1)."""
        ends = translations @ direction
        # Off the chord it is t (1 - t) times: level + of_start (2 - t) + of_end (1 + t) + of_bulge (1 + t - t^2).
        level = of_start = of_end = of_bulge = np.zeros(1)
        for plane, moment in zip(self._planes, moments, strict=True):
            share = plane.normal @ direction
            curving = -share * self.lengths**2 * plane.per_moment
            of_start = of_start + curving * moment.start / 6
            of_end = of_end + curving * moment.end / 6
            if moment.bulge is not None:
                of_bulge = of_bulge + curving * moment.bulge / 12
                level = level - share * moment.bulge * plane.per_shear
        if self._load_along is not None:
            stretch = self._load_along * self.lengths**2 / (2 * self.arguments.modulus * self.section.area)
            level = level + stretch * (self.cosines @ direction)
        off_chord = level + of_start * (2 - t) + of_end * (1 + t) + of_bulge * (1 + t - t * t)
        return ends[..., 0] * (1 - t) + ends[..., 1] * t + off_chord * (t * (1 - t))
