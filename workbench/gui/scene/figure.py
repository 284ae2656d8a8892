"""A result's figure in the 3D view."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from pivy import coin

from ....engine.arrays import Array
from ....engine.model.model import Model
from ....engine.views.figures import EXCEEDED, Figure, diagram_outlines, diagram_peaks, mark_points, stations
from ...common.quantities import UNITS, display_unit, number_text, show
from ...common.resources import tr
from ...geometry.axes import Axes
from . import nodes
from .nodes import MOST_LABELS
from .reactions import REACTION, reaction_symbols

_DIAGRAM = (0.85, 0.75, 1.0)
_FEW_VALUES = {2: 24, 3: 12}  # that a diagram writes out unasked, by the model's dimension


@dataclass(frozen=True)
class Style:
    deformation: float = 0.0  # the largest displacement is drawn as this share of the structure's size
    reactions: bool = False
    values: bool = False


def size_of(model: Model) -> float:
    return float(np.linalg.norm(np.ptp(model.coordinates, axis=0)))


def magnification(model: Model, shown: Figure, deformation: float) -> float:
    largest = 0.0 if shown.movement is None else float(np.linalg.norm(shown.movement, axis=2).max())
    if shown.is_mode and not deformation:  # a mode is nothing but its movement
        deformation = 0.06
    return deformation * size_of(model) / largest if largest else 0.0


def draw(model: Model, axes: Axes, shown: Figure, style: Style, *captions: str) -> list[coin.SoNode]:
    values = np.asarray(shown.colouring.values, float)
    factor = magnification(model, shown, style.deformation)
    paths = stations(model, 2)
    if factor and shown.movement is not None:
        paths = stations(model, shown.movement.shape[1]) + factor * shown.movement
    paths = axes.to_global(paths)
    unit, size = display_unit(max(abs(shown.scale.low), abs(shown.scale.high)), UNITS[shown.colouring.measure])
    drawn = [nodes.lines(paths, shown.scale.colours(values), 5 if len(paths) < 1000 else 3)]
    hinges, height = mark_points(paths, model, shown), min(0.1 * size_of(model), 0.5 * float(np.median(model.lengths)))
    drawn += [nodes.on_top(nodes.dots(hinges, EXCEEDED, 15), nodes.dots(hinges, (1.0, 1.0, 1.0), 9))]
    for outlines in map(axes.to_global, diagram_outlines(model, shown, height)):
        axis = axes.to_global(stations(model, outlines.shape[1] - 2))
        drawn += [
            nodes.lines(outlines, _DIAGRAM),
            nodes.lines(np.stack([axis, outlines[:, 1:-1]], axis=2).reshape(-1, 2, 3), _DIAGRAM, 1),
        ]
    if shown.diagrams:
        points, peaks = diagram_peaks(model, shown, height)
        texts = [show(peak, UNITS[shown.diagram_measure], 3) for peak in peaks]
        named = _legible(peaks, texts, MOST_LABELS if style.values else _FEW_VALUES[model.dimension])
        drawn.append(nodes.labels(axes.to_global(points)[named], [texts[peak] for peak in named], REACTION))
    elif style.values:
        drawn.append(
            nodes.labels(0.6 * paths[:, 0] + 0.4 * paths[:, -1], [number_text(value / size, 3) for value in values])
        )
    if style.reactions and shown.reactions is not None:
        drawn += reaction_symbols(model, axes, shown.reactions, size_of(model))
    title = tr(shown.colouring.title) + (f" [{unit}]" if unit else "")
    facts = [
        f"{tr(note.title)}: {value if isinstance(value, str) else number_text(value)}"
        for note in shown.notes
        for value in note.values
    ]
    notes = [*(facts or captions), *_diagram_range(shown), title]
    if factor and not shown.is_mode:
        notes.append(tr("Displacements × {factor}").format(factor=number_text(factor, 3)))
    return [*drawn, _legend(shown, size, notes)]


def _legible(peaks: Array, texts: list[str], most: int) -> list[int]:
    """The peaks to write out: all, or if they are too many, the largest, and each value once."""
    if len(peaks) <= most:
        return list(range(len(peaks)))
    first_with_text: dict[str, int] = {}
    sizes = np.abs(peaks)
    for peak in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > 0.2 * sizes.max())].tolist():
        first_with_text.setdefault(texts[peak], peak)
    return list(first_with_text.values())[:most]


def _diagram_range(shown: Figure) -> list[str]:
    if not (shown.diagrams and shown.diagram_measure):
        return []
    unit, size = display_unit(float(np.abs(shown.diagrams).max()), UNITS[shown.diagram_measure])
    least, largest = (number_text(float(end(shown.diagrams)) / size, 3) for end in (np.min, np.max))
    return [tr("{least} to {largest} {unit}").format(least=least, largest=largest, unit=unit)]


def _box(left: float, right: float, bottom: float, top: float) -> list[tuple[float, float, float]]:
    return [(left, bottom, 0.0), (right, bottom, 0.0), (right, top, 0.0), (left, top, 0.0)]


def _legend(shown: Figure, unit_size: float, notes: list[str]) -> coin.SoNode:
    scale, values = shown.scale, np.asarray(shown.colouring.values, float)
    top = 0.91 - 0.06 * len(notes)
    steps = np.linspace(0, 1, 33)
    boxes = [_box(-0.97, -0.93, top - 0.5 * (1 - low), top - 0.5 * (1 - high)) for low, high in pairwise(steps)]
    colours = scale.colours(scale.low + (steps[:-1] + steps[1:]) / 2 * (scale.high - scale.low))
    places = [(-0.97, 0.93 - 0.06 * row, 0.0) for row in range(len(notes))]
    places += [(-0.915, top - 0.5 + 0.5 * share, 0.0) for share in steps[::8]]
    texts = notes + [number_text((scale.low + share * (scale.high - scale.low)) / unit_size, 3) for share in steps[::8]]
    if (scale.colours(values) == EXCEEDED).all(axis=1).any():
        boxes.append(_box(-0.97, -0.93, top - 0.6, top - 0.55))
        colours = np.vstack([colours, EXCEEDED])
        places.append((-0.915, top - 0.575, 0.0))
        texts.append(tr("Fails"))
    right = max(-0.74, -0.96 + 0.0155 * max(map(len, notes)))  # near enough, in a window of usual size
    card = nodes.faces(np.array([_box(-0.99, right, top - 0.63, 0.98)]), (0.96, 0.96, 0.96))
    return nodes.on_screen(card, nodes.faces(np.array(boxes), colours), nodes.writing(places, texts))


def notice(text: str) -> coin.SoNode:
    return nodes.on_screen(nodes.writing([(-0.97, 0.93, 0.0)], [text]))


def preview(old: Array, new: Array, areas: Array) -> list[coin.SoNode]:
    """A new design's bars over the old ones, thicker where their area is larger."""
    widths = np.ceil(7 * np.sqrt(areas / areas.max()))
    drawn = [nodes.lines(new[widths == width], (0.0, 0.6, 0.25), width + 1) for width in np.unique(widths)]
    return [nodes.lines(old, (0.25, 0.25, 0.25), 1, dashed=True), *drawn]
