"""The choices of every section that has a catalogue."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError, quote
from ..model.catalogs import IMPERFECTIONS, choices, with_choice
from ..model.model import Model
from ..model.sections import AREA, AREA_POWERS, describe

_BOUNDS = ("catalog", "min_area", "max_area")


@dataclass(frozen=True)
class Group:
    name: str
    members: Array
    choices: list[dict[str, Any]]
    properties: Array  # (choice, property), lightest first
    imperfections: Array  # of each choice's own buckling curve, or NaN
    labels: Array  # a number that equal choices share among all groups


class Space:
    def __init__(self, model: Model) -> None:
        self.model, self.groups = model, []
        labels: dict[str, int] = {}
        shared: dict[str, tuple[Any, ...]] = {}  # bars sized one by one mostly have the same catalogue
        order = np.argsort(model.section_of, kind="stable")
        members = np.split(order, np.cumsum(np.bincount(model.section_of, minlength=len(model.section_ids)))[:-1])
        for index, (name, section) in enumerate(model.table("sections").items()):
            if "catalog" not in section or not len(members[index]):
                continue
            key = repr({key: value for key, value in section.items() if key not in ("area", "profile")})
            if key not in shared:
                found = choices(model, name)
                values = np.array([describe(with_choice(section, choice), False)[0] for choice in found], float)
                curves = np.array(
                    [IMPERFECTIONS.get(choice.get("profile", {}).get("curve"), np.nan) for choice in found]
                )
                shared[key] = (
                    found,
                    values,
                    curves,
                    np.array([labels.setdefault(repr(choice), len(labels)) for choice in found]),
                )
            self.groups.append(Group(name, members[index], *shared[key]))
        self.labels = len(labels)
        self.group_of = np.full(len(model.member_ids), -1)
        for index, group in enumerate(self.groups):
            self.group_of[group.members] = index

    def sections(self, picks: Array) -> dict[str, Any]:
        """All the model's sections, with these entries of the catalogues."""
        stated = self.model.table("sections")
        return {
            **stated,
            **{
                group.name: with_choice(stated[group.name], group.choices[pick])
                for group, pick in zip(self.groups, picks, strict=True)
            },
        }

    def fixed(self, picks: Array) -> Model:
        """The model in which only the other sections, and the shape, are still to be chosen."""
        sections = self.sections(picks)
        for group in self.groups:
            sections[group.name] = {key: value for key, value in sections[group.name].items() if key not in _BOUNDS}
        return Model({**self.model.data, "sections": sections})

    def nearest(self, model: Model) -> Array:
        """For each group, the lightest choice with at least the area that it has in ``model``; the middle one
        if it has none.
        """
        areas = model.areas()[[group.members[0] for group in self.groups]]
        picks = [
            len(g.choices) // 2 if np.isnan(a) else np.searchsorted(g.properties[:, AREA], a * (1 - 1e-6))
            for g, a in zip(self.groups, areas, strict=True)
        ]
        return np.minimum(picks, [len(group.choices) - 1 for group in self.groups]).astype(int)

    def relaxed(self, picks: Array) -> Model:
        """Each catalogue as a continuous area.

        A profile's other properties become powers of it that no entry exceeds.
        """
        sections = self.fixed(picks).table("sections")
        laws: dict[int, tuple[Array, Array]] = {}
        for group, pick in zip(self.groups, picks, strict=True):
            areas = group.properties[:, AREA]
            section = {**sections[group.name], "area": areas[pick], "min_area": areas[0], "max_area": areas[-1]}
            if section.pop("profile", None):
                if id(group.properties) not in laws:
                    laws[id(group.properties)] = _envelope(group.properties)
                section["power_law"] = laws[id(group.properties)]
                if not np.isnan(group.imperfections).any() and "imperfection" not in self.model.table("limits").get(
                    "buckling", {}
                ):
                    section.setdefault(
                        "buckling_curve", next(k for k, v in IMPERFECTIONS.items() if v == group.imperfections.min())
                    )
            sections[group.name] = section
        return Model({**self.model.data, "sections": sections})

    def check_limit(self, most: int | None) -> None:
        if most is not None and not (isinstance(most, int) and most >= 1 and self.groups):
            raise InputError(
                "the number of profiles must be a whole number from 1, and needs sections with a "
                f"'catalog'; found {quote(most)}"
            )


def _envelope(properties: Array) -> tuple[Array, Array]:
    logs = np.log(properties)
    powers = AREA_POWERS.copy()
    if np.ptp(logs[:, AREA]) > 0.1:
        powers = np.clip(np.polyfit(logs[:, AREA], logs, 1)[0], 1.0, 3.0)
    powers[AREA] = 1.0
    return np.exp((logs - logs[:, [AREA]] * powers).max(axis=0)), powers
