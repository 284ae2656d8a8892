"""The random variables, as functions of independent standard normal ones."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from ..arrays import Array
from ..errors import InputError, listing, quote
from ..model.model import Model

_MOST_NEGATIVE = 1e-4  # the chance of a negative modulus or strength that a normal variable may have
_FLOOR = 0.01  # of the mean, for the rare sample that would be negative all the same


@dataclass(frozen=True)
class Marginal:
    mean: float
    std: float
    lognormal: bool

    @classmethod
    def of(cls, name: str, mean: float, stated: dict[str, Any], positive: bool) -> "Marginal":
        marginal = cls(mean, stated["std"], stated.get("distribution") == "lognormal")
        if (
            positive
            and not marginal.lognormal
            and marginal.std
            and (chance := ndtr(-mean / marginal.std)) > _MOST_NEGATIVE
        ):
            raise InputError(
                f"uncertainty: {name} has a std of {marginal.std / mean:.0%} of its mean, so as a "
                "normal variable it is negative "
                f"with probability {chance:.2g}. Narrow it, or make its 'distribution' lognormal"
            )
        return marginal

    @property
    def log_std(self) -> float:
        return float(np.sqrt(np.log1p((self.std / self.mean) ** 2)))

    def value(self, normal: Array) -> Array:
        return (
            self.mean * np.exp(self.log_std * (normal - self.log_std / 2))
            if self.lognormal
            else self.mean + self.std * normal
        )

    def slope(self, normal: Array) -> Array:
        return self.log_std * self.value(normal) if self.lognormal else np.full(np.shape(normal), self.std)


class RandomVariables:
    def __init__(self, model: Model) -> None:
        if "uncertainty" not in model.data:
            raise InputError("the model has no 'uncertainty': say what is random first")
        stated = model.table("uncertainty")
        variables = stated.get("variables", {})
        self.names = list(variables)
        self.count = len(variables)
        self.strength = (
            Marginal.of("the strength", stated["strength"]["mean"], stated["strength"], True)
            if "strength" in stated
            else None
        )
        self.target: float | None = stated.get("max_failure_probability")
        self._moduli = {
            key: model.material_values(key, "an elastic analysis" if key == "E" else "") for key in ("E", "G")
        }
        # 1 where a variable is that modulus
        self.of_members = {key: np.zeros((self.count, len(model.member_ids))) for key in self._moduli}
        self.of_cases = np.zeros((self.count, len(model.table("load_cases"))))
        self.marginals = []
        subjects: dict[tuple[str, ...], str] = {}
        for index, (name, variable) in enumerate(variables.items()):
            subject = (variable.get("case"), variable.get("material"), variable.get("property"))
            if subjects.setdefault(subject, name) != name:
                raise InputError(
                    f"uncertainty: variables {quote(subjects[subject])} and {quote(name)} are the same quantity"
                )
            if "case" in variable:
                mean = variable.get("mean", 1.0)
                self.of_cases[index, list(model.table("load_cases")).index(variable["case"])] = 1
            else:
                material, key = variable["material"], variable["property"]
                if key not in model.table("materials")[material]:
                    raise InputError(
                        f"uncertainty: variable {quote(name)} needs material {quote(material)} to state {key}"
                    )
                mean = model.table("materials")[material][key]
                self.of_members[key][index] = model.material_of == list(model.table("materials")).index(material)
            self.marginals.append(Marginal.of(f"variable {quote(name)}", mean, variable, "case" not in variable))
        self.means, self.stds = (np.array([getattr(m, key) for m in self.marginals], float) for key in ("mean", "std"))
        self.correlation = self._correlation(stated.get("correlations", ()))
        self.spread = self._root(self.correlation, "")  # its product with its transpose is the correlation
        self._mixing = self._root(self._underlying(), " for lognormal variables")

    def _correlation(self, entries: Any) -> Array:
        matrix, seen = np.eye(self.count), set()
        for one, other, rho in entries:
            if one == other or frozenset((one, other)) in seen:
                raise InputError(f"uncertainty: the correlation of {quote(one)} and {quote(other)} is fixed already")
            seen.add(frozenset((one, other)))
            first, second = self.names.index(one), self.names.index(other)
            matrix[first, second] = matrix[second, first] = rho
        return matrix

    def _underlying(self) -> Array:
        """The correlation that the normal variables need for the stated one to come out (Nataf)."""
        logs = np.array([m.lognormal and m.std > 0 for m in self.marginals], bool)
        spreads = np.where(logs, self.stds / self.means, 1.0)
        sigmas = np.array([m.log_std if log else 1.0 for m, log in zip(self.marginals, logs, strict=True)])
        products = self.correlation * np.outer(spreads, spreads)
        return np.where(np.outer(logs, logs), np.log1p(np.maximum(products, -0.999999)), products) / np.outer(
            sigmas, sigmas
        )

    def _root(self, matrix: Array, remark: str) -> Array:
        values, vectors = np.linalg.eigh(matrix)
        if values.min(initial=0.0) < -1e-9:
            culprits = listing(
                [quote(name) for name, part in zip(self.names, vectors[:, 0], strict=True) if abs(part) > 1e-6]
            )
            raise InputError(
                f"uncertainty: the correlations of {culprits} cannot all hold{remark}: their matrix "
                "is not positive semidefinite"
            )
        return vectors * np.sqrt(np.maximum(values, 0.0)) @ vectors.T

    def values(self, normals: Array) -> Array:
        """(sample, variable), from independent standard normals of the same shape."""
        mixed = self._mixing @ normals.T
        for row, marginal, is_load in zip(mixed, self.marginals, self.of_cases.sum(axis=1).tolist(), strict=True):
            row[:] = marginal.value(row) if is_load else np.maximum(marginal.value(row), _FLOOR * marginal.mean)
        return mixed.T

    def modulus(self, key: str, values: Array) -> Array:
        """(sample, member)."""
        return self._moduli[key] + (values - self.means) @ self.of_members[key]

    def case_factors(self, values: Array) -> Array:
        """(sample, load case)."""
        return 1 + (values - 1) @ self.of_cases
