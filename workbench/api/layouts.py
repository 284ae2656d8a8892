"""Layout optimisation in a document."""

from typing import Any

import Part

from ...engine.errors import InputError, quote
from ...engine.layout.job import Layout, layout_in
from ...engine.progress import Callback
from ..common.quantities import number_text, to_number
from ..objects.base import is_a, parts
from ..objects.grid import Grid
from ..objects.section import SectionGroup
from . import editing
from .from_model import build_structure
from .jobs import AnalyzeJob, Job, StabilityJob, print_warnings
from .keywords import configure
from .transaction import settle, undo_step


def suggested_spacing(region: Any) -> float:
    shape = Part.getShape(region)
    return 1.0 if shape.isNull() else float(number_text(shape.BoundBox.DiagonalLength / (5 if shape.Solids else 9), 1))


def create_ground_structure(region: Any, spacing: Any = None, reach: float = 0) -> Any:
    """Fill a closed sketch or a solid with joints. Add supports and loads to the result, then call ``layout``."""
    document = region.Document
    settle(document)
    with undo_step(document, "Create ground structure"):
        grid = Grid.create(document)
        configure(
            grid,
            {"region": region, "spacing": suggested_spacing(region) if spacing is None else spacing, "reach": reach},
        )
        grid.Proxy.execute(grid)
        structure = editing.create_structure([grid], name="Ground structure", split_lines=False)
        if Part.getShape(region).Faces:  # it would hide the joints
            region.Visibility = False
    return structure


def layout(
    structure: Any,
    method: str = "stable",
    joint_cost: Any = 0,
    compliance: bool = True,
    *,
    progress: Callback | None = None,
) -> Any:
    """Find which bars should exist, and add them as a new structure, which is returned."""
    job = LayoutJob(structure, method, joint_cost, compliance)
    print_warnings(job.perform(progress).warnings)
    return job.created


class LayoutJob(Job):
    """The candidates are the structure's bars; on a grid, the pairs of joints within its reach and region."""

    def __init__(self, structure: Any, method: str = "stable", joint_cost: Any = 0, compliance: bool = True) -> None:
        super().__init__(structure)
        self.settings = (method, to_number(joint_cost, "mm", "the joint cost"), compliance)
        self.groups = parts(structure, SectionGroup)
        self.region, self.reach, self.created = None, 0.0, None
        self.problem = self._by_group()
        grids = [source for source in structure.Sources if is_a(source, Grid)]
        if grids and (len(structure.Sources) > 1 or len(self.groups) > 1):
            raise InputError("a ground structure on a grid has one source and one section group")
        for grid in grids:
            self.region = grid.Proxy.region(grid).in_axes(self.drawing.axes)
            if self.region.facets.shape[1] != self.model.dimension:
                raise InputError("a flat region is analysed in its plane: set the structure's Space to Automatic")
            self.reach = grid.Reach * float(self.model.lengths.max()) or float("inf")

    def _by_group(self) -> Any:
        """The model with one section to a group, so that bars in line can merge."""
        data, owners = self.builder.data, self.builder.section_owners
        for group in self.groups:
            if group.Section in ("Profile", "Rectangle"):
                raise InputError(
                    f"a layout sizes bars by their area: make {quote(group.Label)} a Rod, Square or "
                    "Tube, and choose profiles afterwards"
                )
        members = {
            name: {**member, "section": owners[member["section"]][0].Id} for name, member in data["members"].items()
        }
        return self.model.replace(
            sections={group.Id: data["sections"][name] for name, (group, _) in owners.items()}, members=members
        )

    def compute(self, progress: Callback | None) -> Layout:
        method, joint_cost, _ = self.settings
        pairs = None
        if self.region is not None:
            pairs = self.region.candidates(
                self.model.coordinates, self.reach, overlapping=method == "plastic" and joint_cost > 0
            )
        return layout_in(self.problem, pairs, self.region, *self.settings, progress)

    def apply(self, result: Layout) -> None:
        structure, axes = self.structure, self.drawing.axes
        placement = axes.placement if axes.is_plane else None
        with undo_step(structure.Document, "Layout"):
            self._require_unchanged()
            self.created = build_structure(structure.Document, result.model, "Layout", placement, pooled=True)
            (AnalyzeJob if result.stable else StabilityJob)(self.created).perform()
            for obj in (structure, *parts(structure), *structure.Sources):
                obj.Visibility = False
