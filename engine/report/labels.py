"""Places for the labels of a drawing, so that none hides another."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array

_LETTER_WIDTH, _LINE_HEIGHT = 7.0, 13.0  # of the style sheet's SVG text, with its halo


def spread_out(wanted: Array, texts: Sequence[str]) -> Array:
    """The centre of each label. One that would overlap an earlier one moves up or down to the nearest gap."""
    places = np.array(wanted, float)
    widths = _LETTER_WIDTH * np.array([len(text) for text in texts])
    for label in range(1, len(texts)):
        is_in_column = np.abs(places[:label, 0] - places[label, 0]) < (widths[:label] + widths[label]) / 2
        taken = places[:label, 1][is_in_column]
        heights = np.concatenate([[places[label, 1]], taken - _LINE_HEIGHT, taken + _LINE_HEIGHT])
        is_free = (np.abs(heights[:, None] - taken) > 0.999 * _LINE_HEIGHT).all(axis=1)
        free = heights[is_free]
        places[label, 1] = free[np.abs(free - places[label, 1]).argmin()]
    return places
