"""The optimisation job: a model in, a lighter one out, checked by a fresh analysis."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..analysis.result import Analysis
from ..analysis.static import AT_MEANS, analyze
from ..errors import Cancelled, InfeasibleError, InputError, choose, quote
from ..model.model import Model
from ..progress import Callback
from ..reliability.job import METHODS as RELIABILITY_METHODS
from ..reliability.job import verified
from ..reliability.problem import ReliabilityProblem
from ..threads import one_blas_thread
from .auto import auto, local_optimum
from .frame_problem import FrameProblem
from .optimum import Optimum
from .problem import Problem, Search
from .resizing import fsd
from .shape import LinearShape, Shape
from .slp import descend, slp
from .truss_problem import TrussProblem

METHODS = {"auto": auto, "slp": slp, "fsd": fsd}
PROMISED = 1.000001  # no design above this utilisation is ever returned


@dataclass(frozen=True)
class Settings:
    method: str = "auto"
    reliability: str = "linear"  # how means and deviations are found, if the model has uncertainty


def optimize(
    model: Model, method: str = "auto", *, reliability: str = "linear", progress: Callback | None = None
) -> Optimum:
    """Find the lightest design that meets every limit, or raise ``InfeasibleError``."""
    return optimize_shape(model, LinearShape.of(model), Settings(method, reliability), progress)


@one_blas_thread()
def optimize_shape(model: Model, shape: Shape, settings: Settings, progress: Callback | None) -> Optimum:
    """``optimize`` with any map from shape variables to coordinates."""
    run = METHODS[choose("method", settings.method, METHODS)]
    choose("reliability method", settings.reliability, RELIABILITY_METHODS)
    for name, section in model.table("sections").items():
        if "catalog" in section:
            raise InputError(f"section {quote(name)} has a 'catalog', but only continuous sizes are optimised")
    model.material_values("unit_weight", "optimisation")
    before = analyze(model)
    search = Search(problem_for(model, shape, settings), progress)
    _refuse_pointless(search, before)
    try:
        converged = run(search)
    except Cancelled as stopped:
        stopped.best = search.best and _checked(search, before, settings, converged=False)
        raise
    if search.best is None:
        raise _infeasible(search, settings.method)
    return _checked(search, before, settings, converged)


def _refuse_pointless(search: Search, before: Analysis) -> None:
    variables = search.variables
    if not before.weight:
        raise InputError("the structure weighs nothing: give its materials a 'unit_weight' above zero")
    if len(search.problem.owners) == len(variables.separation.pairs):
        raise InputError(
            "there is no limit to design for: give allowable stresses, or a displacement or buckling limit"
        )
    if not variables.count:
        raise InputError(
            "there is nothing to optimise: give a section 'min_area' or 'max_area', or add a shape variable"
        )
    if not (before.max_utilization or before.displacements[before.loads.checked].any() or before.model.is_beam.any()):
        raise InputError("no load reaches a member, so there is nothing to design for")


def problem_for(model: Model, shape: Shape, settings: Settings) -> Problem:
    """Areas of bars have adjoint gradients of their own, which reach thousands of variables."""
    if "uncertainty" in model.data:
        return ReliabilityProblem(model, shape, settings.reliability)
    sides = any(key.endswith(("_width", "_height")) for section in model.table("sections").values() for key in section)
    return FrameProblem(model, shape) if sides or model.is_beam.any() else TrussProblem(model, shape)


def governing_limits(analysis: Analysis, settings: Settings) -> list[tuple[str, float]]:
    """The most used limits of a design as it stands, those on probabilities included. Never empty."""
    model = analysis.model
    if "uncertainty" not in model.data:
        return analysis.governing() or [("no limit", 0.0)]
    problem = problem_for(model, LinearShape.of(model.replace(shape_variables=None)), settings)
    values = problem.evaluate(problem.variables.stated).values
    worst: dict[str, float] = {}
    for row in np.argsort(-values, kind="stable")[:200]:
        worst.setdefault(problem.describe(row), float(values[row]))
    return list(worst.items())[:5]


def _checked(search: Search, before: Analysis, settings: Settings, converged: bool) -> Optimum:
    """The best design, written out as a model and analysed afresh."""
    assert search.best is not None
    variables, analyses = search.variables, search.problem.analyses + 2
    after = analyze(variables.design(search.best.x))
    governing = governing_limits(after, settings)
    if not governing[0][1] <= PROMISED:
        raise InfeasibleError(
            f"the design failed its check on re-analysis: {governing[0][0]} is at {governing[0][1]:.7g}"
        )
    warnings = [warning for warning in after.warnings if warning != AT_MEANS]
    if not converged:
        warnings.append(
            "the search stopped before it converged: the design meets every limit, but a lighter one may exist"
        )
    details: dict[str, Any] = {}
    if "uncertainty" in after.model.data:
        checked = verified(after.model)
        details["reliability"] = {"method": settings.reliability, "limits": checked.limits}
        warnings += checked.warnings
    return Optimum(
        after,
        governing,
        before.weight or 0.0,
        governing_limits(before, settings)[0][1],
        settings.method,
        converged,
        analyses,
        dict(zip(variables.shape.names, variables.shape_values(search.best.x).tolist(), strict=True)),
        tuple(warnings),
        (*search.history, (analyses, search.best.weight)),
        details,
    )


def _infeasible(search: Search, method: str) -> InfeasibleError:
    assert search.nearest is not None
    values = search.nearest.values
    rows = [row for row in np.argsort(-values, kind="stable")[:3] if values[row] > 1]
    limits = "; ".join(f"{search.problem.describe(row)} is at {values[row]:.6g} times its limit" for row in rows)
    advice = "Widen the bounds, relax that limit or change the layout"
    if method != "auto":
        advice += ", or try the method 'auto'"
    return InfeasibleError(
        f"no design within the bounds was found that meets every limit. At best, {limits}. {advice}."
    )


def size_once(model: Model, progress: Callback | None) -> Model:
    """Continuous sizes for the shape as it is, by one descent from the given ones."""
    search = Search(TrussProblem(model, LinearShape.of(model.replace(shape_variables=None))), None)
    search.progress = progress and (lambda state: progress(replace(state, stage="sizing", objective=None)))
    point, _ = local_optimum(search, search.evaluate(search.variables.start))
    if search.best is None:
        descend(search, point, 0.1, 60)
    if search.best is None:
        raise _infeasible(search, "auto")
    return search.variables.design(search.best.x)
