"""What is odd about the lines, in words, with where to look."""

from dataclasses import dataclass

import numpy as np

from ...engine.arrays import Array
from ...engine.errors import listing, quote
from ...engine.translation import translatable
from ..common.quantities import point_text
from ..common.resources import tr
from .drawing import Drawing

_WORDING = {
    "zero_length": translatable("{lines} is shorter than the tolerance and is left out"),
    "duplicate": translatable("{lines} are duplicates and count as one bar"),
    "overlap": translatable("{lines} overlap; the shared stretch counts as one bar"),
    "near_joint": translatable("{joints} are only {gap} mm apart but are separate joints"),
    "near_line": translatable("{joints} misses {lines} by only {gap} mm and is not joined to it"),
    "stray": translatable("a stray piece is not connected to the rest: {lines}"),
    "curve": translatable("curve {number} of {label} is not straight and is left out"),
}


@dataclass(frozen=True)
class Finding:
    kind: str
    message: str
    segments: Array  # (line, end, axis), global
    points: Array


def findings(drawing: Drawing) -> list[Finding]:
    found = []
    for flaw in drawing.network.flaws:
        joints = [
            f"joint {quote(drawing.joint_ids[joint])} at {point_text(drawing.points[joint])}" for joint in flaw.joints
        ]
        lines = [drawing.line_label(line) for line in flaw.lines]
        message = tr(_WORDING[flaw.kind]).format(
            lines=" and ".join(lines) if len(lines) < 3 else listing(lines, 3),
            joints=" and ".join(joints),
            gap=f"{flaw.gap:.3g}",
        )
        segments = drawing.segments[list(flaw.lines)]
        points = segments[:, 0] if flaw.kind == "zero_length" else drawing.points[list(flaw.joints)]
        found.append(Finding(flaw.kind, message, segments, points))
    for source, content in zip(drawing.sources, drawing.contents, strict=True):
        for number, outline in content.curves:
            path = source.to_global(outline)
            message = tr(_WORDING["curve"]).format(number=number, label=quote(source.holder.owner.Label))
            found.append(Finding("curve", message, np.stack([path[:-1], path[1:]], axis=1), np.zeros((0, 3))))
    return found
