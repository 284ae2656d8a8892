"""Loads as a model states them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, read_only
from .directions import rotation_axes, unit_vector

FORCE_KEYS = ("fx", "fy", "fz")
MOMENT_KEYS = ("mx", "my", "mz")
LINE_KEYS = ("wx", "wy", "wz")


def _components(loads: Mapping[str, Mapping[str, float]], keys: Sequence[str]) -> Array:
    values = [load.get(key, 0.0) for load in loads.values() for key in keys]
    return read_only(np.array(values, float).reshape(len(loads), len(keys)))


def _indices(names: Mapping[str, object], index: Mapping[str, int]) -> Array:
    return read_only(np.array([index[name] for name in names], np.intp))


@dataclass(frozen=True)
class NodalLoads:
    nodes: Array
    forces: Array  # (load, axis)
    moments: Array  # (load, axis that a joint can turn about)

    @classmethod
    def read(cls, loads: Mapping[str, Mapping[str, float]], index: Mapping[str, int], dimension: int) -> "NodalLoads":
        forces = _components(loads, FORCE_KEYS[:dimension])
        return cls(_indices(loads, index), forces, _components(loads, MOMENT_KEYS[rotation_axes(dimension)]))


@dataclass(frozen=True)
class LineLoads:
    """Uniform, in global directions and per length of member."""

    members: Array
    intensities: Array  # (load, axis)

    @classmethod
    def read(cls, loads: Mapping[str, Mapping[str, float]], index: Mapping[str, int], dimension: int) -> "LineLoads":
        return cls(_indices(loads, index), _components(loads, LINE_KEYS[:dimension]))


@dataclass(frozen=True)
class LoadCase:
    name: str
    nodal: NodalLoads | None = None
    line: LineLoads | None = None
    self_weight: Array | None = None  # the direction of gravity


@dataclass(frozen=True)
class Combination:
    name: str
    factors: Mapping[str, float]  # by load case


@dataclass(frozen=True)
class VariableLoad:
    """A load that takes any factor between two: one of the model's cases, or a unit force or moment on a joint."""

    lower: float
    upper: float
    load: LoadCase
    is_whole_case: bool


def unit_load(name: str, stated: Mapping[str, Any], index: Mapping[str, int], dimension: int) -> LoadCase:
    """Of a variable load that names a node and a direction."""
    direction = stated["direction"]
    if isinstance(direction, str):
        components = {direction: 1.0}
    else:
        components = dict(zip(FORCE_KEYS, unit_vector(direction, dimension).tolist(), strict=False))
    return LoadCase(name, NodalLoads.read({stated["node"]: components}, index, dimension))
