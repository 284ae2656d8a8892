"""Finding the movements that strain no member, and putting them into words.

A pivot cannot tell a mechanism from a slender girder: both are lost in the rounding of K. The
strain |B v| / |v| of the softest movement v can, because it is not squared.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations_with_replacement

import numpy as np

from ..arrays import Array, Matrix
from ..errors import MechanismError, listing, quote
from ..model.model import direction_name
from .factorization import FULL_UP_TO, Solve

FREE_STRAIN = 1e-7  # a girder of 2,000 square panels strains ten times as much
STRAIGHT = 1e-4  # bars that meet within this angle (radians) of a line or plane do not brace a joint

_identity = lru_cache(maxsize=4)(np.eye)


@lru_cache(maxsize=4)
def _probes(rows: int, columns: int) -> Array:
    return np.random.default_rng(0).standard_normal((rows, columns))


def surely_stable(solve: Solve, stiffness: Array, count: int) -> bool:
    """A quick proof for small structures: no eigenvalue of B'B is below 1 / (max k * trace inv K)."""
    return count <= FULL_UP_TO and bool(solve(_identity(count)).trace() * stiffness.max() < STRAIGHT**-2)


class Probe:
    """Two steps of inverse iteration towards the softest movement.

    It stands in for a solver, and takes its steps along with the solves that are wanted anyway: reading
    a large factor costs more than one more column does.
    """

    def __init__(self, solve: Solve, count: int) -> None:
        self._solve, self._motion, self._steps = solve, _probes(count, 1), 2

    def __call__(self, loads: Array) -> Array:
        if not self._steps:
            return self._solve(loads)
        solved = self._solve(np.hstack([loads, self._motion]))
        self._motion, self._steps = solved[:, -1:] / _length(solved[:, -1]), self._steps - 1
        return solved[:, :-1]

    def strain(self, compatibility: Matrix) -> float:
        while self._steps:
            self(self._motion[:, :0])
        return _length(compatibility @ self._motion)


def _length(vector: Array) -> float:
    return float(np.sqrt(np.square(vector).sum()))  # numpy's norm would wake the BLAS threads


def free_motions(solve: Solve, compatibility: Matrix, most: int) -> Array:
    """An orthonormal set of strain-free movements, by subspace iteration with a solver for B'B."""
    width = min(most + 4, compatibility.shape[1])
    if not width:
        return np.zeros((0, 0))
    basis = _probes(compatibility.shape[1], width)
    for _ in range(6):
        basis = np.linalg.qr(solve(basis))[0]
    strains = np.vstack([compatibility @ basis, np.zeros((width, width))])
    _, strain, turn = np.linalg.svd(strains, full_matrices=False)
    return (basis @ turn[strain < FREE_STRAIN].T)[:, :most]


def unbraced_joints(number: Array, count: int, ends: Array, coefficients: Array) -> tuple[Array, Array]:
    """The joints that can move on their own, and the direction of each in its own axes.

    This also catches a chord that is straight but for rounded coordinates, whose linear
    displacements would be finite and meaningless.
    """
    nodes, width = number.shape
    at_ends = coefficients.reshape(-1, width)
    blocks = np.zeros((nodes, width, width))
    for row, column in combinations_with_replacement(range(width), 2):
        entries = np.bincount(ends.ravel(), at_ends[:, row] * at_ends[:, column], nodes)
        blocks[:, row, column] = blocks[:, column, row] = entries
    free = number < count
    blocks = blocks * free[:, :, None] * free[:, None, :] + np.eye(width) * ~free[:, :, None]
    scale = np.trace(blocks, axis1=1, axis2=2) ** (width - 1)
    suspects = np.flatnonzero(np.linalg.det(blocks) <= STRAIGHT**2 * scale)
    if not len(suspects):
        return suspects, np.zeros((0, width))
    stiffness, directions = np.linalg.eigh(blocks[suspects])
    loose = stiffness[:, 0] < STRAIGHT**2
    return suspects[loose], directions[loose, :, 0]


def describe(node_ids: Sequence[str], coordinates: Array, ends: Array, motions: Array) -> MechanismError:
    """The error for these strain-free movements: (motion, node, axis)."""
    motion = motions[0, :, : coordinates.shape[1]]
    travel = np.linalg.norm(motion, axis=1)
    motion, travel = motion / travel.max(), travel / travel.max()
    moving = np.flatnonzero(travel > 1e-4)
    moving = moving[np.argsort(-travel[moving].round(6), kind="stable")]
    joints = listing([f"{quote(node_ids[node])} along {direction_name(motion[node])}" for node in moving[:8]])
    more = f" and {len(moving) - 8} more" if len(moving) > 8 else ""
    advice = _advice(node_ids, coordinates, ends, motion, moving)
    message = (
        f"the structure is a mechanism: it can move without straining any member, at "
        f"{'joints' if len(moving) > 1 else 'joint'} {joints}{more}. {advice}"
    )
    return MechanismError(message, {node_ids[node]: motion[node].tolist() for node in moving.tolist()})


def _advice(node_ids: Sequence[str], coordinates: Array, ends: Array, motion: Array, moving: Array) -> str:
    node, name = moving[0], quote(node_ids[moving[0]])
    neighbours = np.setdiff1d(ends[(ends == node).any(axis=1)], [node])
    if not len(neighbours):
        return f"No member reaches joint {name}: connect it or remove it."
    # A rigid movement keeps every distance, not only those along members.
    others = np.random.default_rng(0).permutation(len(coordinates))
    changes = [
        ((coordinates - coordinates[to]) * (motion - motion[to])).sum(axis=1)
        for to in (others, np.roll(others, 1), node)
    ]
    if np.abs(changes).max() < 1e-6 * np.ptp(coordinates, axis=0).max():
        return "It moves as a rigid body: add a support that holds it in that direction."
    if len(neighbours) == 1:
        return f"Joint {name} is the free end of a single member: brace it or support it."
    spokes = coordinates[neighbours] - coordinates[node]
    spokes /= np.linalg.norm(spokes, axis=1)[:, None]
    rank = np.linalg.matrix_rank(spokes, tol=2 * STRAIGHT)
    if rank == 1:
        return (
            f"Joint {name} splits a straight chord and nothing braces it, so the chord hinges there: "
            "add a bar across to it, or draw the chord as one line."
        )
    if rank < coordinates.shape[1]:
        return f"All the members at joint {name} lie in one plane: brace or support it out of that plane."
    return "Add a diagonal or a support that stops this movement."
