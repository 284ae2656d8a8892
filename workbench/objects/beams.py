"""What only frames have: hinges, loads along beams, and loads that vary."""

from __future__ import annotations

from typing import Protocol

import FreeCAD

from ...engine.errors import InputError, quote
from ...engine.translation import translatable
from ..common.vectors import Triple, components
from .builder import ModelBuilder
from .fields import Field
from .loads import CASE, CasePartObject, case_id
from .part import JOINTS, LINES, JointPartObject, LinePartObject, Part


class ReleaseObject(JointPartObject, LinePartObject, Protocol):
    Proxy: Release


class Release(Part[ReleaseObject]):
    ICON, TITLE, FUNCTION = "release", translatable("Release"), "add_release"
    PICK_HINT = translatable("With no lines, every beam at those joints is hinged.")
    FIELDS = (JOINTS, LINES)

    def ends(self, obj: ReleaseObject) -> list[tuple[int, int]]:
        """The hinged (bar, end) pairs."""
        drawing, joints = self.drawing(obj), set(self.joints(obj))
        bars = self.bars(obj) if obj.Lines else range(len(drawing.bars))
        return [(bar, end) for bar in bars for end in (0, 1) if drawing.bars[bar, end] in joints]

    def contribute(self, obj: ReleaseObject, model: ModelBuilder) -> None:
        if not (ends := self.ends(obj)):
            raise InputError(f"{quote(obj.Label)} needs a joint that its lines reach")
        for bar, end in ends:
            model.release(bar, ("start", "end")[end])


class LineLoadObject(LinePartObject, CasePartObject, Protocol):
    Proxy: LineLoad


class LineLoad(Part[LineLoadObject]):
    ICON, TITLE, FUNCTION = "line-load", translatable("Distributed load"), "add_line_load"
    FIELDS = (
        LINES,
        CASE,
        Field("IntensityX", "intensity", translatable("Per length of beam, along the global X axis")),
        Field("IntensityY", "intensity", translatable("Per length of beam, along the global Y axis")),
        Field("IntensityZ", "intensity", translatable("Per length of beam, along the global Z axis")),
    )

    def intensity(self, obj: LineLoadObject) -> Triple:
        return self.xyz(obj, "Intensity")

    def contribute(self, obj: LineLoadObject, model: ModelBuilder) -> None:
        if not obj.Lines:
            raise InputError(f"{quote(obj.Label)} is on no line")
        intensity = model.drawing.axes.vector(self.intensity(obj), quote(obj.Label))
        load = dict(zip(("wx", "wy", "wz"), intensity.tolist(), strict=False))
        for bar in self.bars(obj):
            model.add_load(case_id(obj), "member", model.drawing.bar_ids[bar], load)


class VariableLoadObject(JointPartObject, Protocol):
    Proxy: VariableLoad
    Action: str
    Direction: FreeCAD.Vector


class VariableLoad(Part[VariableLoadObject]):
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

    def contribute(self, obj: VariableLoadObject, model: ModelBuilder) -> None:
        model.require_plane(obj)
        least, most = (field.get(obj) for field in self.bounds(obj))
        if least > most:
            raise InputError(f"the lower bound of {quote(obj.Label)} is above its upper bound")
        direction: str | list[float] = "mz"
        if obj.Action != "Moment":
            direction = model.direction(components(obj.Direction), f"the direction of {quote(obj.Label)}")
            if isinstance(direction, str):  # an axis, which the model states without a sign
                if direction.startswith("-"):
                    least, most = -most, -least
                direction = "f" + direction[-1]
        model.data.setdefault("variable_loads", []).extend(
            {"node": node, "direction": direction, "min": least, "max": most} for node in self.node_ids(obj)
        )

    def bounds(self, obj: VariableLoadObject) -> tuple[Field, Field]:
        """The fields of the least and the largest value."""
        if obj.Action == "Moment":
            return self.field("LowerMoment"), self.field("UpperMoment")
        return self.field("Lower"), self.field("Upper")
