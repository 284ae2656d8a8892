"""One design's responses for samples of the random variables, exactly or to first order."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..analysis.frame import Elastic, Frame, Response
from ..analysis.frame_checks import FrameChecks
from ..arrays import Array
from ..model.loads import Loads
from ..model.model import Model
from ..model.sections import AREA
from .variables import RandomVariables

_NUDGE = 1e-3  # of a standard deviation
_STEPS = 8  # stations along a loaded beam, besides its peak at the means


@dataclass(frozen=True)
class Responses:
    """With (sample, case) as their first axes."""

    stresses: Array  # (..., place, member)
    buckling: Array  # (..., member): compression over capacity
    moved: Array  # (..., limited displacement)

    def __iter__(self) -> Any:
        return iter((self.stresses, self.buckling, self.moved))


class RandomStructure:
    def __init__(self, model: Model, frame: Frame | None = None) -> None:
        self.model, self.frame, self.checks = model, frame or Frame(model), FrameChecks(model)
        self.variables = RandomVariables(model)
        loads, basic = Loads.of(model), len(model.table("load_cases"))
        self.frame.check_loads(loads)
        self.basic = loads.only(np.arange(basic))
        self.factors = loads.factors[loads.checked]
        self.case_names = [name for name, kept in zip(loads.names, loads.checked, strict=True) if kept]

    def _elastic(self, sections: Array, coordinates: Array, values: Array, solver: Any = None) -> Elastic:
        modulus, shear_modulus = (self.variables.modulus(key, values) for key in ("E", "G"))
        return Elastic(self.frame, coordinates, sections, modulus, shear_modulus, solver)

    def _solve(
        self, sections: Array, coordinates: Array, values: Array, memo: dict[str, Any], key: str
    ) -> tuple[Response, Array]:
        elastic = self._elastic(sections, coordinates, values, memo.get(key))
        memo[key] = elastic.solver
        loading = self.frame.loading(self.basic, elastic.geometry, sections[AREA])
        return elastic.solve(loading), elastic.initial(loading)

    def _combined(self, response: Response, values: Array) -> Response:
        """From the load cases to the situations that the limits apply to, with each sample's load factors."""
        factors = (
            self.factors * self.variables.case_factors(values)[:, None, :]
            if self.variables.of_cases.any()
            else self.factors[None]
        )
        parts = (response.along[None], response.across[None], response.movements, response.forces)
        return Response(response.elastic, *(np.einsum("sjc,sck->sjk", factors, part) for part in parts))

    def _measured(self, response: Response, sections: Array, values: Array, memo: dict[str, Any]) -> Responses:
        response = self._combined(response, values)
        if "stations" not in memo:  # the first sample is the mean
            memo["stations"] = self.checks.stations(response, sections, _STEPS)
            memo["pushed"] = response.along[0].real > 0
        demands = self.checks.demands(response, sections, memo["stations"], memo["pushed"])
        per_force = self.checks.buckling(
            sections, response.elastic.geometry.lengths, self.variables.modulus("E", values)[:, None]
        )
        stresses = demands.stresses.reshape(*demands.forces.shape[:2], -1, demands.forces.shape[2])
        return Responses(stresses, -demands.forces * per_force, demands.moved)

    def sampled(self, sections: Array, coordinates: Array, values: Array, memo: dict[str, Any]) -> Responses:
        """An analysis for each row of ``values``. ``memo`` must have been through ``first_order``."""
        return self._measured(self._solve(sections, coordinates, values, memo, "samples")[0], sections, values, memo)

    def first_order(self, sections: Array, coordinates: Array, memo: dict[str, Any]) -> tuple[Responses, Responses]:
        """The responses at the means, and their slopes with respect to independent standard variables.

        A change of modulus acts as an initial deformation, minus its share times the deformation
        that goes with it. So each variable costs one more solve, and no factorisation.
        """
        variables = self.variables
        memo.pop("stations", None)
        mean, initial = self._solve(sections, coordinates, variables.means[None], memo, "means")
        elastic, count, cases = mean.elastic, variables.count, mean.forces.shape[1]
        shares = {
            key: (mask * (variables.stds / variables.means)[:, None])[:, None, self.frame.member_of]
            for key, mask in variables.of_members.items()
        }
        strains = (
            -shares["E"] * (elastic.by_modulus * mean.forces + initial) - shares["G"] * elastic.by_shear * mean.forces
        )
        changes = (
            elastic.respond(np.zeros(self.frame.freedoms.count), strains.reshape(1, count * cases, -1))
            if count
            else (mean.movements, mean.forces)
        )
        # The measures are products of these and of the moduli, so a central nudge of both gives their slopes.
        nudges = _NUDGE * np.vstack([np.zeros((1, count)), variables.spread, -variables.spread])
        values = variables.means + nudges * variables.stds
        movements, forces = (
            part
            + np.tensordot(
                nudges,
                change.reshape(-1, *part.shape[1:])[:count] if part.size else np.zeros((count, *part.shape[1:])),
                1,
            )
            for part, change in zip((mean.movements, mean.forces), changes, strict=True)
        )
        nudged = Response(self._elastic(sections, coordinates, values), mean.along, mean.across, movements, forces)
        measured = self._measured(nudged, sections, values, memo)
        slopes = ((part[1 : 1 + count] - part[1 + count :]) / (2 * _NUDGE) for part in measured)
        return Responses(*(part[:1] for part in measured)), Responses(*slopes)
