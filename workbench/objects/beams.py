"""What only frames have: hinges, loads along beams, and loads that vary."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...engine.errors import InputError, quote
from ...engine.translation import translatable
from .base import JOINTS, LINES, Part
from .fields import Field
from .loads import CASE

if TYPE_CHECKING:
    from .to_model import Builder


class Release(Part):
    ICON, TITLE, FUNCTION = "release", translatable("Release"), "add_release"
    PICK_HINT = translatable("With no lines, every beam at those joints is hinged.")
    FIELDS = (JOINTS, LINES)

    def ends(self, obj: Any) -> list[tuple[int, int]]:
        """The hinged (bar, end) pairs."""
        drawing, joints = self.drawing(obj), set(self.joints(obj))
        bars = self.bars(obj) if obj.Lines else range(len(drawing.bars))
        return [(bar, end) for bar in bars for end in (0, 1) if drawing.bars[bar, end] in joints]

    def contribute(self, obj: Any, model: Builder) -> None:
        if not (ends := self.ends(obj)):
            raise InputError(f"{quote(obj.Label)} needs a joint that its lines reach")
        for bar, end in ends:
            model.release(bar, ("start", "end")[end])


class LineLoad(Part):
    ICON, TITLE, FUNCTION = "line-load", translatable("Distributed load"), "add_line_load"
    FIELDS = (
        LINES,
        CASE,
        Field("IntensityX", "intensity", translatable("Per length of beam, along the global X axis")),
        Field("IntensityY", "intensity", translatable("Per length of beam, along the global Y axis")),
        Field("IntensityZ", "intensity", translatable("Per length of beam, along the global Z axis")),
    )

    def intensity(self, obj: Any) -> tuple[float, ...]:
        return tuple(self.field(f"Intensity{axis}").get(obj) for axis in "XYZ")

    def contribute(self, obj: Any, model: Builder) -> None:
        if not obj.Lines:
            raise InputError(f"{quote(obj.Label)} is on no line")
        model.require_plane(obj)
        components = dict(
            zip(("wx", "wy"), model.drawing.axes.vector(self.intensity(obj), quote(obj.Label)).tolist(), strict=True)
        )
        for bar in self.bars(obj):
            model.add_load(obj, "member", model.drawing.bar_ids[bar], components)


class VariableLoad(Part):
    """For shakedown. The load on each joint varies on its own."""

    ICON, TITLE, FUNCTION = "variable-load", translatable("Variable load"), "add_variable_load"
    FIELDS = (
        JOINTS,
        Field(
            "Action",
            "choice",
            translatable("A force, or a moment about the plane's normal"),
            options=("Force", "Moment"),
        ),
        Field(
            "Direction",
            "direction",
            translatable("The global direction of a positive force"),
            (0, -1, 0),
            when=(("Action", "Force"),),
        ),
        Field("Lower", "force", translatable("The least force"), when=(("Action", "Force"),)),
        Field("Upper", "force", translatable("The largest force"), when=(("Action", "Force"),)),
        Field("LowerMoment", "moment", translatable("The least moment"), when=(("Action", "Moment"),)),
        Field("UpperMoment", "moment", translatable("The largest moment"), when=(("Action", "Moment"),)),
    )

    def contribute(self, obj: Any, model: Builder) -> None:
        model.require_plane(obj)
        values, suffix = self.values(obj), "_moment" * (obj.Action == "Moment")
        least, most = values["lower" + suffix], values["upper" + suffix]
        if least > most:
            raise InputError(f"the lower bound of {quote(obj.Label)} is above its upper bound")
        direction = "mz" if suffix else model.direction(obj.Direction, f"the direction of {quote(obj.Label)}")
        if isinstance(direction, str) and not suffix:
            direction, (least, most) = "f" + direction[-1], (-most, -least) if direction[0] == "-" else (least, most)
        model.data.setdefault("variable_loads", []).extend(
            {"node": node, "direction": direction, "min": least, "max": most} for node in model.nodes_of(obj)
        )
