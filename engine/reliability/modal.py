"""Samples of a truss without a factorisation for each, when its bars have at most two moduli that vary apart.

Then K = a K1 + b K2, and one set of modes makes both diagonal: K1 becomes diag(s) and K2 diag(1 - s).
A sample's solution is its modal loads over a s + b (1 - s). It is exact.
"""

import numpy as np
from scipy.linalg import eigh

from ..analysis.elements import Geometry
from ..arrays import Array, densify
from ..model.sections import AREA
from .responses import RandomStructure, Responses

_MOST_MOVEMENTS = 1500


class ModalSampler:
    @staticmethod
    def fits(structure: RandomStructure) -> bool:
        groups = np.unique(structure.variables.of_members["E"], axis=1).shape[1] if structure.variables.count else 1
        return (
            groups <= 2 and not structure.model.is_beam.any() and 0 < structure.frame.freedoms.count <= _MOST_MOVEMENTS
        )

    def __init__(self, structure: RandomStructure) -> None:
        model, frame, masks = structure.model, structure.frame, structure.variables.of_members["E"]
        self.structure, self.geometry = structure, Geometry.of(model.coordinates, model.ends)
        self.moduli, areas = model.material_values("E"), model.areas()
        self.second = (masks != masks[:, :1]).any(axis=0).astype(np.intp)  # each bar's group
        self.masks = masks[:, [0, self.second.argmax()]].T / structure.variables.means
        matrix, stiffness = densify(frame.compatibility(self.geometry).matrix), self.moduli * areas / model.lengths
        self.shares, modes = eigh((matrix.T * stiffness * (1 - self.second)) @ matrix, (matrix.T * stiffness) @ matrix)
        self.loads = modes.T @ frame.freedoms.gather(frame.loading(structure.basic, self.geometry).nodal)
        self.stresses = (self.moduli / model.lengths)[:, None] * (matrix @ modes)
        self.movements = (
            densify(frame.connectivity.movements(structure.checks.nodal.nodes, structure.checks.nodal.directions))
            @ modes
        )

    def sampled(self, values: Array) -> Responses:
        """The arrays lie in memory with the sample last, where numpy is quickest."""
        structure, variables = self.structure, self.structure.variables
        ratios = 1 + self.masks @ (values - variables.means).T
        loads = (structure.factors @ self.loads.T)[:, :, None]
        if variables.of_cases.any():
            loads = (structure.factors[:, None, :] * self.loads) @ variables.case_factors(values).T
        amplitudes = loads / (np.column_stack([self.shares, 1 - self.shares]) @ ratios)
        own = ratios[self.second]
        stresses = self.stresses @ amplitudes * own
        buckling = stresses  # no limit reads it, unless there is a buckling limit
        if structure.checks.limits.buckling is not None:
            sections = structure.model.sections.values
            buckling = (
                -stresses
                * (sections[AREA] * structure.checks.buckling(sections, self.geometry.lengths, own.T * self.moduli)).T
            )
        return Responses(
            *(np.moveaxis(part, -1, 0) for part in (stresses[:, None], buckling, self.movements @ amplitudes))
        )
