"""The linear buckling factor of the whole structure: the least f with (K + f Kg) v = 0.

Kg holds the work of the axial forces as members turn and bow. A bar only turns: its own buckling
is a member check. A beam is cut into pieces, each bowing as a cubic in each of its planes. Moments and
torques do no work here, so no mode is lateral-torsional.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Array, Matrix, scale_rows
from ..linalg.eigenvalues import largest_eigenpair
from ..loads.loads import Loads
from ..model.editing import with_beams_in_pieces
from ..model.load_cases import LoadCase
from .response import Response, respond

PIECES = 6  # a beam fixed at both ends then comes out 0.2% high
_NONE_BELOW = 1e-12  # of 1 / f


@dataclass(frozen=True)
class BucklingModes:
    factors: dict[str, float | None]  # by case; None where no multiple of the loads buckles it
    case: str | None  # with the least factor
    mode: Array  # (member, station, axis), at most 1


def buckling_modes(response: Response) -> BucklingModes:
    """For the cases that the limits apply to."""
    model = response.structure.model
    pieces = np.where(model.is_beam, PIECES, 1)
    fine = response
    if response.structure.has_beams:
        divided = with_beams_in_pieces(model, PIECES)
        fine = respond(divided, Loads.of_cases(divided, [LoadCase("none")]))
    deforming = fine.compatibility.matrix
    stiffness = deforming.T @ scale_rows(fine.stiffness, deforming)
    softening, solve = _Softening(fine), partial(fine.solver.one, 0)

    factors: dict[str, float | None] = {}
    least_case, least_vector = None, np.zeros(stiffness.shape[0])
    rows = np.flatnonzero(response.loads.checked)
    for row, forces in zip(rows, _forces_of_pieces(response, pieces)[rows], strict=True):
        name = response.loads.names[row]
        factors[name] = None
        if not -forces.min() > 1e-12 * np.abs(forces).max():
            continue
        value, vector = largest_eigenpair(softening.under(forces), stiffness, solve)
        if value > _NONE_BELOW:
            if least_case is None or 1 / value < (factors[least_case] or np.inf):
                least_case, least_vector = name, vector
            factors[name] = 1 / value
    moved = fine.structure.nodal_movements(least_vector[None])[0, :, : model.dimension]
    mode = _along_members(moved[fine.structure.model.ends], pieces)
    peak = mode.flat[np.abs(mode).argmax()]
    return BucklingModes(factors, least_case, mode / (peak or 1.0))


class _Softening:
    """Minus Kg. The square of a member's turn is that of its ends' relative movement, less that of its stretch."""

    def __init__(self, response: Response) -> None:
        self._structure = structure = response.structure
        self._deforming = response.compatibility.matrix
        model = structure.model
        start, end = (structure.freedoms.of_nodes(nodes, model.dimension) for nodes in model.ends.T)
        self._relative = end - start  # (member * axis, free movement)

    def under(self, forces: Array) -> Matrix:
        structure, model = self._structure, self._structure.model
        per_length = -forces / model.lengths
        of_families = []
        for family in structure.families:
            shares = family.bowing.copy()
            shares[0] = -1.0
            of_families.append(shares * per_length[family.selection])
        of_modes = structure.by_mode(of_families, 0.0, ())
        turning = self._relative.T @ scale_rows(np.repeat(per_length, model.dimension), self._relative)
        return turning + self._deforming.T @ scale_rows(of_modes, self._deforming)


def _forces_of_pieces(response: Response, pieces: Array) -> Array:
    """The axial force at the middle of each: (case, piece)."""
    start, end = np.empty((2, len(response.forces), len(pieces)))
    for elements, forces in zip(response.elements, response.family_forces, strict=True):
        axial, own = elements.state(forces).axial, elements.family.selection
        start[:, own], end[:, own] = axial.start[:, 0], axial.end[:, 0]
    members = np.repeat(np.arange(len(pieces)), pieces)
    place = np.arange(len(members)) - (np.cumsum(pieces) - pieces)[members]
    return start[:, members] + (place + 0.5) / pieces[members] * (end - start)[:, members]


def _along_members(at_ends: Array, pieces: Array) -> Array:
    """From (piece, end, axis) to (member, station, axis). A bar is straight between its ends."""
    t = np.linspace(0, 1, pieces.max() + 1)
    along = t * pieces[:, None]  # (member, station), counted in pieces
    place = np.minimum(along.astype(np.intp), pieces[:, None] - 1)
    own, share = at_ends[(np.cumsum(pieces) - pieces)[:, None] + place], (along - place)[..., None]
    return own[:, :, 0] * (1 - share) + own[:, :, 1] * share
