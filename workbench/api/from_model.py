"""From the engine's model to a structure in a document."""

from collections import Counter
from typing import Any

import FreeCAD
import numpy as np
from scipy.spatial import cKDTree

from ...engine.analysis.buckling import ROD, Buckling
from ...engine.errors import InputError, quote
from ...engine.layout.ground import Ground
from ...engine.model.inertia_law import inertia_law
from ...engine.model.joining import join
from ...engine.model.materials import UNIT_WEIGHT
from ...engine.model.model import Model
from ...engine.model.profiles import scaled
from ...engine.optimization.shape import LinearShape
from ...engine.reliability.variables import RandomVariables
from ..geometry.creation import draw
from ..objects.base import parts
from ..objects.limits import BucklingLimit
from ..objects.loads import LoadCase
from ..objects.material import MODEL_KEYS, Material
from ..objects.section import SIZES
from ..transaction import undo_step
from . import editing, frames
from .keywords import new_part
from .uncertainty import set_uncertainty

_MOST_GROUPS = 60
_MOST_CANDIDATES = 20_000

Kind = tuple[str, str, float]  # material, bar or beam, plastic factor
Groups = dict[tuple[str, Kind], list[str]]  # (section, kind) -> members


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
        for step in (
            importer.sections,
            importer.supports,
            importer.loads,
            importer.frame,
            importer.limits,
            importer.shape_variables,
            importer.uncertainty,
        ):
            step()
        if as_drawn:
            editing.edit(importer.structure, split_lines=True, space="Automatic")
    return importer.structure


def _with_candidates(model: Model) -> Model:
    """A ground structure with its candidates as members, which can be drawn."""
    ground = Ground.of(model)
    if len(ground.pairs) > _MOST_CANDIDATES:
        raise InputError(
            f"its {len(ground.pairs)} candidate bars are too many to draw: run `kingpost layout` on "
            "the file, and import the result"
        )
    kind = next(iter(ground.kinds.table("members").values()))
    members = {
        str(number): {**kind, "nodes": [model.node_ids[node] for node in pair]}
        for number, pair in enumerate(ground.pairs, 1)
    }
    return model.replace(members=members, layout=None)


