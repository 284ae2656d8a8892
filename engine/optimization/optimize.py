"""The optimisation job: a model in, a lighter one out."""

from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from ..analysis.result import Analysis
from ..analysis.static import analyze
from ..catalog.job import from_catalogs
from ..catalog.space import Space
from ..errors import Cancelled, InputError, choose
from ..model.model import Model
from ..progress import Callback
from ..reliability.job import METHODS as RELIABILITY_METHODS
from ..threads import one_blas_thread
from .auto import auto, local_optimum
from .checking import Found, checked, infeasible
from .optimum import Optimum
from .problem import Search
from .resizing import fsd
from .settings import Settings, problem_for
from .shape import LinearShape, Shape
from .slp import descend, slp
from .truss_problem import TrussProblem

METHODS = {"auto": auto, "slp": slp, "fsd": fsd}


def optimize(
    model: Model,
    method: str = "auto",
    *,
    reliability: str = "linear",
    max_profiles: int | None = None,
    progress: Callback | None = None,
    executor: Executor | None = None,
) -> Optimum:
    """Find the lightest design that meets every limit, or raise ``InfeasibleError``.

    An ``executor`` shares the starts out, and changes nothing in the result.
    """
    return optimize_shape(model, LinearShape.of(model), Settings(method, reliability, max_profiles), progress, executor)


@one_blas_thread()
def optimize_shape(
    model: Model, shape: Shape, settings: Settings, progress: Callback | None, executor: Executor | None = None
) -> Optimum:
    """``optimize`` with any map from shape variables to coordinates."""
    run = METHODS[choose("method", settings.method, METHODS)]
    choose("reliability method", settings.reliability, RELIABILITY_METHODS)
    model.material_values("unit_weight", "optimisation")
    space = Space(model)
    space.check_limit(settings.max_profiles)
    picks = space.nearest(model)
    before = analyze(model.replace(sections=space.sections(picks)) if np.isnan(model.areas()).any() else model)
    search = Search(problem_for(space.relaxed(picks) if space.groups else model, shape, settings), progress, executor)
    _refuse_pointless(search, before)
    if space.groups:
        search.problem.most_starts = 3
        run(search)
        return from_catalogs(space, search, before, settings)
    try:
        converged = run(search)
    except Cancelled as stopped:
        stopped.best = search.best and checked(Found.of(search, converged=False), before, settings)
        raise
    if search.best is None:
        raise infeasible(search.problem, search.nearest, settings.method)
    return checked(Found.of(search, converged), before, settings)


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


def size_once(model: Model, progress: Callback | None) -> Model:
    """Continuous sizes for the shape as it is, by one descent from the given ones."""
    search = Search(TrussProblem(model, LinearShape.of(model.replace(shape_variables=None))), None)
    search.progress = progress and (lambda state: progress(replace(state, stage="sizing", objective=None)))
    point, _ = local_optimum(search, search.evaluate(search.variables.start))
    if search.best is None:
        descend(search, point, 0.1, 60)
    if search.best is None:
        raise infeasible(search.problem, search.nearest, "auto")
    return search.variables.design(search.best.x)
