"""The bars as solids of their true section."""

from typing import Any

from .base import Part, parts
from .fields import Field
from .section import SectionGroup


class Solids(Part):
    ICON = "solids"
    TYPE = "Part::FeaturePython"
    FIELDS = (Field("Groups", "links"),)  # so that it recomputes when they change

    def execute(self, obj: Any) -> None:
        from ..geometry.solids import member_solids

        sections: dict[int, dict[str, Any]] = {}
        for group in parts(obj.Structure, SectionGroup):
            leader, bars = group.SameSectionAs or group, group.Proxy.bars(group)
            sections.update(zip(bars, leader.Proxy.sections(leader, bars), strict=True))
        obj.Shape = member_solids(self.drawing(obj), sections)
