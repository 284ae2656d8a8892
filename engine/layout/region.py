"""A region to fill with a ground structure, bounded by segments in a plane or triangles in space."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..errors import InputError
from .ground import MOST_PAIRED_NODES, pairs_within

_SKEW = np.array([0.8017, 0.5345, 0.2673])  # a heading that no drawn edge is likely to share
_BATCH = 1_000_000


@dataclass(frozen=True)
class Region:
    facets: Array  # (facet, corner, axis); outlines and holes alike
    tolerance: float  # how far outside still counts as on the boundary

    def _hits(self, starts: Array, spans: Array) -> tuple[Array, Array]:
        """Where lines start + t span meet facets: the index of the line, and t."""
        origins, sides = self.facets[:, 0], self.facets[:, 1:] - self.facets[:, :1]
        flat = sides.shape[1] == 1
        normals = sides[:, 0, ::-1] * (1, -1) if flat else np.cross(sides[:, 0], sides[:, 1])
        duals = np.linalg.pinv(sides)  # from a point in a facet's plane to its barycentric coordinates
        lines, places = [np.zeros(0, np.intp)], [np.zeros(0)]
        for first in range(0, len(starts), step := max(_BATCH // len(origins), 1)):
            start, span = starts[first : first + step], spans[first : first + step]
            rate = span @ normals.T
            crossing = np.abs(rate) > 1e-9 * np.outer(np.linalg.norm(span, axis=1), np.linalg.norm(normals, axis=1))
            t = ((origins * normals).sum(axis=1) - start @ normals.T) / np.where(crossing, rate, 1.0)
            line, facet = np.nonzero(crossing & (t > 0) & (t < 1))
            weights = np.einsum(
                "ka,kab->kb", start[line] + t[line, facet, None] * span[line] - origins[facet], duals[facet]
            )
            within = (weights >= -1e-12).all(axis=1) & (weights.sum(axis=1) <= 1 + 1e-12)
            lines.append(first + line[within])
            places.append(t[line, facet][within])
        return np.concatenate(lines), np.concatenate(places)

    def contains(self, points: Array) -> Array:
        """By the parity of a ray's crossings. A point on the boundary is inside if a neighbour of it is."""
        dimension = points.shape[1]
        ray = _SKEW[:dimension] * 4 * np.ptp(self.facets.reshape(-1, dimension), axis=0).max()
        inside = np.zeros(len(points), bool)
        nudges = sorted(product((1, -1, 0), repeat=dimension), key=lambda nudge: -np.count_nonzero(nudge))
        for nudge in nudges[:-1]:
            rest = np.flatnonzero(~inside)
            nudged = points[rest] + self.tolerance * (
                np.array(nudge) * (1.0, 0.97, 0.93)[:dimension] + 0.01 * _SKEW[dimension - 1 :: -1]
            )
            inside[rest] = (
                np.bincount(self._hits(nudged, np.broadcast_to(ray, nudged.shape))[0], minlength=len(rest)) % 2 == 1
            )
        return inside

    def holds(self, starts: Array, ends: Array) -> Array:
        """Whether each segment lies inside: the middle of every stretch between two crossings must."""
        count = len(starts)
        line, t = self._hits(starts, ends - starts)
        line = np.concatenate([line, np.arange(count), np.arange(count)])
        t = np.concatenate([t, np.zeros(count), np.ones(count)])
        order = np.lexsort((t, line))
        line, t = line[order], t[order]
        stretch = (line[1:] == line[:-1]) & (np.diff(t) > 1e-9)
        line, middle = line[1:][stretch], (t[1:] + t[:-1])[stretch, None] / 2
        outside = ~self.contains(starts[line] + middle * (ends - starts)[line])
        return np.bincount(line[outside], minlength=count) == 0

    def grid(self, spacing: float, corners: Array) -> tuple[Array, Array]:
        """The grid's points and its steps along the axes. It fits the bounding box, and takes in ``corners``."""
        cloud = self.facets.reshape(-1, self.facets.shape[2])
        low, extent = cloud.min(axis=0), np.ptp(cloud, axis=0)
        cells = np.maximum(np.rint(extent / spacing), 1)
        if np.prod(cells + 1) > 4 * MOST_PAIRED_NODES:
            raise InputError(f"the spacing gives more than {MOST_PAIRED_NODES} joints: make it larger")
        steps = extent / cells
        points = low + np.array(list(np.ndindex(*(cells + 1).astype(int)))) * steps
        points = points[self.contains(points)]
        if len(corners) and len(points):
            corners = corners[cKDTree(points).query(corners)[0] > self.tolerance]
        if len(corners) and len(points):
            points = points[cKDTree(corners).query(points)[0] > 0.3 * steps.min()]
        return np.vstack([points, corners]), steps

    def candidates(self, points: Array, reach: float, overlapping: bool = False) -> Array:
        pairs = pairs_within(points, reach, overlapping)
        return pairs[self.holds(points[pairs[:, 0]], points[pairs[:, 1]])]
