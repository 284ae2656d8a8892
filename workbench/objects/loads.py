"""Load cases, the loads in them, and their combinations."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...engine.errors import InputError, quote
from ...engine.translation import translatable
from .base import JOINTS, Part
from .fields import Field

if TYPE_CHECKING:
    from .to_model import Builder

CASE = Field("Case", "link", translatable("The load case that it belongs to"), options=("LoadCase",))


class LoadCase(Part):
    ICON, TITLE, FUNCTION = "load-case", translatable("Load case"), "add_load_case"
    FIELDS = (
        Field("SelfWeight", "flag", translatable("Include the weight of the bars"), False),
        Field(
            "Gravity",
            "direction",
            translatable("The global direction of gravity"),
            (0, 0, -1),
            when=(("SelfWeight", True),),
        ),
        Field(
            "Varies",
            "flag",
            translatable("For shakedown: the whole case varies between two factors"),
            False,
            for_frames=True,
        ),
        Field("MinFactor", "number", translatable("The least factor"), 0.0, signed=True, when=(("Varies", True),)),
        Field("MaxFactor", "number", translatable("The largest factor"), 1.0, signed=True, when=(("Varies", True),)),
    )

    def contribute(self, obj: Any, model: Builder) -> None:
        entry = {}
        if obj.Varies:
            if obj.MinFactor > obj.MaxFactor:
                raise InputError(f"the least factor of {quote(obj.Label)} is above its largest")
            model.data.setdefault("variable_loads", []).append(
                {"case": obj.Id, "min": obj.MinFactor, "max": obj.MaxFactor}
            )
        if obj.SelfWeight:
            entry["self_weight"] = model.direction(obj.Gravity, f"the gravity of {quote(obj.Label)}")
        model.add("load_cases", obj, entry)


class Load(Part):
    ICON, TITLE, FUNCTION = "load", translatable("Load"), "add_load"
    FIELDS = (
        JOINTS,
        CASE,
        Field("ForceX", "force", translatable("On each joint, along the global X axis")),
        Field("ForceY", "force", translatable("On each joint, along the global Y axis")),
        Field("ForceZ", "force", translatable("On each joint, along the global Z axis")),
        Field(
            "Moment", "moment", translatable("On each joint, anticlockwise in the structure's plane"), for_frames=True
        ),
    )

    def force(self, obj: Any) -> tuple[float, ...]:
        return tuple(self.field(f"Force{axis}").get(obj) for axis in "XYZ")

    def contribute(self, obj: Any, model: Builder) -> None:
        force = model.drawing.axes.vector(self.force(obj), quote(obj.Label))
        components = dict(zip(("fx", "fy", "fz"), force.tolist(), strict=False))
        components["mz"] = self.field("Moment").get(obj)
        for node in model.nodes_of(obj):
            model.add_load(obj, "nodal", node, components)


class Combination(Part):
    ICON, TITLE, FUNCTION = "combination", translatable("Load combination"), "add_combination"
    FIELDS = (
        Field("Cases", "links", translatable("The load cases that act together")),
        Field("Factors", "numbers", translatable("The factor on each of those cases")),
    )

    def execute(self, obj: Any) -> None:
        if len(obj.Cases) != len(obj.Factors):
            raise InputError(f"{quote(obj.Label)} has lost a load case, or lacks a factor for one: edit it")

    def contribute(self, obj: Any, model: Builder) -> None:
        self.execute(obj)
        factors: dict[str, float] = {}
        for case, factor in zip(obj.Cases, obj.Factors, strict=True):
            factors[case.Id] = factors.get(case.Id, 0.0) + factor
        model.add("combinations", obj, factors)
