"""Plane frames with bars among their beams. A structure of bars alone may be in space too.

Responses have the axes (sample, case, ...): one design is solved for several sets of moduli at once.
Sizes and coordinates may be complex. A step i h in one of them then comes out as h times the exact
derivative of every response, at the cost of two more solves with the real factorisation.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ..arrays import Array, Matrix
from ..errors import InputError
from ..model.loads import Loads
from ..model.model import Model
from ..model.sections import AREA, INERTIA, SHEAR_AREA
from .elements import Bending, Geometry, Stretching
from .freedoms import Freedoms
from .sampled import solve_together
from .stiffness import Compatibility, Connectivity, ill_conditioned

Solver = Callable[[Array], Array]  # (sample, case, free movement) -> the same
STATIONS = np.linspace(0, 1, 21)  # where results along a member are given
BATCHED_UP_TO = 80  # free movements; beyond, samples are factorised one by one


def apply(matrix: Matrix, values: Array) -> Array:
    """``matrix`` on the last axis."""
    rows = values.reshape(math.prod(values.shape[:-1]), values.shape[-1])
    applied = rows @ matrix.T if isinstance(matrix, np.ndarray) else (matrix @ rows.T).T
    return applied.reshape(*values.shape[:-1], matrix.shape[0])


def summing(targets: Array, count: int, weights: Array | float = 1.0) -> sparse.csr_array:
    """The matrix that adds each entry, times its weight, to its target."""
    return sparse.csr_array(
        (weights * np.ones(len(targets)), (targets, np.arange(len(targets)))), shape=(count, len(targets))
    )


class Frame:
    """What does not change from design to design."""

    def __init__(self, model: Model) -> None:
        if not model.member_ids:
            raise InputError("the model has no members")
        self.model, count, nodes = model, len(model.member_ids), len(model.node_ids)
        self.stretching, self.bending = Stretching(np.arange(count)), Bending.of(model.is_beam, model.released)
        self.arm = float(np.median(model.lengths))
        self.clamped = np.zeros(nodes, bool)
        self.clamped[[model.node_index[node] for node, held in model.table("supports").items() if "rz" in held]] = True
        # A joint that no beam holds rigidly has no rotation to solve for, and is no mechanism for that.
        self.turning = np.isin(np.arange(nodes), model.ends[model.is_beam[:, None] & ~model.released])
        self.freedoms = Freedoms.of(model, self.clamped | ~self.turning if model.is_beam.any() else None)
        self.width = self.freedoms.number.shape[1]
        self.member_of = np.concatenate([self.stretching.members, self.bending.members])
        self.connectivity = Connectivity(model, self.freedoms, model.ends[self.member_of])
        self.onto_nodes = summing(model.ends.ravel(), nodes) @ summing(np.repeat(np.arange(count), 2), count).T / 2
        self.onto_ends = [summing(self.bending.members, count, shape) for shape in self.bending.shape.T]
        self.solves = 0  # factorisations beyond the pattern's own

    def check_loads(self, loads: Loads) -> None:
        loads.refuse_bending(self.model, self.turning | (self.clamped & self.model.is_beam.any()))

    def deformation(self, geometry: Geometry) -> Array:
        return np.concatenate(
            [family.deformation(geometry, self.width, self.arm) for family in (self.stretching, self.bending)]
        )

    def compatibility(self, geometry: Geometry) -> Compatibility:
        return self.connectivity.compatibility(self.deformation(geometry))

    @cached_property
    def _unit_weight(self) -> Array:
        return self.model.material_values("unit_weight", "self-weight")

    def loading(self, loads: Loads, geometry: Geometry, areas: Array | None = None) -> "Loading":
        """Self-weight is that of these ``areas``, or else of the model's own."""
        line = np.zeros((len(loads.names), *geometry.cosines.shape)) if loads.line is None else loads.line
        if loads.gravity.any():
            weights = self._unit_weight * (self.model.areas("self-weight") if areas is None else areas)
            line = line + weights[:, None] * loads.gravity[:, None, :]
        handed = apply(self.onto_nodes, np.swapaxes(line * geometry.lengths[:, None], 1, 2))
        nodal = loads.forces + handed.swapaxes(1, 2)
        if self.width > self.model.dimension:
            nodal = np.concatenate([nodal, loads.moments[..., None] / self.arm], axis=2)
        line = line * self.model.is_beam[:, None]  # a bar hands its weight to its ends
        across = (line * geometry.normals).sum(axis=2) if self.model.dimension == 2 else line[..., 0]
        return Loading(nodal, (line * geometry.cosines).sum(axis=2), across)

    def end_moments(self, forces: Array, lengths: Array) -> tuple[Array, Array]:
        """Each member's moment at its start and at its end, from the modes' forces."""
        bending = forces[..., len(lengths) :]
        if not bending.shape[-1]:
            return 0 * forces, 0 * forces
        return apply(self.onto_ends[0], bending) * lengths, apply(self.onto_ends[1], bending) * lengths

    def nodal(self, movements: Array) -> Array:
        """(..., free movement) to (..., node, movement), with rotations in radians."""
        flat = self.freedoms.scatter(movements.reshape(math.prod(movements.shape[:-1]), movements.shape[-1]).T)
        flat[..., self.model.dimension :] /= self.arm
        return flat.reshape(*movements.shape[:-1], *flat.shape[1:])


