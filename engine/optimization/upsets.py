"""Ways from a design to a new start. None is the best for every structure, so they take turns."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Array
from .problem import Problem

Upset = Callable[[Array], Array]


def _means(values: Array, kinds: Array) -> Array:
    """For each value, the mean of those of its kind."""
    return np.asarray(np.bincount(kinds, values)[kinds] / np.bincount(kinds)[kinds])


class Upsets:
    def __init__(self, problem: Problem) -> None:
        model, self._variables, self._owners = problem.model, problem.variables, problem.sizing.owners
        self._random = np.random.default_rng(2)
        ends = model.coordinates[model.ends]
        self._middles = ends.mean(axis=1) / np.median(model.lengths)
        self._directions = np.abs(ends[:, 1] - ends[:, 0]) / model.lengths[:, None]
        self._is_level = model.analysis.up == 0
        self._kinds = np.unique([size for _, size in self._variables.sized], return_inverse=True)[1]  # such as widths
        self.in_general: list[Upset] = [self._core, self._part, self._half, self._turned, self._faint, self._wild]
        if problem.hops_need_modes:  # it can afford few, so the likeliest come first
            self.in_general = [self._faint, self._half, self._part, self._core, self._turned, self._wild]
        if not self._variables.sizes:
            self.in_general = [self._wild, self._half]
        if self._variables.count > self._variables.sizes + 1:
            self.in_general = [partial(self._level, 0.7, 1.0), partial(self._level, 0.0, 0.3), *self.in_general]
        self.for_stiffness: list[Upset] = [
            *(self._turned, self._flipped, self._blended, self._half),
            *(self._filled, self._flipped, self._part, self._core),
            *(self._turned, self._flipped, self._half, self._wild),
        ]

    def _typical(self, x: Array) -> Array:
        """For each size, the mean of those like it."""
        return _means(x[: self._variables.sizes], self._kinds)

    def _by_size(self, of_members: Array) -> Array:
        """The mean over each size's members."""
        is_owned, sizes = self._owners >= 0, self._variables.sizes
        values = np.broadcast_to(of_members, self._owners.shape)[is_owned]
        return np.bincount(self._owners[is_owned], values, sizes) / np.bincount(self._owners[is_owned], minlength=sizes)

    def _distances(self, weights: Array) -> Array:
        """Squared, from a member taken at random, in typical lengths of a member. ``weights`` are the axes'."""
        return np.asarray(((self._middles - self._random.choice(self._middles)) ** 2) @ weights)

    def _scattered(self, x: Array, memory: float, scatter: float) -> Array:
        """``memory`` is the share that is kept of each variable's departure from the typical."""
        sizes, typical = self._variables.sizes, self._typical(x)
        logs = typical + memory * (x[:sizes] - typical) + self._random.normal(0.0, scatter, sizes)
        shape = memory * x[sizes:] + (1 - memory) * self._random.uniform(0.1, 0.9, len(x) - sizes)
        return np.concatenate([logs, shape])

    def _wild(self, x: Array) -> Array:
        return self._scattered(x, 0.0, 1.5)

    def _half(self, x: Array) -> Array:
        return self._scattered(x, 0.5, 1.0)

    def _faint(self, x: Array) -> Array:
        return self._scattered(x, 0.3, 0.3)

    def _core(self, x: Array) -> Array:
        """Heavy members around an upright line or plane, and in some direction."""
        weights = self._is_level.astype(float)
        if weights.sum() > 1 and self._random.random() < 0.5:
            weights[self._random.choice(np.flatnonzero(weights))] = 0.0
        heavier = 2 * np.exp(-self._distances(weights) / self._random.uniform(0.5, 1.0) ** 2)
        heavier = self._by_size(heavier + self._directions @ self._random.normal(0.0, 0.4, len(weights)))
        start = self._scattered(x, 0.0, 0.2)
        start[: len(heavier)] += heavier - heavier.mean()
        return start

    def _region(self, least: float, most: float) -> Array:
        """The sizes of the members around a point, a line or a plane. They are a share of all in this range."""
        weights = np.where(self._random.random(len(self._is_level)) < 0.6, 1.0, 0.01)
        nearest = np.argsort(self._by_size(self._distances(weights)), kind="stable")
        return nearest[: max(3, int(len(nearest) * self._random.uniform(least, most)))]

    def _mean(self, x: Array, part: Array) -> Array:
        """For each of these sizes, the logarithm of the mean of those of them that are like it."""
        return np.log(_means(np.exp(x[part]), self._kinds[part]))

    def _heavy(self, x: Array, part: Array) -> Array:
        """For each of these sizes, what a tenth of all those like it exceed."""
        sizes = x[: self._variables.sizes]
        of_kinds = np.array([np.quantile(sizes[self._kinds == kind], 0.9) for kind in np.unique(self._kinds)])
        return np.asarray(of_kinds[self._kinds[part]])

    def _part(self, x: Array) -> Array:
        """A region is scattered about its mean."""
        part, start = self._region(0.2, 0.5), x.copy()
        start[part] = self._mean(x, part) + self._random.normal(0.0, 0.7, len(part))
        return start

    def _turned(self, x: Array) -> Array:
        """In a region the heavy members become light, and the light ones heavy."""
        part, start = self._region(0.1, 0.3), x.copy()
        mean = self._mean(x, part)
        start[part] = mean - 0.7 * np.clip(x[part] - mean, -1.0, 1.0) + self._random.normal(0.0, 0.3, len(part))
        return start

    def far(self, x: Array) -> Array:
        """Out of reach of any one of the others, yet with some of the design kept."""
        return self._turned(self._turned(self._turned(x)))

    def mirror(self) -> Upset:
        """One that gives half of the structure the sizes of the other half, in an upright plane through its middle."""
        axis, side = self._random.choice(np.flatnonzero(self._is_level)), self._random.choice([-1.0, 1.0])
        middle, images = (self._middles[:, axis].min() + self._middles[:, axis].max()) / 2, self._middles.copy()
        images[:, axis] = middle + side * np.abs(images[:, axis] - middle)
        members = KDTree(np.hstack([self._middles, self._directions]))
        sources = self._owners[:, members.query(np.hstack([images, self._directions]))[1]]
        is_alike = (sources >= 0) & (self._kinds[sources] == self._kinds[self._owners])
        return partial(self._copied, np.where(is_alike, sources, self._owners))

    def _copied(self, sources: Array, x: Array) -> Array:
        return np.concatenate([self._by_size(x[sources]), x[self._variables.sizes :]])

    def _filled(self, x: Array) -> Array:
        """All the members of a small region become heavy."""
        part, start = self._region(0.05, 0.2), x.copy()
        start[part] = np.maximum(x[part], self._heavy(x, part))
        return start

    def _flipped(self, x: Array) -> Array:
        """A few sizes anywhere go to the other extreme."""
        sizes, start = self._variables.sizes, x.copy()
        part = self._random.choice(sizes, min(int(self._random.integers(2, 5)), sizes), replace=False)
        heavy = self._heavy(x, part)
        start[part] = np.where(x[part] > heavy - 1.0, self._variables.lower[part], heavy)
        return start

    def _blended(self, x: Array) -> Array:
        """Some of the material is dealt out at random, so that light members get a chance."""
        sizes, start = np.arange(self._variables.sizes), x.copy()
        dealt = np.exp(self._mean(x, sizes) + self._random.normal(0.0, 0.8, len(sizes)))
        start[sizes] = np.log(0.6 * np.exp(x[sizes]) + 0.4 * dealt)
        return start

    def _level(self, least: float, most: float, x: Array) -> Array:
        """All the shape variables go to one place in their ranges: a smooth shape, which a scattering never is."""
        start = x.copy()
        start[self._variables.sizes :] = self._random.uniform(least, most)
        return start
