"""The linear elastic response of one design to some loads."""

from functools import cached_property

import numpy as np

from ..arrays import Array, apply
from ..loads.loads import Loads
from ..model.model import Model
from .design import Design
from .elements.family import ElementArrays, Elements, end_actions
from .equations import Compatibility
from .geometry import sum_at_nodes
from .member_state import NO_STATIONS, MemberState
from .solvers import CaseSolver, SampledSolver, SharedSolver
from .structure import Structure


class LoadedStructure:
    """A structure under its loads, ready for any design."""

    def __init__(self, structure: Structure, loads: Loads) -> None:
        structure.check_loads(loads)
        self.structure = structure
        self.loads = loads
        self._at_joints = structure.freedoms.gather(structure.nodal_loads(loads))

    def elements(self, design: Design) -> list[Elements]:
        return [family.elements(family.arguments(design), self.loads) for family in self.structure.families]

    def arrays(self, design: Design) -> list[ElementArrays]:
        return [elements.arrays() for elements in self.elements(design)]

    def free_loads(self, elements: list[ElementArrays]) -> Array:
        """At the joints, with what the members hand to them as simple spans: (free movement, case)."""
        total = self._at_joints
        for index, own in enumerate(elements):
            if (handed := own.end_loads) is not None:
                total = total + self.structure.end_movements[index].T @ handed.reshape(len(handed), -1).T
        return total

    def respond(self, design: Design, elements: list[ElementArrays] | None = None) -> "Response":
        """Raises ``MechanismError`` for a mechanism. The design's ``elements`` may be given if they are at hand."""
        structure = self.structure.at(design.coordinates)
        if structure is not self.structure:
            structure.check_loads(self.loads)
        elements, cases = elements or self.arrays(design), len(self.loads.names)
        compatibility = structure.compatibility(elements)
        stiffness = structure.by_mode(
            [own.stiffness for own in elements], structure.springs.stiffness, design.modulus.shape[:-2]
        )
        loads = self.free_loads(elements)
        initial = [own.initial for own in elements]
        fixed_end_forces = None
        if any(deformation is not None for deformation in initial):
            fixed_end_forces = -stiffness * structure.by_mode(initial, 0.0, (cases,))
            loads = loads - compatibility.matrix.T @ fixed_end_forces.T

        solver: CaseSolver
        if stiffness.ndim == 1:
            solve, movement = compatibility.respond(stiffness, design.coordinates, loads)
            solver, movement = SharedSolver(solve), movement.T
        else:
            samples = stiffness[:: cases // design.samples]
            solver = SampledSolver(compatibility, samples, design.coordinates, cases, design.samples_are_close)
            movement = solver.each(loads[:, None, :])[:, 0].T
        forces = stiffness * apply(compatibility.matrix, movement)
        if fixed_end_forces is not None:
            forces += fixed_end_forces
        return Response(self, structure, design, compatibility, stiffness, solver, movement, forces)


class Response:
    """Arrays have the load case as their first axis."""

    def __init__(
        self,
        loaded: LoadedStructure,
        structure: Structure,
        design: Design,
        compatibility: Compatibility,
        stiffness: Array,
        solver: CaseSolver,
        movement: Array,
        forces: Array,
    ) -> None:
        self._loaded = loaded
        self.structure = structure  # with its joints where the design has them
        self.loads = loaded.loads
        self.design = design
        self.compatibility = compatibility
        self.stiffness = stiffness  # (mode,), or (case, mode) for samples
        self._solver: CaseSolver | None = solver
        self.movement = movement  # (case, free movement)
        self.forces = forces  # (case, mode)
        self.family_forces = structure.by_family(forces)

    @property
    def solver(self) -> CaseSolver:
        return self._solver or self._loaded.respond(self.design).solver

    def release_solver(self) -> None:
        """A result that is kept, or sent to another process, should not hold a factorisation."""
        self._solver = None

    @cached_property
    def elements(self) -> list[Elements]:
        return self._loaded.elements(self.design)

    @cached_property
    def displacements(self) -> Array:
        """(case, node, movement). The joints of a frame have rotations after their translations."""
        return self.structure.nodal_movements(self.movement)

    def end_translations(self, family: int) -> Array:
        """(case, 1, member, end, axis)."""
        structure = self.structure
        return self.displacements[:, None, structure.families[family].ends, : structure.model.dimension]

    def state(self, family: int, stations: Array = NO_STATIONS) -> MemberState:
        return self.elements[family].state(self.family_forces[family], self.end_translations(family), stations)

    @property
    def axial_forces(self) -> Array:
        """(case, member), at the middle. Tension is positive."""
        axial = np.empty((len(self.forces), len(self.structure.model.member_ids)))
        for family, forces in zip(self.structure.families, self.family_forces, strict=True):
            axial[:, family.selection] = forces[:, 0]
        return axial

    def reactions(self) -> Array:
        """What the supports and springs put on the structure: (case, node, movement)."""
        structure, springs = self.structure, self.structure.stated_springs
        unbalanced = -structure.nodal_loads(self.loads)
        for own, forces in zip(self.elements, self.family_forces, strict=True):
            arrays = own.arrays()
            actions = end_actions(arrays.coefficients, forces)
            if arrays.end_loads is not None:
                actions -= arrays.end_loads
            for total, in_case in zip(unbalanced, actions, strict=True):
                total[:, : own.family.reach] += sum_at_nodes(own.family.ends, in_case, len(total))
        reactions = structure.freedoms.held_part(unbalanced)
        if len(springs.nodes):
            forces = self.forces[:, structure.member_modes :][:, : len(springs.nodes)]
            pulled = np.zeros_like(reactions)
            np.add.at(pulled.swapaxes(0, 1), springs.nodes, forces.T[:, :, None] * springs.directions[:, None])
            reactions += structure.freedoms.held_part(pulled) - pulled
        reactions[..., structure.model.dimension :] *= structure.arm
        return reactions


def respond(model: Model, loads: Loads) -> Response:
    """Of the model as it stands."""
    design = Design.of(model)
    return LoadedStructure(Structure(model), loads).respond(design)
