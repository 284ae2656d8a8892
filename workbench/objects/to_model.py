"""From a structure in a document to the engine's model, in mm and N."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from ...engine.errors import InputError, quote
from ...engine.model.model import Model, parse_model
from ...engine.model.schema import FORMAT
from ..geometry.drawing import Drawing
from .base import DOCUMENT_FORMAT, parts
from .loads import LoadCase


class Builder:
    """Each part adds its own share, through the methods here."""

    def __init__(self, structure: Any, whole: bool = True) -> None:
        self.drawing: Drawing = structure.Proxy.drawing(structure)
        self.data: dict[str, Any] = {
            "format": FORMAT,
            "title": structure.Label,
            "units": {"length": "mm", "force": "N"},
        }
        self.section_owners: dict[str, tuple[Any, int | None]] = {}  # section -> its group, and its bar if it has one
        self.group_of: dict[int, Any] = {}
        self._member_keys: defaultdict[int, dict[str, Any]] = defaultdict(dict)
        if whole:
            self._build(structure)

    def _build(self, structure: Any) -> None:
        drawing, members = self.drawing, parts(structure)
        for obj in [structure, *members]:
            if obj.Format > DOCUMENT_FORMAT:
                raise InputError(f"{quote(obj.Label)} was saved by a newer version of Kingpost: update the add-on")
        for owner in (source.holder.owner for source in drawing.sources):
            if not owner.isValid():
                raise InputError(f"{quote(owner.Label)} has an error: {owner.getStatusString()}")
        if not len(drawing.bars):
            raise InputError(f"{quote(structure.Label)} has no straight lines (construction lines do not count)")
        ids = drawing.joint_ids
        nodes = dict(zip(ids, drawing.axes.to_model(drawing.points).tolist(), strict=True))
        self.data.update(materials={}, sections={}, nodes=nodes, members={})
        for part in sorted(members, key=lambda part: not isinstance(part.Proxy, LoadCase)):
            part.Proxy.contribute(part, self)
        for bar, (name, (first, second)) in enumerate(zip(drawing.bar_ids, drawing.bars.tolist(), strict=True)):
            if bar not in self.group_of:
                raise InputError(f"{drawing.line_label(drawing.network.line_of[bar])} is in no section group")
            self.data["members"][name] = {"nodes": [ids[first], ids[second]], **self._member_keys[bar]}
        structure.Proxy.contribute(structure, self)

    @cached_property
    def model(self) -> Model:
        return parse_model(self.data)

    @property
    def state(self) -> dict[str, Any]:
        """All that a result depends on."""
        return {"model": self.data, "frame": self.drawing.axes.to_dict()}

    def table(self, key: str) -> dict[str, Any]:
        return self.data.setdefault(key, {})

    def add(self, key: str, obj: Any, entry: Any, name: str | None = None) -> None:
        name = obj.Id if name is None else name
        if name in self.table(key):
            raise InputError(f"two {key.replace('_', ' ')} are named {quote(name)}: rename {quote(obj.Label)}")
        self.table(key)[name] = entry

    def add_section(self, name: str, group: Any, bar: int | None, section: dict[str, Any]) -> None:
        self.add("sections", group, section, name)
        self.section_owners[name] = (group, bar)

    def assign(self, bar: int, group: Any, keys: dict[str, Any]) -> None:
        if self.group_of.setdefault(bar, group) is not group:
            line = self.drawing.line_label(self.drawing.network.line_of[bar])
            raise InputError(f"{line} is in both {quote(self.group_of[bar].Label)} and {quote(group.Label)}")
        self._member_keys[bar].update(keys)

    def release(self, bar: int, end: str) -> None:
        self._member_keys[bar]["releases"] = sorted({end, *self._member_keys[bar].get("releases", ())})

    def require_plane(self, obj: Any) -> None:
        if not self.drawing.axes.is_plane:
            raise InputError(f"{quote(obj.Label)} belongs to a plane frame, but this structure is in space")

    def add_load(self, load: Any, kind: str, target: str, components: dict[str, float]) -> None:
        if load.Case is None or load.Case.Structure is not load.Structure:
            raise InputError(f"{quote(load.Label)} is in no load case")
        case = self.table("load_cases").setdefault(load.Case.Id, {})
        total = case.setdefault(kind, {}).setdefault(target, {})
        for key, value in components.items():
            if value:
                total[key] = total.get(key, 0.0) + value

    def nodes_of(self, obj: Any) -> list[str]:
        if not obj.Joints:
            raise InputError(f"{quote(obj.Label)} is on no joint")
        return [self.drawing.joint_ids[joint] for joint in obj.Proxy.joints(obj)]

    def direction(self, vector: Any, what: str) -> str | list[float]:
        """A global direction that has to lie in the plane."""
        self.drawing.axes.vector(vector, what)
        direction = self.drawing.axes.direction(vector)
        if direction is None:
            raise InputError(f"{what} is zero")
        return direction

    def unsigned_directions(self, vectors: Iterable[Any]) -> list[str | list[float]]:
        """The in-plane parts of global directions whose sense does not matter."""
        found: list[str | list[float]] = []
        for direction in map(self.drawing.axes.direction, vectors):
            direction = direction.lstrip("-") if isinstance(direction, str) else direction
            if direction is not None and direction not in found:
                found.append(direction)
        return found
