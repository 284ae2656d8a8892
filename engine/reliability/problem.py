"""Least weight with limits on probabilities, each stated as mean + index x standard deviation."""

from typing import Any

import numpy as np
from scipy.special import ndtri

from ..analysis.elements import Geometry
from ..arrays import Array
from ..errors import InputError
from ..model.model import Model
from ..optimization.frame_problem import FrameProblem
from ..optimization.shape import Shape
from .margins import strength_utilization
from .responses import RandomStructure

SAMPLES = 200  # for means and standard deviations, which need far fewer than a tail does


class ReliabilityProblem(FrameProblem):
    def __init__(self, model: Model, shape: Shape, method: str) -> None:
        self.structure = RandomStructure(model)
        variables = self.structure.variables
        self.strength = variables.strength
        if self.strength and variables.target is None:
            raise InputError("uncertainty: a 'strength' needs a 'max_failure_probability' to design for")
        self.index = -float(ndtri(variables.target)) if variables.target else 0.0
        if self.strength and self.strength.value(np.array(-self.index)) <= 0:
            raise InputError(
                "uncertainty: the strength is negative more often than 'max_failure_probability': make it lognormal"
            )
        self.values = (
            variables.values(_normals(variables.count)) if method == "monte-carlo" and variables.count else None
        )
        self.most_starts = 5 if self.values is None else 2
        super().__init__(model, shape, self.structure.frame)

    def stress_is_limited(self) -> Array:
        return super().stress_is_limited() | bool(self.strength)

    def limited(self, kind: int) -> Array:
        return super().limited(kind) | (kind < 2 and bool(self.strength))

    def utilizations(self, sections: Array, coordinates: Array, memo: dict[str, Any]) -> list[Array]:
        at_means, slopes = self.structure.first_order(sections, coordinates, memo)
        plain = means = [part[0] for part in at_means]
        variances = [(part * part).sum(axis=0) for part in slopes]
        if self.values is not None:
            samples = self.structure.sampled(sections, coordinates, self.values, memo)
            means = [part.mean(axis=0) for part in samples]
            variances = [((part - mean) ** 2).mean(axis=0) for part, mean in zip(samples, means, strict=True)]
        # A certain response has no slope of its standard deviation, unless that is kept off zero.
        stds = [
            np.sqrt(variance + (1e-9 * np.abs(mean.real).max(initial=0.0) + 1e-100) ** 2)
            for variance, mean in zip(variances, means, strict=True)
        ]
        limits, index = self.checks.limits, 0.0 if self.strength else self.index
        stress, buckling = (means if index else plain)[:2]
        blocks = []
        for sign, allowed in ((1, limits.tension), (-1, limits.compression)):
            block = (sign * stress + index * stds[0]) * (1 / allowed)
            if self.strength:
                random = strength_utilization(self.strength, self.index, sign * means[0], stds[0])
                block = np.stack([block, random], axis=1) if np.isfinite(allowed).any() else random
            blocks.append(block)
        stated = ~np.isnan(self.checks.probability)
        moved = np.where(stated, means[2], plain[2])
        margin = ndtri(np.where(stated, self.checks.probability, 0.5)) * stds[2]
        return [
            *blocks,
            buckling + index * stds[1],
            self.checks.slenderness(sections, Geometry.of(coordinates, self.model.ends).lengths),
            (margin + moved) / self.checks.allowed,
            (margin - moved) / self.checks.allowed,
        ]


def _normals(count: int) -> Array:
    """The same samples for every design, in opposite pairs and with exactly the right covariance."""
    half = np.random.default_rng(0).standard_normal((max(SAMPLES // 2, 2 * count), count))
    half = np.linalg.solve(np.linalg.cholesky(half.T @ half / len(half)), half.T).T
    return np.vstack([half, -half])
