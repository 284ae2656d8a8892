"""The optimisation job: a model in, a lighter one out, checked by a fresh analysis."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..analysis.result import Analysis
from ..analysis.static import analyze
from ..errors import Cancelled, InfeasibleError, InputError, choose, quote
from ..model.model import Model
from ..progress import Callback
from ..threads import one_blas_thread
from .auto import auto, local_optimum
from .frame_problem import FrameProblem
from .problem import Problem, Search
from .resizing import fsd
from .shape import LinearShape, Shape
from .slp import descend, slp
from .truss_problem import TrussProblem

METHODS = {"auto": auto, "slp": slp, "fsd": fsd}
PROMISED = 1.000001  # no design above this utilisation is ever returned


@dataclass(frozen=True)
class Optimum:
    analysis: Analysis  # of the new design
    initial_weight: float
    initial_utilization: float
    method: str
    converged: bool
    analyses: int
    shape: dict[str, float]
    warnings: tuple[str, ...]
    history: tuple[tuple[int, float], ...]  # analyses so far, and the best weight

    @property
    def model(self) -> Model:
        return self.analysis.model

    @property
    def weight(self) -> float:
        return self.analysis.weight or 0.0

    @property
    def mass_kg(self) -> float:
        return self.model.units.mass_kg(self.weight)

    @property
    def max_utilization(self) -> float:
        return self.analysis.max_utilization

    def to_dict(self) -> dict[str, Any]:
        """What ``kingpost optimize --json`` prints."""
        model, sections = self.model, self.model.table("sections")
        areas = {
            model.section_ids[index]: area
            for index, area in zip(model.section_of.tolist(), self.analysis.areas.tolist(), strict=True)
        }
        order = {name: index for index, name in enumerate(sections)}
        return {
            **self.analysis.summary(),
            "initial_weight": self.initial_weight,
            "method": self.method,
            "converged": self.converged,
            "analyses": self.analyses,
            "areas": dict(sorted(areas.items(), key=lambda item: order[item[0]])),
            "sections": sections,
            "shape": self.shape,
            "warnings": list(self.warnings),
        }


def optimize(model: Model, method: str = "auto", *, progress: Callback | None = None) -> Optimum:
    """Find the lightest design that meets every limit, or raise ``InfeasibleError``."""
    return optimize_shape(model, LinearShape.of(model), method, progress)


@one_blas_thread()
def optimize_shape(model: Model, shape: Shape, method: str, progress: Callback | None) -> Optimum:
    """``optimize`` with any map from shape variables to coordinates."""
    run = METHODS[choose("method", method, METHODS)]
    for name, section in model.table("sections").items():
        if "catalog" in section:
            raise InputError(f"section {quote(name)} has a 'catalog', but only continuous sizes are optimised")
    if "uncertainty" in model.data:
        raise InputError("the model has an 'uncertainty' block, which the optimiser does not honour")
    model.material_values("unit_weight", "optimisation")
    before = analyze(model)
    problem = problem_for(model, shape)
    variables = problem.variables
    if not before.weight:
        raise InputError("the structure weighs nothing: give its materials a 'unit_weight' above zero")
    if len(problem.owners) == len(variables.separation.pairs):
        raise InputError(
            "there is no limit to design for: give allowable stresses, or a displacement or buckling limit"
        )
    if not variables.count:
        raise InputError(
            "there is nothing to optimise: give a section 'min_area' or 'max_area', or add a shape variable"
        )
    if not before.max_utilization:
        raise InputError("no load bears on any limit, so there is nothing to design for")

    search = Search(problem, progress)
    try:
        converged = run(search)
    except Cancelled as stopped:
        stopped.best = search.best and _checked(search, before, method, converged=False)
        raise
    if search.best is None:
        raise _infeasible(search, method)
    return _checked(search, before, method, converged)


def problem_for(model: Model, shape: Shape) -> Problem:
    """Areas of bars have adjoint gradients of their own, which reach thousands of variables."""
    sides = any(key.endswith(("_width", "_height")) for section in model.table("sections").values() for key in section)
    return FrameProblem(model, shape) if sides or model.is_beam.any() else TrussProblem(model, shape)


def _checked(search: Search, before: Analysis, method: str, converged: bool) -> Optimum:
    """The best design, written out as a model and analysed afresh."""
    assert search.best is not None
    problem, variables, shape = search.problem, search.variables, search.variables.shape
    after = analyze(variables.design(search.best.x))
    if not after.max_utilization <= PROMISED:
        what, utilization = after.governing(1)[0]
        raise InfeasibleError(f"the design failed its check on re-analysis: {what} is at {utilization:.7g}")
    values = dict(zip(shape.names, variables.shape_values(search.best.x).tolist(), strict=True))
    warnings = list(after.warnings)
    if not converged:
        warnings.append(
            "the search stopped before it converged: the design meets every limit, but a lighter one may exist"
        )
    return Optimum(
        after,
        before.weight or 0.0,
        before.max_utilization,
        method,
        converged,
        problem.analyses + 2,
        values,
        tuple(warnings),
        (*search.history, (problem.analyses + 2, search.best.weight)),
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