@dataclass(frozen=True)
class Loading:
    """Loads by case: at the nodes (with what simple spans would hand them), and per length on beams."""

    nodal: Array
    along: Array
    across: Array


class Elastic:
    """One design's stiffness, for samples of the moduli: (sample, member)."""

    def __init__(
        self,
        frame: Frame,
        coordinates: Array,
        sections: Array,
        modulus: Array,
        shear_modulus: Array,
        solver: Solver | None = None,
    ) -> None:
        """``sections`` is ``Sections.values``. ``solver`` is that of the same design without its imaginary parts."""
        self.frame, self.geometry = frame, Geometry.of(coordinates, frame.model.ends)
        beams, lengths = frame.model.is_beam, self.geometry.lengths
        sheared = (
            beams
            & np.isfinite(sections[SHEAR_AREA])
            & np.isfinite(shear_modulus[0])
            & frame.model.data.get("shear_deformation", True)
        )
        self.per_moment = beams / (modulus * np.where(beams, sections[INERTIA], 1.0))
        self.per_shear = sheared / np.where(sheared, shear_modulus * sections[SHEAR_AREA], 1.0)
        self.per_force = 1 / (modulus * sections[AREA])
        by_bending, by_shear = frame.bending.flexibility(lengths, self.per_moment, self.per_shear)
        self.by_modulus = np.concatenate([lengths * self.per_force, by_bending], axis=1)  # goes as 1 / E
        self.by_shear = np.concatenate([np.zeros_like(self.per_force), by_shear], axis=1)
        self.stiffness = 1 / (self.by_modulus + self.by_shear)
        self.compatibility = frame.compatibility(self.geometry)
        self._coordinates, self._solver = coordinates, solver

    @cached_property
    def solver(self) -> Solver:
        if self._solver is not None:
            return self._solver
        first = self.compatibility.factorize(self.stiffness[0], self._coordinates)  # refuses a mechanism
        count = self.frame.freedoms.count
        if len(self.stiffness) > 1 and count <= BATCHED_UP_TO:
            self.frame.solves += len(self.stiffness) - 1
            return solve_together(self._strains(np.eye(count)), self.stiffness)
        solves = [first, *map(self.compatibility.solver, self.stiffness[1:])]
        return lambda loads: np.stack([solve(sample.T).T for solve, sample in zip(solves, loads, strict=True)])

    def _strains(self, movements: Array) -> Array:
        return apply(self.compatibility.matrix, movements)

    def resisted(self, forces: Array) -> Array:
        """B' q."""
        return apply(self.compatibility.matrix.T, forces)

    def respond(self, loads: Array, initial: Array) -> tuple[Array, Array]:
        """The free movements and the modes' forces, under loads and initial deformations: (sample, case, ...)."""
        stiffness, solve = self.stiffness[:, None, :], self.solver
        forces = -stiffness * initial
        movements = np.zeros((*forces.shape[:2], self.frame.freedoms.count))
        size = np.maximum(np.abs(loads.real).max(axis=-1, initial=0.0), np.abs(forces.real).max(axis=-1))
        for _ in range(8):  # the second pass brings in the imaginary parts; any more restore lost digits
            residual = loads - self.resisted(forces)
            size = np.maximum(size, np.abs(forces.real).max(axis=-1))
            balanced = (np.abs(residual.real).max(axis=-1, initial=0.0) <= 1e-11 * size).all()
            if balanced and not np.iscomplexobj(residual):
                break
            step = solve(residual.real) + (1j * solve(residual.imag) if np.iscomplexobj(residual) else 0)
            movements, forces = movements + step, forces + stiffness * self._strains(step)
            if balanced:
                break
        else:
            raise ill_conditioned(self.stiffness)
        return movements, forces

    def initial(self, loading: Loading) -> Array:
        bending = self.frame.bending.initial(self.geometry.lengths, self.per_moment[:, None, :], loading.across)
        return np.concatenate([np.zeros((*bending.shape[:2], len(self.geometry.lengths))), bending], axis=2)

    def solve(self, loading: Loading) -> "Response":
        return Response(
            self,
            loading.along,
            loading.across,
            *self.respond(self.frame.freedoms.gather(loading.nodal).T, self.initial(loading)),
        )


