"""The ground structure: the joints and candidate bars that a layout chooses from."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..analysis.freedoms import Freedoms
from ..analysis.limits import DisplacementLimits, MemberLimits
from ..analysis.truss import chords
from ..arrays import Array
from ..errors import InputError, quote
from ..model.loads import Loads
from ..model.model import Model

MOST_PAIRED_NODES = 6000  # 18 million pairs


def pairs_within(points: Array, reach: float = np.inf, overlapping: bool = False) -> Array:
    """Every pair of points up to ``reach`` apart. Unless ``overlapping``, not those with a point between them."""
    if len(points) > MOST_PAIRED_NODES:
        raise InputError(f"{len(points)} nodes are too many to pair: the limit is {MOST_PAIRED_NODES}")
    found = []
    mix = np.array([1, 2_000_003, 2_000_003**2])[: points.shape[1]]
    for node, point in enumerate(points):
        spans = points - point
        lengths = np.sqrt(np.einsum("na,na->n", spans, spans))
        near = np.flatnonzero((lengths > 0) & (lengths <= reach * (1 + 1e-9)))
        if not overlapping:
            near = near[np.argsort(lengths[near], kind="stable")]
            headings = np.rint(spans[near] / lengths[near, None] * 999_983).astype(np.int64) @ mix
            near = np.sort(near[np.unique(headings, return_index=True)[1]])
        near = near[near > node].astype(np.int32)
        found.append(np.column_stack([np.full(len(near), node, np.int32), near]))
    return np.concatenate(found)


@dataclass(frozen=True)
class Ground:
    """``kinds`` is a model with one member for each pairing of section and material that the candidates have."""

    model: Model
    kinds: Model
    pairs: Array
    kind_of: Array
    loads: Loads  # the cases that count

    @classmethod
    def of(cls, model: Model, pairs: Array | None = None, overlapping: bool = False) -> "Ground":
        """``pairs`` replaces the candidates that the model's ``layout`` key would give."""
        stated = model.table("layout")
        model.refuse_beams("a layout is made of bars")
        if pairs is None and "candidates" in stated:
            pairs = pairs_within(model.coordinates, stated.get("reach", np.inf), overlapping)
        if pairs is not None:
            kinds = [(_chosen(model, "section"), _chosen(model, "material"))]
            kind_of = np.zeros(len(pairs), np.int32)
        else:
            members = [(member["section"], member["material"]) for member in model.table("members").values()]
            index = {kind: number for number, kind in enumerate(dict.fromkeys(members))}
            _, first = np.unique(np.sort(model.ends, axis=1), axis=0, return_index=True)  # twins count once
            first.sort()
            kinds = list(index)
            pairs = model.ends[first]
            kind_of = np.array([index[kind] for kind in members], int)[first]
        if not len(pairs):
            raise InputError("there are no candidate bars: give members, or 'candidates' under 'layout'")
        ends = [model.node_ids[node] for node in pairs[0]]
        samples = {f"{s} of {m}": {"nodes": ends, "section": s, "material": m} for s, m in kinds}
        loads = Loads.of(model)
        sections = {name: _scalable(name, model.table("sections")[name]) for name, _ in kinds}
        ground = cls(
            model,
            Model({**model.data, "members": samples, "sections": sections}),
            pairs,
            kind_of,
            loads.only(np.flatnonzero(loads.checked)),
        )
        loads.refuse_bending(model)
        if not ground.forces.any():
            raise InputError("no load acts on a joint that is free to move, so there is nothing to carry")
        return ground

    @cached_property
    def lengths(self) -> Array:
        return chords(self.model.coordinates, self.pairs)[0]

    @cached_property
    def freedoms(self) -> Freedoms:
        return Freedoms.of(self.model)

    @cached_property
    def forces(self) -> Array:
        """(free movement, case)."""
        return self.freedoms.gather(self.loads.forces)

    @cached_property
    def moved(self) -> DisplacementLimits:
        return DisplacementLimits.of(self.model)

    @cached_property
    def loaded(self) -> Array:
        return np.abs(self.freedoms.scatter(self.forces)).sum(axis=(0, 2)) > 0

    @cached_property
    def required(self) -> Array:
        """The joints that every layout must reach: those loaded, and those that a limit names."""
        required = self.loaded.copy()
        for limit in self.model.table("limits").get("displacement", ()):
            required[[self.model.node_index[node] for node in limit["nodes"]] if limit["nodes"] != "all" else []] = True
        return required & (self.free_axes > 0)

    @cached_property
    def free_axes(self) -> Array:
        return (self.freedoms.number < self.freedoms.count).sum(axis=1)

    @cached_property
    def spacing(self) -> float:
        """The usual distance from a joint to its nearest neighbour."""
        shortest = np.full(len(self.model.node_ids), np.inf)
        for end in self.pairs.T:
            np.minimum.at(shortest, end, self.lengths)
        return float(np.median(shortest[np.isfinite(shortest)]))

    # The rest have one value to a kind.

    @cached_property
    def limits(self) -> MemberLimits:
        limits = MemberLimits.of(self.kinds)
        for stress, key in ((limits.tension, "allowable_tension"), (limits.compression, "allowable_compression")):
            if np.isinf(stress).any():
                self.kinds.material_values(key, "a layout")
        return limits

    @cached_property
    def unit_weight(self) -> Array:
        weights = self.kinds.material_values("unit_weight", "a layout")
        if not weights.all():
            raise InputError("a layout needs a 'unit_weight' above zero")
        return weights

    def area_bounds(self, typical: float) -> tuple[Array, Array]:
        """A brace that carries nothing still needs a size: without a least area, a hundredth of ``typical``."""
        most = np.nan_to_num(self.kinds.section_values("max_area"), nan=np.inf)
        least = np.nan_to_num(self.kinds.section_values("min_area"))
        return np.where(least > 0, least, np.minimum(typical / 100, most)), most

    def only(self, candidates: Array) -> "Ground":
        return Ground(self.model, self.kinds, self.pairs[candidates], self.kind_of[candidates], self.loads)


def _chosen(model: Model, noun: str) -> Any:
    names = list(model.table(noun + "s"))
    if noun not in model.table("layout") and len(names) != 1:
        raise InputError(f"layout: the key {noun!r} is missing: name the {noun} of the candidate bars")
    return model.table("layout").get(noun) or names[0]


def _scalable(name: str, section: dict[str, Any]) -> dict[str, Any]:
    if "profile" in section or "width" in section or ("catalog" in section and "area" not in section):
        raise InputError(
            f"section {quote(name)} has a fixed shape; a layout sizes bars by their area, so give it "
            "an area and a 'shape'"
        )
    return {"area": 1.0, **section}
