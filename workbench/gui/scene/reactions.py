"""The forces and moments that the supports apply, in the 3D view."""

import numpy as np
from pivy import coin

from ....engine.arrays import Array
from ....engine.model.model import Model
from ....engine.views.figures import reaction_titles
from ...common.quantities import UNITS, show
from ...geometry.axes import Axes
from . import nodes
from .symbols import double_arrows

REACTION = (0.0, 0.35, 0.15)
_TRIFLING = 1e-3  # of the largest force, or moment: too small to draw on a space frame


def reaction_symbols(model: Model, axes: Axes, reactions: Array, size: float) -> list[coin.SoNode]:
    """An arrow for each component, clear of the support's symbol. ``reactions`` is (node, movement)."""
    length = min(0.07 * size, 0.6 * float(np.median(model.lengths)))
    points = axes.to_global(model.coordinates)
    if model.is_space_frame:
        reactions = _without_trifles(reactions)
    forces, moments = reactions[:, : model.dimension], reactions[:, model.dimension :]
    node, axis = np.nonzero(forces)
    vectors = axes.basis[axis] * np.sign(forces[node, axis])[:, None] * length
    tips = points[node] - 0.6 * vectors
    drawn = [nodes.arrows(tips, vectors, REACTION, axes.normal if axes.is_plane else None)]
    if model.is_space_frame:
        return [*drawn, _moment_arrows(points, moments, length), _tables(model, points, reactions, length)]
    texts = [show(abs(value), "N") for value in forces[node, axis]]
    drawn.append(nodes.labels(tips - 1.3 * vectors, texts, REACTION))
    for clamped in np.flatnonzero(moments.any(axis=1)):
        place = points[clamped] + length * (1.4 * axes.basis[0] - 0.8 * axes.basis[1])
        drawn.append(nodes.labels([place], [show(moments[clamped, 0], "N*mm")], REACTION))
    return drawn


def _without_trifles(reactions: Array) -> Array:
    by_kind = reactions.reshape(-1, 2, 3)  # (node, force or moment, axis)
    is_trifling = np.abs(by_kind) < _TRIFLING * np.abs(by_kind).max(axis=(0, 2), keepdims=True)
    return np.where(is_trifling, 0.0, by_kind).reshape(-1, 6)


def _moment_arrows(points: Array, moments: Array, length: float) -> coin.SoNode:
    """One for each support, along its whole moment."""
    sizes = np.linalg.norm(moments, axis=1)
    vectors = moments[sizes > 0] / sizes[sizes > 0, None] * length
    return double_arrows(points[sizes > 0] + 1.4 * vectors, vectors, REACTION)


def _tables(model: Model, points: Array, reactions: Array, length: float) -> coin.SoNode:
    """Six labels to a support would hide each other, so each has one, with the signed global components."""
    titles, supported = reaction_titles(model, reactions), np.flatnonzero(reactions.any(axis=1))
    texts = []
    for node in supported:
        stated = zip(titles, reactions[node].tolist(), strict=True)
        lines = [f"{key.capitalize()} {show(value, UNITS[measure], 3)}" for (key, measure), value in stated if value]
        texts.append("\n".join(lines))
    return nodes.labels(points[supported] - (0.0, 0.0, 1.7 * length), texts, REACTION)
