"""From the engine's model to a structure in a document."""

from collections import Counter
from typing import Any

import FreeCAD
import numpy as np
from scipy.spatial import cKDTree

from ...engine.analysis.buckling import ROD, Buckling
from ...engine.errors import InputError, quote
from ...engine.model.joining import join
from ...engine.model.materials import UNIT_WEIGHT
from ...engine.model.model import Model
from ...engine.optimization.shape import LinearShape
from ..geometry.creation import draw
from ..objects.limits import BucklingLimit
from ..objects.material import MODEL_KEYS, Material
from ..transaction import undo_step
from . import editing
from .keywords import new_part

_MOST_GROUPS = 60


def build_structure(
    document: Any, model: Model, label: str, placement: Any = None, as_drawn: bool = False, pooled: bool = False
) -> Any:
    """Editable geometry and all the model's parts, as one undo step. ``placement`` places a plane model.

    A member keeps clear of the nodes that it passes, unless the lines are to join ``as_drawn``.
    Sections of one member each are ``pooled`` into groups that size each bar, as they are when there are many.
    """
    with undo_step(document, f"Import {label}"):
        importer = _Importer(document, model, label, placement or FreeCAD.Placement())
        importer.pooled = pooled or len(model.section_ids) > _MOST_GROUPS
        for step in (importer.sections, importer.supports, importer.loads, importer.limits, importer.shape_variables):
            step()
        if as_drawn:
            editing.edit(importer.structure, split_lines=True, space="Automatic")
    return importer.structure


