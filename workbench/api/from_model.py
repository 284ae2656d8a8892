"""From the engine's model to a structure in a document."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCAD
import numpy as np
from scipy.spatial import cKDTree

from ...engine.analysis.buckling import EUROCODES, Buckling
from ...engine.arrays import densify
from ...engine.errors import InputError, quote
from ...engine.layout.ground import Ground
from ...engine.model.inertia_law import inertia_law
from ...engine.model.joining import join
from ...engine.model.model import Model
from ...engine.optimization.shape import LinearShape
from ...engine.reliability.variables import RandomVariables
from ..common.vectors import components
from ..geometry.creation import draw
from ..objects.limits import BucklingLimit
from ..objects.loads import LoadCase
from ..objects.material import Material
from ..objects.part import parts
from ..objects.structure import StructureObject
from . import editing, frames
from .keywords import new_part
from .sections_from_model import SectionImporter
from .transaction import undo_step
from .uncertainty import set_uncertainty

_MOST_CANDIDATES = 20_000


def build_structure(
    document: FreeCAD.Document,
    model: Model,
    label: str,
    placement: FreeCAD.Placement | None = None,
    as_drawn: bool = False,
    pooled: bool = False,
) -> StructureObject:
    """Editable geometry and all the model's parts, as one undo step. ``placement`` places a plane model.

    A member keeps clear of the nodes that it passes, unless the lines are to join ``as_drawn``.
    ``pooled`` is as for ``SectionImporter``.
    """
    with undo_step(document, f"Import {label}"):
        importer = _Importer(document, model, label, placement or FreeCAD.Placement())
        SectionImporter(importer.structure, importer.model, pooled).add_all()
        importer.supports()
        importer.loads()
        importer.frame()
        importer.limits()
        importer.shape_variables()
        importer.uncertainty()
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
    def __init__(self, document: FreeCAD.Document, model: Model, label: str, placement: FreeCAD.Placement) -> None:
        if "candidates" in model.table("layout"):
            model = _with_candidates(model)
        self.model, self.rotation = model, placement.Rotation
        self.mm, self.newtons = model.units.millimetres, model.units.newtons
        self.stress = model.units.megapascals
        points = model.coordinates * self.mm
        if len(unreached := np.setdiff1d(np.arange(len(points)), model.ends)):
            raise InputError(f"no member reaches node {quote(model.node_ids[unreached[0]])}, so it cannot be drawn")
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

    def vector(self, coordinates: Iterable[float]) -> FreeCAD.Vector:
        return self.rotation.multVec(FreeCAD.Vector(*map(float, coordinates)))

    def axes(self, stated: Iterable[str | list[float]]) -> tuple[str, list[FreeCAD.Vector]]:
        """Directions as global axes, and those that are none."""
        vectors = [self.vector(self.model.direction(direction)) for direction in stated]
        letters = [
            "".join(axis for axis, part in zip("xyz", components(vector), strict=True) if abs(part) > 1e-12)
            for vector in vectors
        ]
        skew = [vector for vector, axes in zip(vectors, letters, strict=True) if len(axes) > 1]
        return "".join(axes for axes in letters if len(axes) == 1), skew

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
            fixed, skew = self.axes(self.model.held(nodes[0]))
            if "rz" in held and self.model.is_beam.any():
                fixed += " rz"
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
            directions: list[dict[str, Any]] = [{"along": along}] if along else []
            directions += [{"along": "", "direction": vector} for vector in skew]
            for values in directions:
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
                    imperfection=stated.get("imperfection", EUROCODES.get(buckling.curve, (0.0,))[0]),
                    plateau=buckling.plateau,
                )
            new_part(self.structure, BucklingLimit, "Buckling", values)

    def shape_variables(self) -> None:
        shape = LinearShape.of(self.model)
        for column, name in enumerate(shape.names):
            motions = densify(shape.matrix[:, [column]]).reshape(shape.origin.shape)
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
        cases = {case.Id: case for case in parts(self.structure, LoadCase)}
        materials = {material.Id: material for material in parts(self.structure, Material)}
        for (name, entry), marginal in zip(stated.get("variables", {}).items(), random.marginals, strict=True):
            subject = cases[entry["case"]] if "case" in entry else materials[entry["material"]]
            kept = {key: entry[key] for key in ("property", "distribution", "mean") if key in entry}
            variables[name] = {"subject": subject, "spread": marginal.std / marginal.mean, **kept}
        strength = stated.get("strength", {})
        values = {f"strength_{key}": strength.get(key, 0) * self.stress for key in ("mean", "std")}
        values.update(
            strength_distribution=strength.get("distribution", "normal"), max_failure_probability=random.target or 0
        )
        set_uncertainty(self.structure, variables, stated.get("correlations", ()), **values)
