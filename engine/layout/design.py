"""A chosen layout as a model."""

from dataclasses import replace
from itertools import product

import numpy as np

from ..arrays import Array
from ..model.editing import AxisMove, NewBar, with_bars, with_movable_nodes, without_unused_nodes
from ..model.model import Model
from .chains import Members
from .ground import Ground
from .region import Region

_TRAVEL = 0.45  # of the grid's spacing, so that neighbours keep their order
_MOST_MOVABLE = 60


def design_model(ground: Ground, members: Members, areas: Array, least: Array) -> Model:
    """Each member has a section of its own. All that refers to a joint that is gone goes too."""
    kinds, sections, bars = ground.kinds, [], {}
    for number, (ends, kind, area) in enumerate(zip(members.ends, members.kinds, areas.tolist(), strict=True), 1):
        stated = kinds.sections[kinds.section_of[kind]]
        min_area = stated.min_area or min(float(least[kind]), area)
        sections.append(replace(stated, name=f"{stated.name}.{number}", area=area, min_area=min_area))
        bars[str(number)] = NewBar(ends, sections[-1].name, kinds.material_ids[kinds.material_of[kind]])
    return without_unused_nodes(with_bars(ground.model, bars, sections))


def with_movable_joints(design: Model, ground: Ground, region: Region | None) -> Model:
    """Let each joint with no load or support move within its own cell, so that ``optimize`` can shape the layout."""
    indices = [ground.model.node_index[node] for node in design.node_ids]
    free = ~ground.required[indices] & (ground.free_axes[indices] == design.dimension)
    if design.shape_variables or not 0 < free.sum() <= _MOST_MOVABLE:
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
    places = np.argwhere(high > low).tolist()
    moves = [AxisMove(node, axis, float(low[node, axis]), float(high[node, axis])) for node, axis in places]
    return with_movable_nodes(design, moves)
