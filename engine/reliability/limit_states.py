"""Every limit of a model as a random margin."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..analysis.frame import BATCHED_UP_TO
from ..arrays import Array
from ..errors import InputError, quote
from ..model.model import Model
from .margins import index_of, strength_index
from .modal import ModalSampler
from .responses import RandomStructure, Responses


@dataclass(frozen=True)
class _Kind:
    name: str
    block: int  # of ``Responses``
    items: Array  # members or limited displacements
    sense: int  # 1 or -1 if only that sign fails; 0 if either does
    allowed: Array  # NaN for the random strength
    target: Array  # the largest failure probability; NaN for none


class LimitStates:
    """The limits are in order of kind, then load case, then member or displacement."""

    def __init__(self, model: Model) -> None:
        self.model, self.structure = model, RandomStructure(model)
        self.variables, checks = self.structure.variables, self.structure.checks
        model.areas("an elastic analysis")
        model.sections.get("inertia", "a beam", model.is_beam)
        if self.variables.strength:
            model.sections.get("section_modulus", "a beam's stress", model.is_beam)
        count, strength, target = len(model.member_ids), self.variables.strength, self.variables.target or np.nan
        others = np.nan if strength else target
        candidates = [
            ("strength", 0, 0, np.full(count, np.nan if strength else np.inf), target),
            ("tension", 0, 1, checks.limits.tension, others),
            ("compression", 0, -1, checks.limits.compression, others),
            ("buckling", 1, 1, np.full(count, 1.0 if checks.limits.buckling else np.inf), others),
            (
                "displacement",
                2,
                0,
                np.where(checks.can_move(self.structure.frame), checks.allowed, np.inf),
                1 - checks.probability,
            ),
        ]
        self.kinds = [
            _Kind(name, block, items, sense, allowed[items], np.broadcast_to(targets, allowed.shape)[items])
            for name, block, sense, allowed, targets in candidates
            if len(items := np.flatnonzero(~np.isinf(allowed)))
        ]
        if not self.kinds:
            raise InputError(
                "there is no limit to assess: give a 'strength', allowable stresses, or a "
                "displacement or buckling limit"
            )
        self.allowed, self.targets = (
            self._each(lambda kind, key=key: getattr(kind, key)) for key in ("allowed", "target")
        )
        self._memo: dict[str, Any] = {}
        self._at_means, self._slopes = self.structure.first_order(model.sections.values, model.coordinates, self._memo)
        del self._memo["means"]

    def _each(self, values: Any) -> Array:
        return np.concatenate([np.tile(values(kind), len(self.structure.case_names)) for kind in self.kinds])

    @staticmethod
    def _places(responses: Responses, kind: _Kind) -> Array:
        """(place, case, item, sample)."""
        block = np.moveaxis((*responses,)[kind.block], 0, -1)
        block = block.swapaxes(0, 1) if kind.block == 0 else block[None]
        return block if len(kind.items) == block.shape[2] else block[:, :, kind.items]

    @cached_property
    def first_order(self) -> tuple[Array, Array, Array, list[Array]]:
        """Each limit's mean, standard deviation and index, at the place where the index is least; and those places."""
        found, places = [], []
        for kind in self.kinds:
            mean = self._places(self._at_means, kind)[..., 0]
            std = np.linalg.norm(self._places(self._slopes, kind), axis=-1)
            std = np.where(std > 1e-9 * np.abs(mean).max(), std, 0.0)
            demand = kind.sense * mean if kind.sense else np.abs(mean)
            if self.variables.strength and kind.name == "strength":
                index = strength_index(self.variables.strength, demand, std)
            else:  # a certain response that is at its limit holds
                index = index_of(kind.allowed * (1 + 1e-6 * (std == 0)) - demand, std)
            places.append((index - 1e-9 * demand / np.abs(mean).max(initial=1e-300)).argmin(axis=0)[None])
            found.append([np.take_along_axis(part, places[-1], 0).ravel() for part in (mean, std, index)])
        mean, std, index = map(np.concatenate, zip(*found, strict=True))
        return mean, std, index, places

    def sample(self, normals: Array) -> tuple[Array, Array]:
        """Each limit's response, and its margin, which fails below zero: (limit, sample).

        ``normals`` is (sample, variable), with the strength's last.
        """
        model, strength, values = self.model, self.variables.strength, self.variables.values(normals[:, :-1])
        if self._modal is not None:
            responses = self._modal.sampled(values)
        else:
            responses = self.structure.sampled(model.sections.values, model.coordinates, values, dict(self._memo))
        found, margins = np.empty((2, len(self.allowed), len(normals)))
        first = 0
        for kind, place in zip(self.kinds, self.first_order[3], strict=True):
            places = self._places(responses, kind)
            rows = slice(first, first := first + place.size)
            value, margin = (part[rows].reshape(places.shape[1:]) for part in (found, margins))
            demand = kind.sense * places if kind.sense else np.abs(places)
            value[:] = places[0] if len(places) == 1 else np.take_along_axis(places, place[..., None], 0)[0]
            allowed = (
                strength.value(normals[:, -1])
                if strength and kind.name == "strength"
                else kind.allowed[:, None] * (1 + 1e-6)
            )
            np.subtract(allowed, demand[0] if len(places) == 1 else demand.max(axis=0), out=margin)
        return found, margins

    @cached_property
    def _modal(self) -> ModalSampler | None:
        return ModalSampler(self.structure) if ModalSampler.fits(self.structure) else None

    @cached_property
    def batch(self) -> int:
        """As many samples as keep the arrays small enough to stay in the processor's cache."""
        size = sum(part.size for part in self._at_means) + (
            0 if self._modal else min(self.structure.frame.freedoms.count, BATCHED_UP_TO) ** 2
        )
        return int(np.clip(250_000 // size, 20, 2000))

    def labels(self) -> list[dict[str, Any]]:
        model, checks, found = self.model, self.structure.checks, []
        for kind in self.kinds:
            for case in self.structure.case_names:
                for item in kind.items.tolist():
                    if kind.block < 2:
                        what = f"{kind.name} of member {quote(model.member_ids[item])}"
                        owner = {"member": model.member_ids[item]}
                    elif item < len(checks.nodal.nodes):
                        what = checks.describe_displacement(item)
                        owner = {"node": model.node_ids[checks.nodal.nodes[item]]}
                    else:
                        what = checks.describe_displacement(item)
                        owner = {"member": model.member_ids[checks.span_member(item)]}
                    found.append({"limit": f"{what} in case {quote(case)}", "kind": kind.name, "case": case, **owner})
        return found
