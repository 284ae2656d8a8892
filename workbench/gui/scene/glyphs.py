"""The symbols of a structure and its parts."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from pivy import coin

from ....engine.arrays import Array
from ...common.quantities import show
from ...common.vectors import components
from ...geometry.drawing import Drawing
from ...geometry.native import point_array
from ...objects.beams import LineLoad, LineLoadObject, Release, ReleaseObject, VariableLoad, VariableLoadObject
from ...objects.limits import DisplacementLimit, DisplacementLimitObject
from ...objects.loads import Load, LoadObject
from ...objects.structure import Structure, StructureObject
from ...objects.support import Support, SupportObject
from ...objects.variables import MovableJoint, MovableJointObject
from . import nodes

SUPPORT = (0.05, 0.45, 0.25)
LOAD = (0.70, 0.05, 0.35)
VARIABLE = (0.95, 0.50, 0.0)
LIMIT = (0.35, 0.15, 0.70)


def symbol_size(drawing: Drawing) -> float:
    """Small beside both the structure and its bars."""
    lengths = np.linalg.norm(np.diff(drawing.points[drawing.bars], axis=1), axis=2)
    return min(0.03 * drawing.size, 0.25 * float(np.median(lengths))) if len(lengths) else 1.0


def normal_of(drawing: Drawing) -> Array | None:
    return drawing.axes.normal if drawing.axes.is_plane else None


def _structure(obj: StructureObject, drawing: Drawing) -> list[coin.SoNode]:
    drawn = [nodes.dots(drawing.points, nodes.INK, 7 if len(drawing.points) < 500 else 5)]
    if getattr(obj.ViewObject, "ShowNumbers", False):
        drawn.append(nodes.labels(drawing.points, drawing.joint_ids))
        ends = drawing.points[drawing.bars]  # (bar, end, axis)
        drawn.append(nodes.labels(0.6 * ends[:, 0] + 0.4 * ends[:, 1], drawing.bar_ids, LIMIT))
    return drawn


def _support(obj: SupportObject, drawing: Drawing) -> list[coin.SoNode]:
    """A wedge for a pin, a block if it is fixed; for a roller, a wedge on a rail for each direction that it holds."""
    axes, size, normal = drawing.axes, symbol_size(drawing), normal_of(drawing)
    points = drawing.points[obj.Proxy.joints(obj)]
    held = np.reshape(obj.Proxy.held(obj), (-1, 3)) @ axes.basis.T @ axes.basis
    held = held[np.linalg.norm(held, axis=1) > 1e-7]
    pinned = len(held) > 0 and np.linalg.matrix_rank(held, 1e-7) == len(axes.basis)
    drawn = []
    for direction in [-axes.down] if pinned else held:
        direction = direction / np.linalg.norm(direction)
        upright = direction @ axes.down  # from below; a level one from outside
        inward = -upright if abs(upright) > 0.1 else (drawing.points.mean(axis=0) - points) @ direction
        directions = np.where(np.reshape(inward, (-1, 1)) < 0, -direction, direction) * np.ones_like(points)
        first, second = nodes.across(directions, normal)
        block = [
            points + size * (0.55 * side * first - depth * directions)
            for side, depth in ((1, 0), (-1, 0), (-1, 1), (1, 1))
        ]
        wedge = nodes.pyramids(points, directions, size, 0.55, normal)
        drawn.append(nodes.faces(np.stack(block, axis=1) if obj.FixRotation else wedge, SUPPORT))
        base = points - directions * size * (1.0 if pinned else 1.3)
        rim = [base + 0.9 * size * (a * first + b * second) for a, b in ((1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1))]
        drawn.append(nodes.lines(np.stack(rim, axis=1), SUPPORT, 3))
        if not pinned:
            wheels = [points + size * (0.35 * side * first - 1.15 * directions) for side in (-1, 1)]
            drawn.append(nodes.dots(np.concatenate(wheels), SUPPORT, 7, "CIRCLE_LINE"))
    return drawn


def _load(obj: LoadObject, drawing: Drawing) -> list[coin.SoNode]:
    points, force = drawing.points[obj.Proxy.joints(obj)], np.array(obj.Proxy.force(obj))
    drawn = []
    if obj.Moment.Value:
        drawn += _moment(drawing, points, obj.Moment.Value, obj.Proxy.field("Moment").text(obj, 4))
    if not force.any():
        return drawn
    axes = np.flatnonzero(force)
    if len(axes) == 1:
        text = obj.Proxy.field("Force" + "XYZ"[axes[0]]).text(obj, 4).lstrip("-")
    else:
        text = show(float(np.linalg.norm(force)), "N")
    vectors = np.tile(force / np.linalg.norm(force) * 2.5 * symbol_size(drawing), (len(points), 1))
    named = points if len(points) <= 12 else points[:1]
    return [
        *drawn,
        nodes.arrows(points, vectors, LOAD, normal_of(drawing)),
        nodes.labels(named - 1.1 * vectors[0], [text] * len(named), LOAD),
    ]


def _moment(drawing: Drawing, points: Array, sense: float, text: str) -> list[coin.SoNode]:
    size, angles = symbol_size(drawing), np.linspace(0, 4.4 * np.sign(sense), 20)
    arc = 1.4 * size * np.column_stack([np.cos(angles), np.sin(angles)]) @ drawing.axes.basis[:2]
    heading = np.tile((arc[-1] - arc[-2]) / np.linalg.norm(arc[-1] - arc[-2]), (len(points), 1))
    head = nodes.pyramids(points + arc[-1], heading, 0.6 * size, 0.3, normal_of(drawing))
    return [
        nodes.lines(points[:, None] + arc, LOAD),
        nodes.faces(head, LOAD),
        nodes.labels(points + 1.6 * arc[7], [text] * len(points), LOAD),
    ]


def _line_load(obj: LineLoadObject, drawing: Drawing) -> list[coin.SoNode]:
    ends, intensity = drawing.points[drawing.bars[obj.Proxy.bars(obj)]], np.array(obj.Proxy.intensity(obj))
    if not intensity.any():
        return []
    vector = intensity / np.linalg.norm(intensity) * 1.6 * symbol_size(drawing)
    tips = np.linspace(ends[:, 0], ends[:, 1], 9).reshape(-1, 3)
    label = nodes.labels(
        ends[:12].mean(axis=1) - 1.3 * vector, [show(float(np.linalg.norm(intensity)), "N/mm")] * len(ends[:12]), LOAD
    )
    return [
        nodes.arrows(tips, np.tile(vector, (len(tips), 1)), LOAD, normal_of(drawing)),
        nodes.lines(ends - vector, LOAD),
        label,
    ]


def _variable_load(obj: VariableLoadObject, drawing: Drawing) -> list[coin.SoNode]:
    points = drawing.points[obj.Proxy.joints(obj)]
    text = " … ".join(field.text(obj, 4) for field in obj.Proxy.bounds(obj))
    if obj.Action == "Moment" or not obj.Direction.Length:
        return _moment(drawing, points, 1.0, text)
    vectors = np.tile(
        np.array(components(obj.Direction)) / obj.Direction.Length * 2.5 * symbol_size(drawing), (len(points), 1)
    )
    return [
        nodes.arrows(points, vectors, VARIABLE, normal_of(drawing)),
        nodes.labels(points[:1] - 1.1 * vectors[:1], [text], LOAD),
    ]


def _release(obj: ReleaseObject, drawing: Drawing) -> list[coin.SoNode]:
    joints = [drawing.bars[bar, [end, 1 - end]] for bar, end in obj.Proxy.ends(obj)]  # the hinged end first
    pairs = drawing.points[np.array(joints, int).reshape(-1, 2)]
    spans = pairs[:, 1] - pairs[:, 0]
    points = pairs[:, 0] + spans / np.linalg.norm(spans, axis=1)[:, None] * 0.5 * symbol_size(drawing)
    return [nodes.dots(points, (1.0, 1.0, 1.0), 11), nodes.dots(points, nodes.INK, 11, "CIRCLE_LINE")]


def _movable(obj: MovableJointObject, drawing: Drawing) -> list[coin.SoNode]:
    motions = obj.Proxy.motions(obj)
    travel = np.array([obj.Lower.Value, obj.Upper.Value])[None, :, None]
    paths = drawing.points[list(motions)][:, None] + travel * point_array(motions.values())[:, None]
    return [nodes.lines(paths, VARIABLE, 2, dashed=True), nodes.dots(paths, VARIABLE, 5)]


def _displacement_limit(obj: DisplacementLimitObject, drawing: Drawing) -> list[coin.SoNode]:
    return [nodes.dots(drawing.points[obj.Proxy.joints(obj)], LIMIT, 15, "CIRCLE_LINE")]


# By the class of the proxy. Each takes an object of that class, and its drawing.
GLYPHS: dict[type, Callable[..., list[coin.SoNode]]] = {
    Structure: _structure,
    Support: _support,
    Load: _load,
    LineLoad: _line_load,
    VariableLoad: _variable_load,
    Release: _release,
    MovableJoint: _movable,
    DisplacementLimit: _displacement_limit,
}


def mechanism(drawing: Drawing, motion: Mapping[str, Sequence[float]]) -> list[coin.SoNode]:
    """The bars as the mechanism moves them, with an arrow at each joint that moves."""
    shift = np.zeros_like(drawing.points)
    index = {name: joint for joint, name in enumerate(drawing.joint_ids)}
    for name, vector in motion.items():
        shift[index[name]] = np.array(vector) @ drawing.axes.basis * 2.5 * symbol_size(drawing)
    moved, red = drawing.points + shift, (0.9, 0.05, 0.05)
    bars = drawing.bars[shift[drawing.bars].any(axis=(1, 2))]
    return [nodes.lines(moved[bars], red, 3, dashed=True), nodes.arrows(moved, shift, red, normal_of(drawing))]
