"""Joints that are held elastically."""

from __future__ import annotations

from typing import Protocol

from ...engine.errors import InputError, quote
from ...engine.translation import translatable
from ..common.vectors import Triple
from .builder import ModelBuilder
from .fields import Field
from .part import JOINTS, JointPartObject, Part


class SpringObject(JointPartObject, Protocol):
    Proxy: Spring


class Spring(Part[SpringObject]):
    """Between each joint and the ground. Springs on one joint add up."""

    ICON, TITLE, FUNCTION = "spring", translatable("Spring"), "add_spring"
    FIELDS = (
        JOINTS,
        Field("StiffnessX", "stiffness", translatable("Force per displacement along the global X axis")),
        Field("StiffnessY", "stiffness", translatable("Force per displacement along the global Y axis")),
        Field("StiffnessZ", "stiffness", translatable("Force per displacement along the global Z axis")),
        Field(
            "RotationalStiffnessX",
            "rotational stiffness",
            translatable("Moment per angle about the global X axis"),
            for_frames=True,
        ),
        Field(
            "RotationalStiffnessY",
            "rotational stiffness",
            translatable("Moment per angle about the global Y axis"),
            for_frames=True,
        ),
        Field(
            "RotationalStiffnessZ",
            "rotational stiffness",
            translatable("Moment per angle about the global Z axis"),
            for_frames=True,
        ),
    )

    def translational(self, obj: SpringObject) -> Triple:
        return self.xyz(obj, "Stiffness")

    def rotational(self, obj: SpringObject) -> Triple:
        return self.xyz(obj, "RotationalStiffness")

    def contribute(self, obj: SpringObject, model: ModelBuilder) -> None:
        translational, rotational, axes = self.translational(obj), self.rotational(obj), model.drawing.axes
        if min(*translational, *rotational) < 0:
            raise InputError(f"a stiffness of {quote(obj.Label)} is negative")
        stiffness = {**axes.springs(translational, quote(obj.Label)), **axes.rotational_springs(rotational)}
        if not stiffness:
            where = " in the structure's plane. Its axes are the global ones" if axes.is_plane else ""
            raise InputError(f"{quote(obj.Label)} has no stiffness{where}")
        for node in self.node_ids(obj):
            model.add_spring(node, stiffness)
