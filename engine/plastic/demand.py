"""What a set of loads asks of the members, beyond the forces that the programme is free to choose.

A member's section force is a beam's moment or a bar's axial force. Each load gives it a parabola,
held as (start, end, bulge): start (1 - t) + end t + bulge t (1 - t).
"""

from dataclasses import dataclass

import numpy as np

from ..analysis.diagram import Diagram
from ..arrays import Array

_SEARCH = np.linspace(0, 1, 17)


def basis(t: Array) -> Array:
    return np.stack([1 - t, t, t * (1 - t)], axis=-1)


@dataclass(frozen=True)
class Demand:
    """One of the ``alternatives`` acts, with any mix of the ``varying`` loads, each between its two factors."""

    loads: Array  # on the free movements, for the programme's own forces to balance
    alternatives: Array  # (load, member, 3)
    varying: Array  # (load, member, 3)
    factors: Array  # (load, 2)

    def bulge(self, sign: int) -> Array:
        """For each member, the most that any mix of the loads bulges towards this sign."""
        varying = (sign * self.varying[None, :, :, 2] * self.factors.T[:, :, None]).max(axis=0).sum(axis=0)
        return np.maximum((sign * self.alternatives[..., 2]).max(axis=0) + varying, 0.0)

    def governing(self, members: Array, t: Array, sign: int) -> Array:
        """The parabola of the loads that are worst at each station, for the largest (1) or least (-1) force."""
        weights = basis(t)
        values = sign * np.einsum("lkc,kc->lk", self.alternatives[:, members], weights)
        total = self.alternatives[values.argmax(axis=0), members]
        for parabolas, (least, most) in zip(self.varying, self.factors, strict=True):
            own = parabolas[members]
            total = total + own * np.where(sign * np.einsum("kc,kc->k", own, weights) > 0, most, least)[:, None]
        return total

    def envelope(self, members: Array, t: Array, sign: int) -> Array:
        return np.einsum("kc,kc->k", self.governing(members, t, sign), basis(t))

    def peaks(self, own: Array, factor: float, sign: int) -> tuple[Array, Array]:
        """For each member, where sign (own + factor envelope) is largest, and that value. ``own`` is (member, 3).

        Without a distributed load the envelope is convex, so it peaks at an end. With one, each piece
        of it is a parabola, whose vertex is found from the loads that govern at a row of trial stations.
        """
        count, curved = len(own), np.flatnonzero(self.bulge(sign))
        members, t = np.repeat(curved, len(_SEARCH)), np.tile(_SEARCH, len(curved))
        for _ in range(2 if len(curved) else 0):
            start, end, bulge = (own[members] + factor * self.governing(members, t, sign)).T
            t = np.where(sign * bulge > 0, Diagram(start, end, bulge).vertex(), t)
        members = np.concatenate([np.tile(np.arange(count), 2), members])
        t = np.concatenate([np.repeat([0.0, 1.0], count), t])
        values = sign * (np.einsum("kc,kc->k", own[members], basis(t)) + factor * self.envelope(members, t, sign))
        best = np.lexsort((-values, members))[np.searchsorted(np.sort(members), np.arange(count))]
        return t[best], values[best]

    def swing(self) -> Array:
        """For each member, the largest difference between the two envelopes."""
        differences = (self.alternatives[:, None] - self.alternatives[None]).reshape(-1, *self.alternatives.shape[1:])
        widths = np.diff(self.factors, axis=1) * (-1, 1)
        return Demand(self.loads, differences, self.varying, widths).peaks(np.zeros(differences.shape[1:]), 1.0, 1)[1]
