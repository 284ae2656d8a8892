"""A validated model: the model file's own data, with array views of it.

The data is kept as it came, so writing a new design back loses nothing else. It is never changed
in place; ``replace`` makes a new model.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError, listing, quote
from .profiles import label
from .schema import AXES, dimension_of, validate
from .sections import Sections
from .units import Units


class Model:
    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data
        self.units = Units(**data["units"])
        self.dimension = dimension_of(data)
        self.node_ids: list[str] = list(data["nodes"])
        self.member_ids: list[str] = list(self.table("members"))
        self.section_ids: list[str] = list(self.table("sections"))

    def table(self, key: str) -> dict[str, Any]:
        """One of the file's top-level objects; empty if it is absent."""
        return self.data.get(key, {})

    def replace(self, **keys: Any) -> "Model":
        """This model with other top-level keys. ``None`` removes one."""
        data = {**self.data, **keys}
        return parse_model({key: value for key, value in data.items() if value is not None})

    def redesigned(self, sections: Mapping[str, Mapping[str, Any]], coordinates: Array | None = None) -> "Model":
        """This model with changed section values and, if given, coordinates."""
        nodes = dict(self.data["nodes"])
        if coordinates is not None:
            for node in np.flatnonzero((coordinates != self.coordinates).any(axis=1)):
                nodes[self.node_ids[node]] = coordinates[node].tolist()
        changed = {name: {**section, **sections.get(name, {})} for name, section in self.table("sections").items()}
        return self.replace(nodes=nodes, sections=changed)

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.node_ids)}

    @cached_property
    def coordinates(self) -> Array:
        return np.array(list(self.data["nodes"].values()), dtype=float)

    @cached_property
    def ends(self) -> Array:
        """The two node indices of each member."""
        index = self.node_index
        ends = [index[node] for member in self.table("members").values() for node in member["nodes"]]
        return np.array(ends, dtype=np.intp).reshape(-1, 2)

    @cached_property
    def lengths(self) -> Array:
        return np.linalg.norm(self.coordinates[self.ends[:, 1]] - self.coordinates[self.ends[:, 0]], axis=1)

    @cached_property
    def is_beam(self) -> Array:
        return np.array([member.get("kind") == "beam" for member in self.table("members").values()], dtype=bool)

    @cached_property
    def released(self) -> Array:
        """Which ends of each beam are hinged: (member, end)."""
        released = np.zeros((len(self.member_ids), 2), bool)
        for beam, member in enumerate(self.table("members").values()):
            if "releases" in member:
                released[beam] = [end in member["releases"] for end in ("start", "end")]
        return released

    @cached_property
    def plastic_factors(self) -> Array:
        return np.array([member.get("plastic_factor", 1.0) for member in self.table("members").values()], float)

    @cached_property
    def sections(self) -> Sections:
        return Sections.of(self)

    @cached_property
    def section_of(self) -> Array:
        return self._indices("section")

    @cached_property
    def material_of(self) -> Array:
        return self._indices("material")

    def _indices(self, noun: str) -> Array:
        index = {name: position for position, name in enumerate(self.table(noun + "s"))}
        return np.array([index[member[noun]] for member in self.table("members").values()], dtype=np.intp)

    def material_values(self, key: str, needed_for: str = "") -> Array:
        """A material property for each member. NaN where it is absent, unless something needs it."""
        return self._values("material", self.material_of, key, needed_for)

    def section_values(self, key: str, needed_for: str = "") -> Array:
        """A section property for each member. NaN where it is absent, unless something needs it."""
        return self._values("section", self.section_of, key, needed_for)

    def _values(self, noun: str, owners: Array, key: str, needed_for: str) -> Array:
        table = self.table(noun + "s")
        values = np.array([entry.get(key, np.nan) for entry in table.values()], dtype=float)[owners]
        if needed_for and np.isnan(values).any():
            name = list(table)[owners[np.isnan(values).argmax()]]
            raise InputError(f"{noun} {quote(name)} has no {key!r}, which {needed_for} needs")
        return values

    def areas(self, needed_for: str = "") -> Array:
        """The area of each member."""
        return self.sections.get("area", needed_for)

    @cached_property
    def weight(self) -> float | None:
        """None if an area or a unit weight is missing."""
        weight = float(self.material_values("unit_weight") * self.areas() @ self.lengths)
        return None if np.isnan(weight) else weight

    @property
    def mass_kg(self) -> float | None:
        return None if self.weight is None else self.units.mass_kg(self.weight)

    def refuse_beams(self, reason: str) -> None:
        if self.is_beam.any():
            raise InputError(f"member {quote(self.member_ids[self.is_beam.argmax()])} is a beam; {reason}")

    def section_label(self, name: str) -> str:
        """What to order a section by: its profile, if it has one."""
        profile = self.table("sections")[name].get("profile")
        return name if profile is None else label(profile)

    def allowable(self, key: str) -> Array:
        """A member's allowable stress: its section's, else its material's, else infinite."""
        own, general = self.section_values(key), self.material_values(key)
        return np.where(np.isnan(own), np.where(np.isnan(general), np.inf, general), own)

    def direction(self, stated: str | Sequence[float]) -> Array:
        """The unit vector of an axis, a signed axis or a vector."""
        if isinstance(stated, str):
            return np.eye(self.dimension)[AXES.index(stated[-1])] * (-1 if stated[0] == "-" else 1)
        vector = np.array(stated[: self.dimension], dtype=float)
        return vector / np.linalg.norm(vector)

    def held(self, node: str) -> list[Any]:
        """The directions in which a node's support holds it, as stated."""
        ignored = ("rz", "z") if self.dimension == 2 else ("rz",)
        return [entry for entry in self.table("supports").get(node, ()) if entry not in ignored]

    def held_directions(self, node: str) -> Array:
        """Those as unit vectors, one to a row."""
        return np.array([self.direction(entry) for entry in self.held(node)]).reshape(-1, self.dimension)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What is allowed, but probably not meant."""
        pairs = np.sort(self.ends, axis=1)
        _, first, inverse = np.unique(pairs[:, 0] * len(self.node_ids) + pairs[:, 1], True, True)
        twins = [
            f"{quote(self.member_ids[first[inverse[member]]])} and {quote(self.member_ids[member])}"
            for member in np.flatnonzero(first[inverse] != np.arange(len(pairs)))
        ]
        return (f"members {listing(twins)} join the same two nodes; both carry load",) if twins else ()


def parse_model(data: Any) -> Model:
    """Validate the content of a model file. The model keeps ``data``: do not change it afterwards."""
    validate(data)
    return Model(data)


def direction_name(vector: Array) -> str:
    """``x``, ``y`` or ``z`` for a vector along an axis; otherwise its components."""
    unit = vector / np.linalg.norm(vector)
    main = int(np.abs(unit).argmax())
    if abs(unit[main]) > 1 - 1e-6:
        return AXES[main]
    return "(" + ", ".join(f"{round(float(part), 3) + 0.0:g}" for part in unit * np.sign(unit[main])) + ")"
