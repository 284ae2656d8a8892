"""Joints that are held."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...engine.errors import InputError, quote
from ...engine.translation import translatable
from .base import JOINTS, Part
from .fields import Field

if TYPE_CHECKING:
    from .to_model import Builder

AXES = {"X": (1.0, 0.0, 0.0), "Y": (0.0, 1.0, 0.0), "Z": (0.0, 0.0, 1.0)}


class Support(Part):
    ICON, TITLE, FUNCTION = "support", translatable("Support"), "add_support"
    FIELDS = (
        JOINTS,
        Field("FixX", "flag", translatable("Hold along the global X axis"), True),
        Field("FixY", "flag", translatable("Hold along the global Y axis"), True),
        Field("FixZ", "flag", translatable("Hold along the global Z axis"), True),
        Field("FixRotation", "flag", translatable("Hold the ends of beams against turning"), False, for_frames=True),
        Field(
            "Normal",
            "direction",
            translatable("Also hold along this direction, as an inclined roller does; zero for none"),
        ),
    )

    def held(self, obj: Any) -> list[tuple[float, ...]]:
        """The global directions that it holds."""
        axes: list[tuple[float, ...]] = [axis for name, axis in AXES.items() if getattr(obj, f"Fix{name}")]
        return axes + ([tuple(obj.Normal)] if obj.Normal.Length else [])

    def contribute(self, obj: Any, model: Builder) -> None:
        held = model.unsigned_directions(self.held(obj)) + ["rz"] * obj.FixRotation
        if not held:
            raise InputError(f"{quote(obj.Label)} holds nothing in the structure's plane. Its axes are the global ones")
        for node in model.nodes_of(obj):
            entry = model.table("supports").setdefault(node, [])
            entry += [direction for direction in held if direction not in entry]
