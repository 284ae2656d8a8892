"""The linear buckling factor of the whole structure: the least f with (K + f Kg) v = 0.

Kg holds the work of the axial forces as members turn and bow. A bar only turns: its own buckling
is a member check. A beam is cut into pieces, each bowing as a cubic.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from ..arrays import Array, densify, scale_rows
from ..errors import quote
from ..model.model import Model
from .frame import Elastic, Frame
from .frame_static import FrameAnalysis
from .result import Analysis
from .static import analyze

PIECES = 6  # a beam fixed at both ends then comes out 0.2% high
_DENSE_UP_TO = 120


@dataclass(frozen=True)
class LinearBuckling:
    analysis: Analysis
    factors: dict[str, float | None]  # None where no multiple of the loads buckles it
    case: str | None  # with the least factor
    mode: Array  # (member, station, axis), at most 1

    @property
    def factor(self) -> float | None:
        return None if self.case is None else self.factors[self.case]

    @property
    def warnings(self) -> tuple[str, ...]:
        """Whether the whole is weaker than the members' own checks suggest."""
        analysis, factor = self.analysis, self.factor
        if factor is None:
            return ()
        if factor < 1:
            return (
                f"the structure as a whole BUCKLES at {factor:.3g} times the loads of case "
                f"{quote(self.case)}: brace or stiffen it",
            )
        checks = analysis.member_checks[analysis.loads.names.index(self.case or "")]
        safety = analysis.model.table("limits").get("buckling", {}).get("safety_factor", 1.0)
        by_members = 1 / max(checks[2].max() / safety or checks[:2].max(), 1e-30)
        if factor < min(0.99 * by_members, 10):
            return (
                f"the structure as a whole buckles at {factor:.3g} times the loads of case "
                f"{quote(self.case)}, sooner than its "
                f"members' checks suggest ({by_members:.3g}): brace it, or raise the members' 'length_factor'",
            )
        return ()

    def to_dict(self) -> dict[str, Any]:
        """What ``kingpost buckling --json`` prints."""
        model = self.analysis.model
        nodal = np.zeros_like(model.coordinates)
        nodal[model.ends] = self.mode[:, [0, -1]]
        mode = dict(zip(model.node_ids, nodal.tolist(), strict=True)) if self.case is not None else None
        return {
            "factor": self.factor,
            "case": self.case,
            "factors": self.factors,
            "mode": mode,
            "warnings": list(self.warnings),
        }


def linear_buckling(model: Model) -> LinearBuckling:
    """The factor on each load case's axial forces at which the structure as a whole buckles."""
    return buckling_of(analyze(model))


def buckling_of(analysis: Analysis) -> LinearBuckling:
    model, rows = analysis.model, np.flatnonzero(analysis.loads.checked)
    fine, parents, middles, stations = _refined(model)
    frame = Frame(fine)
    modulus, shear_modulus = (model.material_values(key)[parents][None] for key in ("E", "G"))
    elastic = Elastic(frame, fine.coordinates, model.sections.values[:, parents], modulus, shear_modulus)
    geometry, links, pieces = elastic.geometry, frame.connectivity, len(parents)
    deforming = elastic.compatibility.matrix
    solve = elastic.compatibility.solver(elastic.stiffness[0])
    # The square of a member's turn is that of its ends' whole relative movement, less that of its stretch.
    is_stretch, width = 1.0 * (np.arange(len(frame.member_of)) < pieces), frame.freedoms.number.shape[1]
    turning = [scale_rows(is_stretch, links.spans[axis::width]) for axis in range(fine.dimension)]
    start, end = frame.bending.shape.T
    bowing = np.concatenate(
        [-np.ones(pieces), np.where(start * end > 0, 1 / 12, np.where(start * end < 0, 1 / 20, 1 / 5))]
    )
    stiffness = deforming.T @ scale_rows(elastic.stiffness[0], deforming)

    factors: dict[str, float | None] = {}
    least: tuple[float, str | None, Array] = (np.inf, None, np.zeros(frame.freedoms.count))
    for row in rows:
        forces = analysis.axial_forces[row, parents]
        if isinstance(analysis, FrameAnalysis):
            first, last = analysis.along["axial"][row][parents][:, [0, -1]].T
            forces = first + middles * (last - first)
        per_length = -(forces / geometry.lengths)[frame.member_of]
        softening = sum(
            (part.T @ scale_rows(per_length, part) for part in turning),
            deforming.T @ scale_rows(per_length * bowing, deforming),
        )
        value, vector = (
            _largest(softening, stiffness, solve)
            if per_length.max() > 1e-12 * np.abs(per_length).max()
            else (0.0, least[2])
        )
        name = analysis.loads.names[row]
        factors[name] = 1 / value if value > 1e-12 else None
        if value > 1e-12 and 1 / value < least[0]:
            least = (1 / value, name, vector)
    moved = frame.nodal(least[2])[:, : model.dimension]
    mode = (
        moved[stations[:, 0]] * (1 - stations[:, 2, :, None] / PIECES)
        + moved[stations[:, 1]] * stations[:, 2, :, None] / PIECES
    )
    peak = mode.flat[np.abs(mode).argmax()]
    return LinearBuckling(analysis, factors, least[1], mode / (peak or 1.0))


