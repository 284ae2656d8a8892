"""A model's materials and sections as a structure's materials and section groups."""

from collections import Counter
from typing import Any

from ...engine.analysis.buckling import ROD
from ...engine.model.materials import UNIT_WEIGHT
from ...engine.model.model import Model
from ...engine.model.profiles import scaled
from ..objects.material import MODEL_KEYS, Material, MaterialObject
from ..objects.section import SIZES, SectionGroupObject
from ..objects.structure import StructureObject
from . import editing
from .keywords import new_part

_MOST_GROUPS = 60

Kind = tuple[str, str, float]  # material, bar or beam, plastic factor
Groups = dict[tuple[str, Kind], list[str]]  # (section, kind) -> members


class SectionImporter:
    """Sections of one member each are ``pooled`` into groups that size each bar, as they are when there are many."""

    def __init__(self, structure: StructureObject, model: Model, pooled: bool) -> None:
        self.structure, self.model, self.pooled = structure, model, pooled or len(model.section_ids) > _MOST_GROUPS
        self.mm, self.newtons, self.stress = model.units.millimetres, model.units.newtons, model.units.megapascals

    def add_all(self) -> None:
        materials = {}
        for name, material in self.model.table("materials").items():
            values = {keyword: material.get(key, 0) * self.stress for keyword, key in MODEL_KEYS.items()}
            values["density"] = material.get("unit_weight", 0) * self.newtons / self.mm**3 / UNIT_WEIGHT
            materials[name] = new_part(self.structure, Material, "Material", {"name": name, **values})
        groups: Groups = {}
        for name, member in self.model.table("members").items():
            kind = (member["material"], member.get("kind", "bar"), member.get("plastic_factor", 1.0))
            groups.setdefault((member["section"], kind), []).append(name)
        if self.pooled:
            self.pool(groups, materials)
        leaders: dict[str, SectionGroupObject] = {}
        order = {name: index for index, name in enumerate(self.model.section_ids)}
        for (section, kind), bars in sorted(
            groups.items(), key=lambda item: (order[item[0][0]], item[0][1][1] != "beam")
        ):
            leader, values = leaders.get(section), self.section_values(self.model.table("sections")[section])
            name = section if leader is None else f"{section} ({bars[0]})"
            leaders.setdefault(section, self.group(bars, kind, materials, name=name, same_section_as=leader, **values))

    def group(
        self, bars: list[str], kind: Kind, materials: dict[str, MaterialObject], **values: object
    ) -> SectionGroupObject:
        remaining = len(bars) == len(self.model.member_ids)
        values.update(material=materials[kind[0]], kind=kind[1], plastic_factor=kind[2], remaining=remaining)
        return editing.add_section_group(self.structure, bars, **values)

    def pool(self, groups: Groups, materials: dict[str, MaterialObject]) -> None:
        """Take out of ``groups`` the variable sections of one member each that differ only in their size."""
        sections, uses = self.model.table("sections"), Counter(section for section, _ in groups)
        pools: dict[tuple[str, Kind], dict[str, dict[str, Any]]] = {}
        for (name, kind), bars in list(groups.items()):
            values = self.section_values(sections[name])
            if len(bars) == uses[name] == 1 and values["sizing"] == "Together":
                pools.setdefault((repr({**values, **dict.fromkeys((*SIZES, "profile"))}), kind), {})[
                    groups.pop((name, kind))[0]
                ] = values
        index = {name: bar for bar, name in enumerate(self.model.member_ids)}
        for (_, kind), pool in pools.items():
            group = self.group(list(pool), kind, materials, **{**next(iter(pool.values())), "sizing": "Each bar"})
            common = group.Proxy.section(group)
            group.Proxy.resize(
                group,
                {
                    index[bar]: {
                        **common,
                        **{key: own[key] for key in (*SIZES, "profile") if key in common and key in own},
                    }
                    for bar, own in pool.items()
                },
            )

    def section_values(self, section: dict[str, Any]) -> dict[str, Any]:
        """A section's keys as a group's keywords."""
        mm, scales = self.mm, {"allowable_tension": self.stress, "allowable_compression": self.stress}
        sizes = {"width": mm, "height": mm} if "width" in section else {"area": mm**2}
        scales |= {bound + key: scale for key, scale in sizes.items() for bound in ("", "min_", "max_")}
        scales |= {"inertia": mm**4, "section_modulus": mm**3, "plastic_moment": self.newtons * mm}
        scales |= dict.fromkeys(("inertia_factor", "shear_factor", "shape_factor"), 1.0)
        values: dict[str, Any] = {key: section.get(key, 0) * scale for key, scale in scales.items()}
        values["sizing"] = "Together" if any(key[:4] in ("min_", "max_") for key in section) else "Fixed"
        numbers = section.keys() & {"inertia", "inertia_factor", "section_modulus", "shear_factor", "plastic_moment"}
        values["section"] = "Rectangle" if "width" in section else section.get("shape", "Custom" if numbers else "Rod")
        values["inertia_factor"] = section.get("inertia_factor", 0.0 if values["section"] == "Custom" else ROD)
        values |= {
            key: section[key]
            for key in ("wall_ratio", "length_factor", "max_slenderness", "buckling_curve")
            if key in section
        }
        if "catalog" in section:
            entries = section["catalog"]
            entries = self.model.table("catalogs").get(entries, entries) if isinstance(entries, str) else entries
            catalog = (
                entries
                if isinstance(entries, str)
                else [scaled(item, mm) if isinstance(item, dict) else item * mm**2 for item in entries]
            )
            values |= {
                "sizing": "Together",
                "profile_areas": [values["min_area"], values["max_area"]],
                "catalog": catalog,
            }
        return values | ({"profile": scaled(section["profile"], mm)} if "profile" in section else {})