@dataclass(frozen=True)
class Response:
    """A station is a share of the way along each member: an array that broadcasts against (sample, case, member)."""

    elastic: Elastic
    along: Array
    across: Array
    movements: Array
    forces: Array

    @cached_property
    def displacements(self) -> Array:
        return self.elastic.frame.nodal(self.movements)

    @cached_property
    def polynomials(self) -> tuple[Array, Array, Array]:
        """The moment is start (1 - t) + end t + bulge t (1 - t)."""
        lengths = self.elastic.geometry.lengths
        return *self.elastic.frame.end_moments(self.forces, lengths), -self.across * lengths**2 / 2

    def axial(self, t: Array | float) -> Array:
        lengths = self.elastic.geometry.lengths
        return self.forces[..., : len(lengths)] + self.along * lengths * (0.5 - t)

    def moment(self, t: Array | float) -> Array:
        start, end, bulge = self.polynomials
        return start * (1 - t) + end * t + bulge * t * (1 - t)

    def shear(self, t: Array | float) -> Array:
        """The slope of the moment."""
        start, end, bulge = self.polynomials
        return (end - start + bulge * (1 - 2 * t)) / self.elastic.geometry.lengths

    def movement(self, t: float) -> Array:
        """The displacement of a point of each member, with the axis last: its chord's, plus its own deflection."""
        elastic, (start, end, bulge) = self.elastic, self.polynomials
        geometry, model = elastic.geometry, elastic.frame.model
        ends = self.displacements[..., : model.dimension][..., model.ends, :]
        chord = ends[..., 0, :] * (1 - t) + ends[..., 1, :] * t
        if not model.is_beam.any():
            return chord
        curved = geometry.lengths**2 * (start * (2 - t) / 6 + end * (1 + t) / 6 + bulge * (1 + t - t * t) / 12)
        sideways = -(curved * elastic.per_moment[:, None] + bulge * elastic.per_shear[:, None])
        stretched = self.along * geometry.lengths**2 / 2 * elastic.per_force[:, None]
        return chord + t * (1 - t) * (sideways[..., None] * geometry.normals + stretched[..., None] * geometry.cosines)


def vertex(slope: Array, bulge: Array) -> Array:
    """Where slope t + bulge t (1 - t) is level, kept within the member."""
    curved = np.abs(bulge.real) > 1e-14 * np.abs(slope.real)
    place = 0.5 + curved * slope / np.where(curved, 2 * bulge, 1.0)
    return np.where(place.real < 0, 0.0, np.where(place.real > 1, 1.0, place))
