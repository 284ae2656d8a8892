"""What happens when a search ends: its design is checked afresh, or its failure explained."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..analysis.limits import PROMISED
from ..analysis.linear_buckling import buckling_of
from ..analysis.result import Analysis
from ..analysis.static import AT_MEANS, analyze
from ..errors import InfeasibleError
from ..model.model import Model
from ..reliability.job import verified
from .fragility import fragility, frame_judge, truss_judge
from .optimum import Optimum
from .problem import Point, Problem, Search
from .settings import Settings, as_it_stands, governing_limits, is_plain_truss


@dataclass(frozen=True)
class Found:
    design: Model
    shape: dict[str, float]
    converged: bool
    analyses: int
    history: list[tuple[int, float]]
    details: dict[str, Any]

    @classmethod
    def of(cls, search: Search, converged: bool) -> "Found":
        assert search.best is not None
        x, variables = search.best.x, search.variables
        return cls(variables.design(x), variables.named_shape(x), converged, search.analyses, search.history, {})


def checked(found: Found, before: Analysis, settings: Settings) -> Optimum:
    """Analyse a design afresh, and look for the weaknesses that its limits do not cover."""
    model, after = found.design, analyze(found.design)
    governing = governing_limits(after, settings)
    if not governing[0][1] <= PROMISED:
        raise InfeasibleError(
            f"the design failed its check on re-analysis: {governing[0][0]} is at {governing[0][1]:.7g}"
        )
    warnings = [warning for warning in after.warnings if warning != AT_MEANS]
    if not found.converged:
        warnings.append(
            "the search stopped before it converged: the design meets every limit, but a lighter one may exist"
        )
    whole = buckling_of(after)
    fragile = fragility(
        model, truss_judge(after) if is_plain_truss(model) else frame_judge(as_it_stands(model, settings))
    )
    details = {**found.details, "buckling": whole.to_dict(), "fragility": fragile.to_dict()}
    warnings += [*whole.warnings, *fragile.warnings]
    if "uncertainty" in model.data:
        simulated = verified(model)
        details["reliability"] = {"method": settings.reliability, "limits": simulated.limits}
        warnings += simulated.warnings
    analyses = found.analyses + 3 + fragile.analyses + (not is_plain_truss(model))
    initial = before.weight or 0.0, governing_limits(before, settings)[0][1]
    history = (*found.history, (analyses, after.weight or 0.0))
    return Optimum(
        after,
        governing,
        *initial,
        settings.method,
        found.converged,
        analyses,
        found.shape,
        tuple(warnings),
        history,
        details,
    )


def infeasible(problem: Problem, nearest: Point | None, method: str) -> InfeasibleError:
    assert nearest is not None
    values = nearest.values
    rows = [row for row in np.argsort(-values, kind="stable")[:3] if values[row] > 1]
    limits = "; ".join(f"{problem.describe(row)} is at {values[row]:.6g} times its limit" for row in rows)
    advice = "Widen the bounds, relax that limit or change the layout"
    if method != "auto":
        advice += ", or try the method 'auto'"
    return InfeasibleError(
        f"no design within the bounds was found that meets every limit. At best, {limits}. {advice}."
    )
