"""A group of bars with one kind of section."""

import math
from typing import TYPE_CHECKING, Any

from ...engine.errors import InputError, quote
from ...engine.translatable import later
from .base import LINES, Part, parts
from .fields import Field

if TYPE_CHECKING:
    from ..geometry.drawing import Drawing
    from ..to_model import Builder


class SectionGroup(Part):
    ICON, TITLE, FUNCTION = "section", later("Section group"), "add_section_group"
    FIELDS = (
        LINES,
        Field("Remaining", "flag", later("Also take every line that no other group has"), False),
        Field("Material", "link", later("What the bars are made of"), options=("Material",)),
        Field("Section", "choice", later("The shape of the section"), options=("Rod", "Square", "Tube", "Custom")),
        Field("WallRatio", "number", later("Outside diameter over wall thickness"), 20.0, when=("Section", "Tube")),
        Field("InertiaFactor", "number", later("k in I = k A²"), 1 / (4 * math.pi), when=("Section", "Custom")),
        Field(
            "Inertia",
            "inertia",
            later("A fixed second moment of area; 0 to use the factor"),
            when=("Section", "Custom"),
        ),
        Field("Area", "area", later("The area of every bar; once they are sized one by one, the largest"), 500.0),
        Field(
            "Sizing",
            "choice",
            later("Whether Optimize sizes each bar on its own, all together, or not at all"),
            options=("Each bar", "Together", "Fixed"),
        ),
        Field(
            "MinArea",
            "area",
            later("The least area that Optimize may choose"),
            50.0,
            when=("Sizing", "Each bar", "Together"),
        ),
        Field("MaxArea", "area", later("The largest area; 0 for no limit"), when=("Sizing", "Each bar", "Together")),
        Field(
            "SameSectionAs",
            "link",
            later("Share the section of a group of another material"),
            options=("SectionGroup",),
        ),
        Field("AllowableTension", "stress", later("Replaces the material's limit; 0 to keep it")),
        Field("AllowableCompression", "stress", later("Replaces the material's limit; 0 to keep it")),
        Field("BarSizes", "map"),  # "line#piece/pieces" -> that bar's own area
    )

    _was: Any = None

    def onChanged(self, obj: Any, name: str) -> None:
        super().onChanged(obj, name)
        if name in ("Area", "Sizing") and self.edited_by_user(obj) and getattr(obj, name) != self._was:
            obj.BarSizes = {}

    def onBeforeChange(self, obj: Any, name: str) -> None:
        if name in ("Area", "Sizing") and self.edited_by_user(obj):
            self._was = getattr(obj, name)

    def bars(self, obj: Any) -> list[int]:
        if not obj.Remaining:
            return super().bars(obj)
        others = {key for group in parts(obj.Structure, SectionGroup) if group is not obj for key in group.Lines}
        return [bar for bar, key in enumerate(self.drawing(obj).bar_lineage) if key not in others]

    def areas(self, obj: Any, bars: list[int]) -> list[float]:
        """A bar's own area; if its line is divided differently now, the largest along it; else the group's."""
        drawing, own = self.drawing(obj), {key: float(size) for key, size in obj.BarSizes.items()}
        for key, size in list(own.items()):
            line = key.partition("#")[0]
            own[line] = max(own.get(line, 0.0), size)
        area = obj.Area.Value
        return (
            [own.get(_bar_key(drawing, bar), own.get(drawing.bar_lineage[bar], area)) for bar in bars]
            if own
            else [area] * len(bars)
        )

    def check(self, obj: Any) -> None:
        self._section(obj)
        self._leader(obj)
        if obj.Lines:
            self.bars(obj)

    def execute(self, obj: Any) -> None:
        if not obj.Remaining:
            super().execute(obj)

    def resize(self, obj: Any, sections: dict[int | None, dict[str, Any]]) -> None:
        """Take the sizes of the model's sections: one for each bar, or one under None for all."""
        obj.Area = max(section["area"] for section in sections.values())
        drawing = self.drawing(obj)
        obj.BarSizes = {
            _bar_key(drawing, bar): repr(section["area"]) for bar, section in sections.items() if bar is not None
        }

    def copy_shape(self, obj: Any, other: Any) -> None:
        """A model knows only a section's inertia, not that it is a tube."""
        obj.Section, obj.WallRatio = other.Section, other.WallRatio

    def inertia_factor(self, obj: Any) -> float:
        if obj.Section == "Tube":
            if obj.WallRatio < 2:
                raise InputError(f"the wall ratio of {quote(obj.Label)} must be at least 2, which is a solid rod")
            bore = (1 - 2 / obj.WallRatio) ** 2
            return (1 + bore) / (1 - bore) / (4 * math.pi)
        return {"Rod": 1 / (4 * math.pi), "Square": 1 / 12}.get(obj.Section, obj.InertiaFactor)

    def _section(self, obj: Any) -> dict[str, Any]:
        values = self.values(obj)
        if obj.Sizing != "Fixed" and 0 < values["max_area"] < values["min_area"]:
            raise InputError(f"the least area of {quote(obj.Label)} is above its largest")
        keys = ["area", "allowable_tension", "allowable_compression"]
        section: dict[str, Any] = {}
        if obj.Sizing != "Fixed":
            section["min_area"] = values["min_area"]
            keys.append("max_area")
        if obj.Section == "Custom" and values["inertia"]:
            keys.append("inertia")
        else:
            section["inertia_factor"] = self.inertia_factor(obj)
        return {**{key: values[key] for key in keys if values[key]}, **section}

    def _leader(self, obj: Any) -> Any:
        if obj.Material is None:
            raise InputError(f"{quote(obj.Label)} has no material")
        leader = obj.SameSectionAs
        if leader is not None and (leader.Sizing == "Each bar" or leader.SameSectionAs):
            raise InputError(
                f"{quote(obj.Label)} shares the section of {quote(leader.Label)}, which has no single section"
            )
        return leader

    def contribute(self, obj: Any, model: "Builder") -> None:
        bars = self.bars(obj)
        leader = self._leader(obj)
        section = self._section(obj)
        if leader is not None:
            names = [leader.Id] * len(bars)
        elif obj.Sizing == "Each bar":
            names = [f"{obj.Id}.{model.drawing.bar_ids[bar]}" for bar in bars]
            for bar, name, area in zip(bars, names, self.areas(obj, bars), strict=True):
                model.add_section(name, obj, bar, {**section, "area": area} if area else section)
        else:
            names = [obj.Id] * len(bars)
            model.add_section(obj.Id, obj, None, section)
        material = obj.Material.Id
        for bar, name in zip(bars, names, strict=True):
            model.assign(bar, obj, {"section": name, "material": material})


def _bar_key(drawing: "Drawing", bar: int) -> str:
    return "{}#{}/{}".format(drawing.bar_lineage[bar], *drawing.pieces[bar])