class _Importer:
    pooled = False

    def __init__(self, document: Any, model: Model, label: str, placement: Any) -> None:
        for key in ("variable_loads", "inertia_law", "uncertainty", "layout"):
            if key in model.data:
                raise InputError(f"the key {key!r} has no counterpart in a document")
        if model.is_beam.any() or any("catalog" in section for section in model.table("sections").values()):
            raise InputError("beams and catalogues have no counterpart in a document")
        self.model, self.rotation = model, placement.Rotation
        self.mm, self.newtons = model.units.millimetres, model.units.newtons
        self.stress = self.newtons / self.mm**2
        points = model.coordinates * self.mm
        for node in np.setdiff1d(np.arange(len(points)), model.ends)[:1]:
            raise InputError(f"no member reaches node {quote(model.node_ids[node])}, so it cannot be drawn")
        gaps, neighbours = cKDTree(points).query(points, 2)
        if gaps[:, 1].min() < 1e-4:
            names = (quote(model.node_ids[node]) for node in neighbours[gaps[:, 1].argmin()])
            raise InputError(f"nodes {' and '.join(names)} are at the same place, so drawn lines would join them")
        tolerance = min(0.1, gaps[:, 1].min() / 10)
        as_stated = join(points[model.ends], tolerance).line_of.tolist() == list(range(len(model.ends)))
        self.structure = editing.bare_structure(
            [draw(document, points, model.ends, f"{label} lines", placement)],
            name=label,
            tolerance=tolerance,
            split_lines=as_stated,
            space="Space" if model.dimension == 3 else "Automatic",
        )
        drawing = self.structure.Proxy.drawing(self.structure)
        node_names = [model.node_ids[node] for node in model.ends.ravel()]
        self.structure.Names = dict(
            zip(drawing.line_keys + drawing.end_keys, model.member_ids + node_names, strict=True)
        )

    def vector(self, components: Any) -> Any:
        return self.rotation.multVec(FreeCAD.Vector(*map(float, components)))

    def axes(self, stated: list[Any]) -> tuple[str, list[Any]]:
        """Directions as global axes, and those that are none."""
        vectors = [self.vector(self.model.direction(direction)) for direction in stated]
        letters = [
            "".join(axis for axis, part in zip("xyz", vector, strict=True) if abs(part) > 1e-12) for vector in vectors
        ]
        skew = [vector for vector, axes in zip(vectors, letters, strict=True) if len(axes) > 1]
        return "".join(axes for axes in letters if len(axes) == 1), skew

    def sections(self) -> None:
        materials = {}
        for name, material in self.model.table("materials").items():
            values = {keyword: material.get(key, 0) * self.stress for keyword, key in MODEL_KEYS.items()}
            values["density"] = material.get("unit_weight", 0) * self.newtons / self.mm**3 / UNIT_WEIGHT
            materials[name] = new_part(self.structure, Material, "Material", {"name": name, **values})
        groups: dict[tuple[str, str], list[str]] = {}
        for name, member in self.model.table("members").items():
            groups.setdefault((member["section"], member["material"]), []).append(name)
        if self.pooled:
            self.pool(groups, materials)
        leaders: dict[str, Any] = {}
        order = {name: index for index, name in enumerate(self.model.section_ids)}
        for (section, material), bars in sorted(groups.items(), key=lambda item: order[item[0][0]]):
            leader = leaders.get(section)
            group = editing.add_section_group(
                self.structure,
                bars,
                name=section if leader is None else f"{section} ({material})",
                material=materials[material],
                same_section_as=leader,
                remaining=len(bars) == len(self.model.member_ids),
                **self.section_values(self.model.table("sections")[section]),
            )
            leaders.setdefault(section, group)

    def pool(self, groups: dict[tuple[str, str], list[str]], materials: dict[str, Any]) -> None:
        """Take out of ``groups`` the variable sections of one member each that differ only in their size."""
        sections, uses = self.model.table("sections"), Counter(section for section, _ in groups)
        pools: dict[tuple[str, str], dict[str, str]] = {}
        for (name, material), bars in list(groups.items()):
            values = self.section_values(sections[name])
            if len(bars) == uses[name] == 1 and values["sizing"] == "Together" and values["area"]:
                pools.setdefault((repr({**values, "area": None}), material), {})[groups.pop((name, material))[0]] = name
        index = {name: bar for bar, name in enumerate(self.model.member_ids)}
        for (_, material), pool in pools.items():
            values = {**self.section_values(sections[next(iter(pool.values()))]), "sizing": "Each bar"}
            group = editing.add_section_group(
                self.structure, list(pool), material=materials[material], remaining=len(pool) == len(index), **values
            )
            group.Proxy.resize(
                group, {index[bar]: {"area": sections[name]["area"] * self.mm**2} for bar, name in pool.items()}
            )

    def section_values(self, section: dict[str, Any]) -> dict[str, Any]:
        values: dict[str, Any] = {key: section.get(key, 0) * self.mm**2 for key in ("area", "min_area", "max_area")}
        values.update(
            {key: section.get(key, 0) * self.stress for key in ("allowable_tension", "allowable_compression")}
        )
        values["sizing"] = "Together" if "min_area" in section or "max_area" in section else "Fixed"
        factor = section.get("inertia_factor", ROD)
        if "inertia" in section or abs(factor / ROD - 1) > 1e-12:
            values.update(section="Custom", inertia_factor=factor, inertia=section.get("inertia", 0) * self.mm**4)
        return values

    def supports(self) -> None:
        alike: dict[str, tuple[list[Any], list[str]]] = {}
        for node, held in self.model.table("supports").items():
            alike.setdefault(repr(held), (held, []))[1].append(node)
        for held, nodes in alike.values():
            ignored = ("rz", "z") if self.model.dimension == 2 else ("rz",)
            fixed, skew = self.axes([direction for direction in held if direction not in ignored])
            if fixed:
                editing.add_support(self.structure, nodes, fixed)
            for normal in skew:
                editing.add_support(self.structure, nodes, normal=normal)

    def loads(self) -> None:
        for name, stated in self.model.table("load_cases").items():
            weight = {}
            if "self_weight" in stated:
                weight = {"self_weight": True, "gravity": self.vector(self.model.direction(stated["self_weight"]))}
            case = editing.add_load_case(self.structure, name, **weight)
            alike: dict[tuple[float, ...], list[str]] = {}
            for node, load in stated.get("nodal", {}).items():
                alike.setdefault(tuple(load.get(key, 0) for key in ("fx", "fy", "fz")), []).append(node)
            for force, nodes in alike.items():
                editing.add_load(self.structure, nodes, self.vector(force) * self.newtons, case)
        for name, factors in self.model.table("combinations").items():
            editing.add_combination(self.structure, factors, name)

    def limits(self) -> None:
        for limit in self.model.table("limits").get("displacement", ()):
            along, skew = self.axes(limit["directions"])
            at = () if limit["nodes"] == "all" else limit["nodes"]
            for values in [{"along": along}] * bool(along) + [{"along": "", "direction": vector} for vector in skew]:
                editing.add_displacement_limit(self.structure, limit["max"] * self.mm, at, **values)
        stated, buckling = self.model.table("limits").get("buckling", {}), Buckling.of(self.model)
        if buckling is not None:
            values = {"curve": buckling.curve, "safety_factor": buckling.safety_factor}
            if "imperfection" in stated or "plateau" in stated:
                values.update(own_imperfection=True, imperfection=buckling.imperfection, plateau=buckling.plateau)
            new_part(self.structure, BucklingLimit, "Buckling", values)

    def shape_variables(self) -> None:
        shape = LinearShape.of(self.model)
        for column, name in enumerate(shape.names):
            motions = shape.matrix[:, [column]].toarray().reshape(shape.origin.shape)
            nodes = np.flatnonzero(motions.any(axis=1))
            lead = float(np.linalg.norm(motions[nodes[0]]))
            lower, upper = (
                (bound[column] - shape.start[column]) * lead * self.mm for bound in (shape.lower, shape.upper)
            )
            vectors = [self.vector(motion / lead) for motion in motions[nodes]]
            at = [self.model.node_ids[node] for node in nodes]
            editing.add_movable_joint(self.structure, at, vectors[0], lower, upper, name=name, motions=vectors)
