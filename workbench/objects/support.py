"""Joints that are held."""

from __future__ import annotations

from typing import Protocol

import FreeCAD

from ...engine.errors import InputError, quote
from ...engine.translation import translatable
from ..common.vectors import Triple, components
from .builder import ModelBuilder
from .fields import Field
from .part import JOINTS, JointPartObject, Part

AXES = {"X": (1.0, 0.0, 0.0), "Y": (0.0, 1.0, 0.0), "Z": (0.0, 0.0, 1.0)}
_FREE_TO_TURN = (("FixRotation", False),)


class SupportObject(JointPartObject, Protocol):
    Proxy: Support
    FixRotation: bool
    Normal: FreeCAD.Vector


class Support(Part[SupportObject]):
    ICON, TITLE, FUNCTION = "support", translatable("Support"), "add_support"
    FIELDS = (
        JOINTS,
        Field("FixX", "flag", translatable("Hold along the global X axis"), True),
        Field("FixY", "flag", translatable("Hold along the global Y axis"), True),
        Field("FixZ", "flag", translatable("Hold along the global Z axis"), True),
        Field(
            "FixRotation", "flag", translatable("Hold the ends of beams against all turning"), False, for_frames=True
        ),
        Field(
            "FixRotationX",
            "flag",
            translatable("Hold against turning about the global X axis"),
            False,
            for_frames=True,
            only_in="space",
            when=_FREE_TO_TURN,
        ),
        Field(
            "FixRotationY",
            "flag",
            translatable("Hold against turning about the global Y axis"),
            False,
            for_frames=True,
            only_in="space",
            when=_FREE_TO_TURN,
        ),
        Field(
            "FixRotationZ",
            "flag",
            translatable("Hold against turning about the global Z axis"),
            False,
            for_frames=True,
            only_in="space",
            when=_FREE_TO_TURN,
        ),
        Field(
            "Normal",
            "direction",
            translatable("Also hold along this direction, as an inclined roller does; zero for none"),
        ),
    )

    def held(self, obj: SupportObject) -> list[Triple]:
        """The global directions that it holds."""
        directions = [axis for name, axis in AXES.items() if getattr(obj, f"Fix{name}")]
        if obj.Normal.Length:
            directions.append(components(obj.Normal))
        return directions

    def held_rotations(self, obj: SupportObject) -> list[Triple]:
        """The global axes about which it holds."""
        return [axis for name, axis in AXES.items() if obj.FixRotation or getattr(obj, f"FixRotation{name}")]

    def contribute(self, obj: SupportObject, model: ModelBuilder) -> None:
        held = model.unsigned_directions(self.held(obj))
        held += model.drawing.axes.rotations(self.held_rotations(obj))
        if not held:
            raise InputError(f"{quote(obj.Label)} holds nothing in the structure's plane. Its axes are the global ones")
        for node in self.node_ids(obj):
            entry = model.table("supports").setdefault(node, [])
            entry += [direction for direction in held if direction not in entry]
