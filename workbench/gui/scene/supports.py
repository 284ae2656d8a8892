"""The symbols of supports and springs."""

import numpy as np
from pivy import coin

from ....engine.arrays import Array
from ...geometry.drawing import Drawing
from ...objects.spring import SpringObject
from ...objects.support import SupportObject
from . import nodes
from .symbols import around, normal_of, symbol_size, value_labels

SUPPORT = (0.05, 0.45, 0.25)
_SQUARE = ((1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1))


def support(obj: SupportObject, drawing: Drawing) -> list[coin.SoNode]:
    """A wedge for a pin, a block if it is fixed; for a roller, a wedge on a rail for each direction that it holds."""
    axes, size, normal = drawing.axes, symbol_size(drawing), normal_of(drawing)
    points = drawing.points[obj.Proxy.joints(obj)]
    held = np.reshape(obj.Proxy.held(obj), (-1, 3)) @ axes.basis.T @ axes.basis
    held = held[np.linalg.norm(held, axis=1) > 1e-7]
    rotations = axes.rotations(obj.Proxy.held_rotations(obj))
    is_pinned = len(held) > 0 and np.linalg.matrix_rank(held, 1e-7) == len(axes.basis)
    is_clamped = len(held) > 0 and len(rotations) == len(axes.turning_axes)
    drawn = [] if is_clamped else _rotation_locks(drawing, points, rotations)
    for direction in [-axes.down] if is_pinned else held:
        directions = _from_the_ground(drawing, points, direction / np.linalg.norm(direction))
        if is_clamped:
            drawn += _blocks(points, directions, size, normal)
        else:
            drawn.append(nodes.faces(nodes.pyramids(points, directions, size, 0.55, normal), SUPPORT))
        base = points - directions * size * (1.0 if is_pinned else 1.3)
        drawn.append(nodes.lines(_squares(base, directions, 0.9 * size, normal), SUPPORT, 3))
        if not is_pinned:
            sideways, _ = nodes.across(directions, normal)
            wheels = [points + size * (0.35 * side * sideways - 1.15 * directions) for side in (-1, 1)]
            drawn.append(nodes.dots(np.concatenate(wheels), SUPPORT, 7, "CIRCLE_LINE"))
    return drawn


def spring(obj: SpringObject, drawing: Drawing) -> list[coin.SoNode]:
    """A zigzag along each axis that it holds, and a spiral about each."""
    points, size, axes = drawing.points[obj.Proxy.joints(obj)], symbol_size(drawing), drawing.axes
    drawn, texts = [], []
    for letter, axis in zip("XYZ", np.eye(3), strict=True):
        linear, rotational = obj.Proxy.field(f"Stiffness{letter}"), obj.Proxy.field(f"RotationalStiffness{letter}")
        if linear.get(obj) and axes.direction(axis) is not None:
            drawn += _zigzags(points, _from_the_ground(drawing, points, axis), size, normal_of(drawing))
            texts.append(f"{letter.lower()} {linear.text(obj, 4)}")
        if rotational.get(obj) and axes.rotations([axis]):
            angles = np.linspace(0, 4.75 * np.pi, 60)
            spiral = 1.3 * size * (angles / angles[-1])[:, None] * around(axis, angles)
            drawn.append(nodes.lines(points[:, None] + spiral, SUPPORT))
            drawn.append(nodes.dots(points + spiral[-1], SUPPORT, 7, "SQUARE_FILLED"))
            texts.append(f"r{letter.lower()} {rotational.text(obj, 4)}")
    if texts:
        below = (3.0 + 0.6 * len(texts)) * size * axes.down
        drawn.append(value_labels(points[:1] + below, "\n".join(texts), SUPPORT))
    return drawn


def _from_the_ground(drawing: Drawing, points: Array, direction: Array) -> Array:
    """The direction or its opposite, for each point: upwards, or if it is level, from outside the structure."""
    rise = -direction @ drawing.axes.down
    towards = np.full(len(points), rise) if abs(rise) > 0.1 else (drawing.points.mean(axis=0) - points) @ direction
    return np.where(towards[:, None] < 0, -direction, direction)


def _squares(centres: Array, directions: Array, half: float, normal: Array | None) -> Array:
    """Closed, and square to the directions: (centre, corner, axis)."""
    first, second = nodes.across(directions, normal)
    return np.stack([centres + half * (a * first + b * second) for a, b in _SQUARE], axis=1)


def _blocks(points: Array, directions: Array, size: float, normal: Array | None) -> list[coin.SoNode]:
    top = _squares(points, directions, 0.55 * size, normal)
    bottom = top - size * directions[:, None]
    sides = np.stack([top[:, :-1], top[:, 1:], bottom[:, 1:], bottom[:, :-1]], axis=2).reshape(-1, 4, 3)
    faces = np.concatenate([sides, top[:, :-1]])
    return [nodes.faces(faces, SUPPORT), nodes.lines(sides, (0.45, 0.8, 0.6), 1)]


def _rotation_locks(drawing: Drawing, points: Array, rotations: list[str]) -> list[coin.SoNode]:
    """A square round the joint in each plane in which it cannot turn."""
    size, drawn = symbol_size(drawing), []
    for name in rotations:
        directions = np.tile(drawing.axes.turning_axes[name], (len(points), 1))
        drawn.append(nodes.lines(_squares(points, directions, 0.55 * size, None), SUPPORT, 3))
    if rotations and not drawing.axes.is_plane:
        drawn.append(value_labels(points + size * np.array([2.4, 0.0, -0.6]), " ".join(rotations), SUPPORT))
    return drawn


def _zigzags(points: Array, directions: Array, size: float, normal: Array | None) -> list[coin.SoNode]:
    sideways, _ = nodes.across(directions, normal)
    depths = [0.0, 0.4, *np.linspace(0.5, 1.7, 6), 1.8, 2.2]
    swings = [0.0, 0.0, *[0.35, -0.35] * 3, 0.0, 0.0]
    path = [
        points + size * (swing * sideways - depth * directions) for depth, swing in zip(depths, swings, strict=True)
    ]
    ground = _squares(path[-1], directions, 0.6 * size, normal)
    return [nodes.lines(np.stack(path, axis=1), SUPPORT), nodes.lines(ground, SUPPORT, 3)]