class _Importer:
    pooled = False

    def __init__(self, document: Any, model: Model, label: str, placement: Any) -> None:
        if "candidates" in model.table("layout"):
            model = _with_candidates(model)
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
        groups: Groups = {}
        for name, member in self.model.table("members").items():
            kind = (member["material"], member.get("kind", "bar"), member.get("plastic_factor", 1.0))
            groups.setdefault((member["section"], kind), []).append(name)
        if self.pooled:
            self.pool(groups, materials)
        leaders: dict[str, Any] = {}
        order = {name: index for index, name in enumerate(self.model.section_ids)}
        for (section, kind), bars in sorted(
            groups.items(), key=lambda item: (order[item[0][0]], item[0][1][1] != "beam")
        ):
            leader, values = leaders.get(section), self.section_values(self.model.table("sections")[section])
            name = section if leader is None else f"{section} ({bars[0]})"
            leaders.setdefault(section, self.group(bars, kind, materials, name=name, same_section_as=leader, **values))

    def group(self, bars: list[str], kind: Kind, materials: dict[str, Any], **values: Any) -> Any:
        remaining = len(bars) == len(self.model.member_ids)
        values.update(material=materials[kind[0]], kind=kind[1], plastic_factor=kind[2], remaining=remaining)
        return editing.add_section_group(self.structure, bars, **values)

    def pool(self, groups: Groups, materials: dict[str, Any]) -> None:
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

    def frame(self) -> None:
        model, structure = self.model, self.structure
        for end, name in enumerate(("start", "end")):
            for beam in np.flatnonzero(model.released[:, end] & model.is_beam):
                frames.add_release(
                    structure,
                    model.node_ids[model.ends[beam, end]],
                    [model.member_ids[beam]],
                    name=f"Release {model.member_ids[beam]} {name}",
                )
        sheared = np.isfinite(model.material_values("G") * model.sections.get("shear_area"))[model.is_beam].any()
        structure.ShearDeformation = bool(sheared) and model.data.get("shear_deformation", True)
        law = model.table("inertia_law")
        if set(law) == {"shape"}:
            editing.edit(structure, inertia_law=law["shape"])
        elif law:
            factor, exponent = inertia_law(
                law, model.material_values("yield_strength")[model.is_beam.argmax()], self.mm
            )
            editing.edit(
                structure,
                inertia_law="Power",
                law_factor=factor * self.mm**4 / (self.newtons * self.mm) ** exponent,
                law_exponent=exponent,
            )
        cases = {case.Id: case for case in parts(structure, LoadCase)}
        alike: dict[str, tuple[dict[str, Any], list[str]]] = {}
        for entry in model.data.get("variable_loads", ()):
            if "case" in entry:  # two independent ranges of one case add up
                case = cases[entry["case"]]
                least, most = (case.MinFactor, case.MaxFactor) if case.Varies else (0.0, 0.0)
                editing.edit(case, varies=True, min_factor=least + entry["min"], max_factor=most + entry["max"])
                continue
            key = repr({**entry, "node": None})
            while entry["node"] in alike.setdefault(key, (entry, []))[1]:
                key += " again"
            alike[key][1].append(entry["node"])
        for entry, nodes in alike.values():
            lower, upper, direction = entry["min"] * self.newtons, entry["max"] * self.newtons, entry["direction"]
            if direction == "mz":
                frames.add_variable_load(
                    structure, nodes, action="Moment", lower_moment=lower * self.mm, upper_moment=upper * self.mm
                )
            else:
                vector = self.vector(model.direction(direction[1] if isinstance(direction, str) else direction))
                frames.add_variable_load(structure, nodes, vector, lower, upper)

    def supports(self) -> None:
        alike: dict[str, tuple[list[Any], list[str]]] = {}
        for node, held in self.model.table("supports").items():
            alike.setdefault(repr(held), (held, []))[1].append(node)
        for held, nodes in alike.values():
            ignored = ("rz", "z") if self.model.dimension == 2 else ("rz",)
            fixed, skew = self.axes([direction for direction in held if direction not in ignored])
            fixed += " rz" * ("rz" in held and bool(self.model.is_beam.any()))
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
                alike.setdefault(tuple(load.get(key, 0) for key in ("fx", "fy", "fz", "mz")), []).append(node)
            for force, nodes in alike.items():
                editing.add_load(
                    self.structure,
                    nodes,
                    self.vector(force[:3]) * self.newtons,
                    case,
                    moment=force[3] * self.newtons * self.mm,
                )
            alike = {}
            for member, load in stated.get("member", {}).items():
                alike.setdefault((load.get("wx", 0), load.get("wy", 0)), []).append(member)
            for intensity, members in alike.items():
                frames.add_line_load(self.structure, members, self.vector(intensity) * (self.newtons / self.mm), case)
        for name, factors in self.model.table("combinations").items():
            editing.add_combination(self.structure, factors, name)

    def limits(self) -> None:
        for limit in self.model.table("limits").get("displacement", ()):
            along, skew = self.axes(limit["directions"])
            at = () if limit["nodes"] == "all" else limit["nodes"]
            for values in [{"along": along}] * bool(along) + [{"along": "", "direction": vector} for vector in skew]:
                editing.add_displacement_limit(
                    self.structure,
                    limit["max"] * self.mm,
                    at,
                    spans=limit.get("spans", False),
                    probability=limit.get("probability", 0),
                    **values,
                )
        stated, buckling = self.model.table("limits").get("buckling", {}), Buckling.of(self.model)
        if buckling is not None:
            values = {"curve": buckling.curve, "safety_factor": buckling.safety_factor}
            if "imperfection" in stated or "plateau" in stated:
                values.update(
                    own_imperfection=True,
                    imperfection=stated.get("imperfection", 0.49 if buckling.curve == "ec3" else 0.32),
                    plateau=buckling.plateau,
                )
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

    def uncertainty(self) -> None:
        if "uncertainty" not in self.model.data:
            return
        stated, random, variables = self.model.table("uncertainty"), RandomVariables(self.model), {}
        for (name, entry), marginal in zip(stated.get("variables", {}).items(), random.marginals, strict=True):
            kind, key = (LoadCase, "case") if "case" in entry else (Material, "material")
            subject = next(part for part in parts(self.structure, kind) if part.Id == entry[key])
            kept = {key: entry[key] for key in ("property", "distribution", "mean") if key in entry}
            variables[name] = {"subject": subject, "spread": marginal.std / marginal.mean, **kept}
        strength = stated.get("strength", {})
        values = {f"strength_{key}": strength.get(key, 0) * self.stress for key in ("mean", "std")}
        values.update(
            strength_distribution=strength.get("distribution", "normal"), max_failure_probability=random.target or 0
        )
        set_uncertainty(self.structure, variables, stated.get("correlations", ()), **values)