def _largest(softening: Any, stiffness: Any, solve: Any) -> tuple[float, Array]:
    count = stiffness.shape[0]
    if not count:
        return 0.0, np.zeros(0)
    if count > _DENSE_UP_TO:
        inverse = LinearOperator((count, count), lambda vector: solve(vector.reshape(-1, 1))[:, 0], dtype=float)
        start = np.random.default_rng(0).standard_normal(count)
        try:
            values, vectors = eigsh(
                sparse.csr_matrix(softening),
                1,
                sparse.csr_matrix(stiffness),
                Minv=inverse,
                which="LA",
                v0=start,
                tol=1e-6,
                maxiter=200,
            )
            return float(values[0]), vectors[:, 0]
        except ArpackError:  # no eigenvalue stands out above zero: tension steadies every movement
            if count > 3000:
                return 0.0, np.zeros(count)
    values, vectors = eigh(densify(softening), densify(stiffness), subset_by_index=[count - 1, count - 1])
    return float(values[0]), vectors[:, 0]


def _refined(model: Model) -> tuple[Model, Array, Array, Array]:
    """The model with its beams in pieces; each piece's member and middle; and how to draw each member.

    The last is (member, 3, station): two nodes, and the sixths of the way from the first to the second.
    """
    count = len(model.member_ids)
    if not model.is_beam.any():
        return model, np.arange(count), np.full(count, 0.5), np.stack([model.ends, model.ends, 0 * model.ends], axis=1)
    nodes, members, parents, middles, stations = dict(model.table("nodes")), {}, [], [], []
    for index, (member, (first, last)) in enumerate(zip(model.table("members").values(), model.ends, strict=True)):
        names, numbers = list(member["nodes"]), [first, last]
        for place in (
            np.linspace(model.coordinates[first], model.coordinates[last], PIECES + 1)[1:-1]
            if model.is_beam[index]
            else ()
        ):
            names.insert(-1, f"\0{len(nodes)}")
            numbers.insert(-1, len(nodes))
            nodes[names[-2]] = place.tolist()
        for piece in range(len(names) - 1):
            kept = [end for end in member.get("releases", ()) if piece == (0 if end == "start" else len(names) - 2)]
            members[f"{index} {piece}"] = {**member, "nodes": names[piece : piece + 2], "releases": kept}
            parents.append(index)
            middles.append((piece + 0.5) / (len(names) - 1))
        stations.append(
            [numbers, numbers, [0] * (PIECES + 1)]
            if model.is_beam[index]
            else [[first] * (PIECES + 1), [last] * (PIECES + 1), range(PIECES + 1)]
        )
    return (
        Model({**model.data, "nodes": nodes, "members": members}),
        np.array(parents),
        np.array(middles),
        np.array(stations),
    )
