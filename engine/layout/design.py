"""A chosen layout as a model."""

from itertools import product
from typing import Any

import numpy as np

from ..arrays import Array
from ..model.model import Model
from .chains import Members
from .ground import Ground
from .region import Region

_TRAVEL = 0.45  # of the grid's spacing, so that neighbours keep their order
_MOST_MOVABLE = 60


def design_model(ground: Ground, members: Members, areas: Array, least: Array) -> Model:
    """Each member has a section of its own. All that refers to a joint that is gone goes too."""
    model, ids = ground.model, ground.model.node_ids
    kinds, kept = list(ground.kinds.table("members").values()), {ids[node] for node in members.ends.ravel()}
    sections, bars = {}, {}
    for number, (ends, kind, area) in enumerate(zip(members.ends, members.kinds, areas.tolist(), strict=True), 1):
        stated = model.table("sections")[kinds[kind]["section"]]
        name = f"{kinds[kind]['section']}.{number}"
        sections[name] = {**stated, "area": area, "min_area": stated.get("min_area") or min(float(least[kind]), area)}
        bars[str(number)] = {
            "nodes": [ids[node] for node in ends],
            "section": name,
            "material": kinds[kind]["material"],
        }

    def at_kept(table: dict[str, Any]) -> dict[str, Any]:
        return {node: value for node, value in table.items() if node in kept}

    def remaining(entries: Any, key: str, node_of: Any) -> Any:
        trimmed = [
            {
                **entry,
                key: entry[key] if entry[key] == "all" else [item for item in entry[key] if node_of(item) in kept],
            }
            for entry in entries
        ]
        return [entry if entry[key] else None for entry in trimmed]

    limits, variables = dict(model.table("limits")), model.table("shape_variables")
    if "displacement" in limits:
        limits["displacement"] = list(filter(None, remaining(limits["displacement"], "nodes", str)))
    moves = remaining(variables.values(), "moves", lambda move: move["node"])
    return model.replace(
        nodes=at_kept(model.table("nodes")),
        sections=sections,
        members=bars,
        supports=at_kept(model.table("supports")),
        load_cases={
            name: {**case, "nodal": at_kept(case["nodal"])} if "nodal" in case else case
            for name, case in model.table("load_cases").items()
        },
        limits=limits if "limits" in model.data else None,
        shape_variables={name: entry for name, entry in zip(variables, moves, strict=True) if entry} or None,
        variable_loads=[load for load in model.data.get("variable_loads", ()) if "case" in load or load["node"] in kept]
        or None,
        layout=None,
    )


def with_movable_joints(design: Model, ground: Ground, region: Region | None) -> Model:
    """Let each joint with no load or support move within its own cell, so that ``optimize`` can shape the layout."""
    indices = [ground.model.node_index[node] for node in design.node_ids]
    free = ~ground.required[indices] & (ground.free_axes[indices] == design.dimension)
    if "shape_variables" in design.data or not 0 < free.sum() <= _MOST_MOVABLE:
        return design
    cloud, points = ground.model.coordinates, design.coordinates
    low, high = points.copy(), points.copy()
    corners = np.array(list(product((False, True), repeat=design.dimension)))
    for node, axis, (bound, sign) in product(np.flatnonzero(free), range(design.dimension), ((low, -1), (high, 1))):
        bound[node, axis] = np.clip(
            points[node, axis] + sign * _TRAVEL * ground.spacing, cloud[:, axis].min(), cloud[:, axis].max()
        )
        if region is not None:  # its bars must stay inside, wherever both their ends go
            others = np.setdiff1d(design.ends[(design.ends == node).any(axis=1)], [node])
            here = np.where(corners, high[node], low[node])
            there = np.where(corners[:, None], high[others], low[others]).reshape(-1, design.dimension)
            if not region.holds(np.repeat(here, len(there), axis=0), np.tile(there, (len(here), 1))).all():
                bound[node, axis] = points[node, axis]
    variables = {
        f"{'xyz'[axis]} of {design.node_ids[node]}": {
            "min": float(low[node, axis]),
            "max": float(high[node, axis]),
            "moves": [{"node": design.node_ids[node], "axis": "xyz"[axis], "factor": 1}],
        }
        for node, axis in np.argwhere(high > low).tolist()
    }
    return design.replace(shape_variables=variables or None)
