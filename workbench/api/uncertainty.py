"""Design under uncertainty in a document."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from ...engine.errors import InputError, choose, quote
from ...engine.progress import Callback
from ...engine.reliability import job as engine
from ...engine.reliability.variables import RandomVariables
from ..common.quantities import to_number
from ..objects.base import is_a, parts
from ..objects.loads import LoadCase
from ..objects.material import Material
from ..objects.to_model import Builder
from ..objects.uncertainty import MODULI, Uncertainty
from .editing import edit
from .jobs import Job
from .keywords import new_part, require_structure
from .transaction import undo_step


def set_uncertainty(
    structure: Any,
    variables: Mapping[str, Mapping[str, Any]] | None = None,
    correlations: Sequence[Sequence[Any]] = (),
    **values: Any,
) -> Any:
    """Say what is random. A variable has a ``subject``, a material (with ``property`` E or G) or a load case;
    a ``spread``, its standard deviation over its mean; and optionally a ``distribution``."""
    require_structure(structure)
    stated, subjects = {}, []
    for name, variable in (variables or {}).items():
        for key in variable:
            choose(f"key of variable {quote(name)}:", key, ("subject", "property", "spread", "distribution", "mean"))
        subject: Any = variable.get("subject")
        if not (is_a(subject, Material) or is_a(subject, LoadCase)) or subject.Structure is not structure:
            raise InputError(
                f"the subject of variable {quote(name)} must be a material or a load case of this structure"
            )
        entry = (
            {"property": choose("property", variable.get("property", "E"), MODULI)}
            if is_a(subject, Material)
            else {"mean": to_number(variable.get("mean", 1), "", "mean")}
        )
        spread = to_number(variable.get("spread"), "", f"the spread of {quote(name)}")
        stated[name] = {**entry, "spread": spread, "distribution": variable.get("distribution", "normal")}
        subjects.append(subject)
    values.update(
        subjects=subjects,
        variables=json.dumps(stated),
        correlations=json.dumps([list(entry) for entry in correlations]),
    )
    with undo_step(structure.Document, "Set uncertainty"):
        existing = parts(structure, Uncertainty)
        obj = edit(existing[0], **values) if existing else new_part(structure, Uncertainty, "Uncertainty", values)
        RandomVariables(Builder(structure).model)
    return obj


def reliability(
    structure: Any, method: str = "linear", samples: int = 100_000, seed: int = 0, *, progress: Callback | None = None
) -> engine.Reliability:
    """The reliability of every limit, by first-order propagation or by "monte-carlo"."""
    return ReliabilityJob(structure, method, samples, seed).perform(progress)


class ReliabilityJob(Job):
    KIND = "reliability"

    def __init__(self, structure: Any, method: str = "linear", samples: int = 100_000, seed: int = 0) -> None:
        super().__init__(structure)
        self.method, self.samples, self.seed = method, samples, seed

    def compute(self, progress: Callback | None) -> engine.Reliability:
        if self.method == "linear":
            return engine.verified(self.model, progress)
        return engine.reliability(self.model, self.method, samples=self.samples, seed=self.seed, progress=progress)
