"""The choices of every section that has a catalogue."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import Array
from ...errors import InputError, quote
from ...model import section_table as rows
from ...model.editing import with_sections
from ...model.model import Model
from ...model.sections import Entry, PowerLaw, Section, Stance, area_of
from ...sections.profiles import Profile


class Choices:
    """The entries that a section may take, lightest first. Sections that differ only in their names share them."""

    def __init__(self, section: Section, labels: dict[Entry, int]) -> None:
        self.entries = section.choices()
        self.areas = np.array([area_of(entry) for entry in self.entries], float)
        self.labels = np.array([labels.setdefault(entry, len(labels)) for entry in self.entries])  # among all groups
        self._sections = [section.with_entry(entry) for entry in self.entries]
        self._tables: dict[Stance, Array] = {}

    def table(self, stance: Stance) -> Array:
        """(choice, property)."""
        if stance not in self._tables:
            self._tables[stance] = rows.tabulate(self._sections, [stance] * len(self._sections), False)[0].T
        return self._tables[stance]


@dataclass(frozen=True)
class Group:
    section: Section
    choices: Choices
    members: Array
    stances: Array  # of its members

    @cached_property
    def parts(self) -> dict[Stance, Array]:
        """Its members, by the way that they hold the section."""
        return {Stance(stance): self.members[self.stances == stance] for stance in np.unique(self.stances)}

    @property
    def properties(self) -> Array:
        """As its first member holds them: (choice, property)."""
        return self.choices.table(Stance(self.stances[0]))


class CatalogGroups:
    """Picks are an array with the place of each group's entry among its choices."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.groups: list[Group] = []
        self.group_of = np.full(len(model.member_ids), -1)
        labels: dict[Entry, int] = {}
        shared: dict[Section, Choices] = {}  # bars sized one by one mostly have the same catalogue
        order = np.argsort(model.section_of, kind="stable")
        stops = np.cumsum(np.bincount(model.section_of, minlength=len(model.sections)))
        for section, members in zip(model.sections, np.split(order, stops[:-1]), strict=False):
            if section.catalog is None or not len(members):
                continue
            listed = None if section.catalog_name else section.catalog  # a name is quicker to compare
            key = replace(section, name="", area=None, profile=None, profile_name=None, catalog=listed)
            if key not in shared:
                shared[key] = Choices(section, labels)
            self.group_of[members] = len(self.groups)
            self.groups.append(Group(section, shared[key], members, model.member_sections.stances[members]))
        self.label_count = len(labels)

    def labels(self, picks: Array) -> Array:
        """A number for each pick, which equal entries share."""
        return np.array([group.choices.labels[pick] for group, pick in zip(self.groups, picks, strict=True)])

    def sections(self, picks: Array) -> list[Section]:
        pairs = zip(self.groups, picks, strict=True)
        return [group.section.with_entry(group.choices.entries[pick]) for group, pick in pairs]

    def fixed(self, picks: Array) -> Model:
        """The model in which only the other sections, and the shape, are still to be chosen."""
        return with_sections(self.model, map(_without_choice, self.sections(picks)))

    def nearest(self, model: Model) -> Array:
        """Each group's lightest choice with at least its area in ``model``; the middle one if it has no area."""
        picks, present = [], model.areas()
        for group in self.groups:
            areas, area = group.choices.areas, present[group.members[0]]
            pick = len(areas) // 2 if np.isnan(area) else int(np.searchsorted(areas, area * (1 - 1e-6)))
            picks.append(min(pick, len(areas) - 1))
        return np.array(picks, int)

    def relaxed(self, picks: Array) -> Model:
        """Each catalogue as a continuous area. The other properties become powers of it that no entry exceeds."""
        sections = []
        envelopes: dict[tuple[Choices, Stance], PowerLaw] = {}
        for group, pick, section in zip(self.groups, picks, self.sections(picks), strict=True):
            areas = group.choices.areas.tolist()
            section = replace(_without_choice(section), area=areas[pick], min_area=areas[0], max_area=areas[-1])
            if isinstance(group.choices.entries[pick], Profile):
                for stance in group.parts:
                    if (group.choices, stance) not in envelopes:
                        envelopes[group.choices, stance] = _envelope(group.choices.table(stance))
                laws = {stance: envelopes[group.choices, stance] for stance in group.parts}
                section = replace(section, profile=None, power_laws=laws)
            sections.append(section)
        return with_sections(self.model, sections)

    def check_limit(self, most: int | None) -> None:
        if most is not None and not (isinstance(most, int) and most >= 1 and self.groups):
            raise InputError(
                "the number of profiles must be a whole number from 1, and needs sections with a "
                f"'catalog'; found {quote(most)}"
            )


def _without_choice(section: Section) -> Section:
    return replace(section, catalog=None, catalog_name=None, min_area=None, max_area=None)


def _envelope(table: Array) -> PowerLaw:
    sized = slice(rows.TRAIT_ROWS.start)
    logs = np.log(table[:, sized])
    exponents = rows.AREA_POWERS.copy()
    if np.ptp(logs[:, rows.AREA]) > 0.1:
        exponents[sized] = np.clip(np.polyfit(logs[:, rows.AREA], logs, 1)[0], 1.0, 3.0)
    exponents[rows.AREA] = 1.0
    factors = np.zeros(rows.ROWS)
    factors[sized] = np.exp((logs - logs[:, [rows.AREA]] * exponents[sized]).max(axis=0))
    factors[rows.IS_ROUND] = table[:, rows.IS_ROUND].max()
    factors[rows.IMPERFECTION] = table[:, rows.IMPERFECTION].min()
    factors[rows.PRINCIPAL_ANGLE] = np.median(table[:, rows.PRINCIPAL_ANGLE])
    return PowerLaw(factors, exponents)
