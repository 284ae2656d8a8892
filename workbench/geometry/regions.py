"""A closed sketch, a flat face or a solid as the engine's region."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

import FreeCAD
import numpy as np
import Part

from ...engine.arrays import Array
from ...engine.errors import InputError, quote
from ...engine.layout.region import Region
from .axes import Axes
from .native import matrix_array, point_array, shape_of, vertex_point
from .sources import container_matrix


class PlacedRegion:
    """``boundary`` is in global coordinates. A flat region has two ``axes``."""

    def __init__(self, owner: FreeCAD.GeoFeature, spacing: float) -> None:
        self.spacing = spacing
        shape, outer = shape_of(owner), container_matrix(owner)
        deflection = spacing / 200

        def placed(points: Iterable[FreeCAD.Vector]) -> Array:
            return point_array(points) @ outer[:3, :3].T + outer[:3, 3]

        if shape.isNull() or not shape.Edges:
            raise InputError(f"{quote(owner.Label)} has no shape to fill")
        if shape.Solids:
            points, triangles = shape.tessellate(deflection)
            self.boundary = placed(points)[np.array(triangles)]
            matrix = outer @ matrix_array(owner.Placement.toMatrix())
            self.axes = Axes(matrix[:3, 3], matrix[:3, :3].T)
        else:
            if sum(len(wire.Edges) for wire in shape.Wires if wire.isClosed()) != len(shape.Edges):
                raise InputError(
                    f"{quote(owner.Label)} is not a closed outline. To choose among drawn lines, make them a structure"
                )
            self.boundary = np.array(
                [pair for edge in shape.Edges for pair in pairwise(placed(edge.discretize(Deflection=deflection)))]
            )
            self.axes = Axes.around(
                self.boundary[:, 0], [outer @ matrix_array(owner.Placement.toMatrix())], "Plane", 1e-4
            )
        straight = [edge for edge in shape.Edges if not edge.Degenerated and isinstance(edge.Curve, Part.Line)]
        self.corners = np.unique(
            placed([vertex_point(vertex) for edge in straight for vertex in edge.Vertexes]).round(7), axis=0
        )
        curved = len(straight) < len(shape.Edges)
        self._tolerance = 2 * deflection if curved else 1e-6 * spacing

    def in_axes(self, axes: Axes) -> Region:
        return Region(axes.to_model(self.boundary), self._tolerance)

    def lattice(self) -> Part.Shape:
        """Edges between neighbouring joints."""
        region = self.in_axes(self.axes)
        points, steps = region.grid(self.spacing, self.axes.to_model(self.corners))
        pairs = region.candidates(points, 1.01 * np.linalg.norm(steps)) if len(points) > 1 else np.zeros((0, 2), int)
        if not len(pairs):
            raise InputError("no two joints of the grid fit into the region: make the spacing smaller")
        spans = np.abs(points[pairs[:, 1]] - points[pairs[:, 0]])
        shown = (spans > 1e-6 * self.spacing).sum(axis=1) == 1
        lonely = ~np.isin(np.arange(len(points)), pairs[shown])
        ends = self.axes.to_global(points)[pairs[shown | lonely[pairs].any(axis=1)]].tolist()
        return Part.makeCompound([Part.makeLine(tuple(start), tuple(end)) for start, end in ends])
