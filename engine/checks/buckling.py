"""Flexural buckling of a member between its own ends, and the limit on its slenderness."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..analysis.member_state import MemberState
from ..arrays import Array
from ..errors import InputError, quote
from ..model.limits import BucklingLimit
from ..model.model import Model
from ..sections.catalogs import IMPERFECTIONS
from .check import Check, Rating, Step

ROD = 1 / (4 * np.pi)  # I / A^2 of a solid round bar
EUROCODES = {"ec3": (0.49, 0.2), "ec9": (0.32, 0.0)}  # imperfection and plateau


@dataclass(frozen=True)
class _AboutWeakerAxis(Check):
    length_factor: Array
    by_axis: bool  # the weaker axis of a rectangle changes where it is square, and optima lie there

    def inertia(self, member: MemberState) -> Array:
        section = member.section
        return section.inertias if self.by_axis else np.minimum(section.inertia_z, section.inertia_y)


def _has_variable_sides(model: Model) -> bool:
    rectangles = (section for section in model.sections if section.width is not None)
    return any(bound is not None for own in rectangles for bound in (*own.bounds("width"), *own.bounds("height")))


@dataclass(frozen=True)
class Slenderness(_AboutWeakerAxis):
    maximum: Array

    name = "slenderness"
    clause = "the buckling length over the least radius of gyration, against the section's largest"
    measure = ""
    depends_on_loads = False

    @classmethod
    def of(cls, model: Model) -> list[Check]:
        return [check] if (check := cls.for_all(model)).applies.any() else []

    @classmethod
    def for_all(cls, model: Model) -> "Slenderness":
        maximum = model.section_values("max_slenderness", np.inf)
        return cls(
            np.isfinite(maximum), model.section_values("length_factor", 1.0), _has_variable_sides(model), maximum
        )

    def rate(self, member: MemberState) -> Rating:
        length, radius = self.length_factor * member.length, np.sqrt(self.inertia(member) / member.section.area)
        return Rating(
            length / radius, self.maximum, lambda: [Step("Lcr", "length", length), Step("i", "length", radius)]
        )


@dataclass(frozen=True)
class Buckling(_AboutWeakerAxis):
    curve: str
    safety_factor: float
    strength: Array  # the yield strength; the proportional limit for Pedersen's curve
    allowable: Array
    imperfection: Array  # NaN where it is that of the profile's own curve
    plateau: float

    name = "buckling"
    clause = "the compression against the capacity on the buckling curve, about the weaker axis"
    measure = "force"

    @classmethod
    def of(cls, model: Model) -> list["Buckling"]:
        limit = model.limits.buckling
        if limit is None:
            return []
        purpose = f"the {limit.curve} buckling curve"
        if limit.curve == "pedersen":
            strength = model.material_values("proportional_limit", purpose)
        else:
            strength = model.material_values("yield_strength", "" if limit.curve == "euler" else purpose)
        model.material_values("E", "buckling")
        allowable = model.allowable("allowable_compression")
        if limit.curve == "pedersen" and np.isinf(allowable).any():
            member = model.member_ids[int(np.isinf(allowable).argmax())]
            raise InputError(f"member {quote(member)} has no 'allowable_compression', which {purpose} needs")
        plateau = EUROCODES.get(limit.curve, (0.0, 0.0))[1] if limit.plateau is None else limit.plateau
        check = cls(
            applies=np.ones(len(strength), bool),
            length_factor=model.section_values("length_factor", 1.0),
            by_axis=_has_variable_sides(model),
            curve=limit.curve,
            safety_factor=limit.safety_factor,
            strength=strength,
            allowable=allowable,
            imperfection=_imperfections(model, limit),
            plateau=plateau,
        )
        return [check]

    @cached_property
    def _euler_factor(self) -> Array:
        return (np.pi / self.length_factor) ** 2

    def euler_load(self, member: MemberState) -> Array:
        return self._euler_factor * member.modulus * (self.inertia(member) / np.square(member.length))

    def rate(self, member: MemberState) -> Rating:
        euler = self.euler_load(member)

        def steps() -> list[Step]:
            return [Step("Lcr", "length", self.length_factor * member.length), Step("Ncr", "force", euler)]

        return Rating(-member.least_axial, self._capacity(member, euler), steps)

    def _capacity(self, member: MemberState, euler: Array) -> Array:
        if self.curve == "euler":
            return euler / self.safety_factor
        area = member.section.area
        squash = self.strength * area
        squared = squash / euler  # the relative slenderness, squared
        if self.curve == "pedersen":
            # With Ac = A s^2, a stocky member has p Ac / S + sc (A - Ac).
            stocky = area * (self.allowable + (self.strength / self.safety_factor - self.allowable) * squared)
            return np.where(squared < 1, stocky, euler / self.safety_factor)
        if self.curve == "johnson":
            return np.where(squared < 2, squash * (1 - squared / 4), euler) / self.safety_factor
        imperfection = np.where(np.isnan(self.imperfection), member.section.imperfection, self.imperfection)
        phi = (1 + imperfection * np.maximum(np.sqrt(squared) - self.plateau, 0) + squared) / 2
        reduction = np.minimum(1 / (phi + np.sqrt(np.maximum(phi**2 - squared, 1e-30))), 1.0)
        return reduction * squash / self.safety_factor


def _imperfections(model: Model, limit: BucklingLimit) -> Array:
    """For Eurocode 3 a section's own curve comes first, then the limit's constant, and then a profile's curve."""
    if limit.curve != "ec3":
        general = EUROCODES["ec9"][0] if limit.imperfection is None else limit.imperfection
        return np.full(len(model.member_ids), float(general))
    general = np.nan if limit.imperfection is None else limit.imperfection
    own = [IMPERFECTIONS.get(section.buckling_curve or "", general) for section in model.sections]
    return np.array(own, float)[model.section_of]


def slenderness_of(model: Model) -> Array:
    """Of each member as it stands, about its weaker axis."""
    return Slenderness.for_all(model).rate(MemberState.unloaded(model)).demand.max(axis=0)
