"""Geometric nested dissection: an order of the nodes that keeps the factors of a large structure sparse."""

import numpy as np

from ..arrays import Array

_LEAF = 8  # nodes
_HUB = 4  # a node with this many times the cut members of its neighbours joins the cut in their place
_DEEPEST = 30  # 3 ** 30 fits an integer key


def dissection_order(coordinates: Array, ends: Array) -> Array:
    """Halve every piece across its longest side, and put the nodes of each cut after both its halves.

    All the pieces of a level are cut at once. A node's key gains one digit a level: 0 or 1 for its
    half, 2 for the cut.
    """
    keys = np.zeros(len(coordinates), np.int64)
    nodes = np.arange(len(coordinates))  # those not yet in a cut or a leaf, piece by piece
    first, second = ends.T  # of the members within a piece
    for _ in range(_DEEPEST):
        if not len(nodes):
            break
        firsts = np.flatnonzero(np.diff(keys[nodes], prepend=-1))
        sizes = np.diff(firsts, append=len(nodes))
        piece, points = np.repeat(np.arange(len(sizes)), sizes), coordinates.take(nodes, axis=0)
        spans = np.maximum.reduceat(points, firsts) - np.minimum.reduceat(points, firsts)
        along = points[np.arange(len(nodes)), spans.argmax(axis=1)[piece]]
        rising = np.lexsort((along, piece))
        nodes, along = nodes[rising], along[rising]
        middle = along[firsts + sizes // 2]
        digits = np.zeros(len(keys), np.int8)
        digits[nodes] = np.where((middle == along[firsts])[piece], along > middle[piece], along >= middle[piece])
        side = digits[second] - digits[first]
        near, far = (np.append(a[side > 0], b[side < 0]) for a, b in ((first, second), (second, first)))
        crossings = np.bincount(np.append(near, far))
        digits[np.where(crossings[near] > _HUB * crossings[far], near, far)] = 2
        keys = 3 * keys + digits
        nodes = nodes[(digits[nodes] < 2) & (sizes > 2 * _LEAF)[piece]]
        is_open = np.zeros(len(keys), bool)
        is_open[nodes] = True
        inside = is_open[first] & is_open[second]
        first, second = first[inside], second[inside]
    return np.argsort(keys, kind="stable")
