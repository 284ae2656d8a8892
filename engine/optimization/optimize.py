"""The optimisation job: a model in, a lighter, cheaper or lower-carbon one out."""

from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..checks.job import analyze, at_first_order
from ..checks.result import Analysis
from ..errors import Cancelled, InfeasibleError, InputError, UnstableError, choose
from ..model.chords import Chords
from ..model.editing import with_objective, with_sections
from ..model.model import Model
from ..model.pricing import rates_by_weight, require_rates
from ..progress import Callback, Progress, report
from ..reliability.job import METHODS as RELIABILITY_METHODS
from ..threads import one_blas_thread
from .auto import auto, from_the_strongest, resumed
from .catalog.effort import is_worth_relaxing
from .catalog.groups import CatalogGroups
from .catalog.job import CatalogJob
from .checking import CHECKING, CannotBeMade, Proposal, checked, infeasible
from .clear_starts import clear_start
from .descent import local_optimum
from .moving_loads import sliding_loads
from .optimum import Optimum
from .problem import Problem
from .resizing import fsd, scale_to_boundary
from .screening import first_scope, widened
from .search import Search
from .settings import EVERYTHING, Settings
from .shape import LinearShape, Shape
from .slp import descend, slp
from .ties import Ties
from .unmendable import refuse_unmendable

METHODS = {"auto": auto, "slp": slp, "fsd": fsd}
_MOST_OTHER_CHORDS = 3


def optimize(
    model: Model,
    method: str = "auto",
    *,
    objective: str | None = None,
    reliability: str = "linear",
    max_profiles: int | None = None,
    progress: Callback | None = None,
    executor: Executor | None = None,
) -> Optimum:
    """Find the design of least weight, cost or carbon that meets every limit, or raise ``InfeasibleError``.

    An ``objective`` takes the place of the model's. An ``executor`` shares the starts out, and changes no result.
    """
    model = with_objective(model, objective)
    return optimize_shape(model, LinearShape.of(model), Settings(method, reliability, max_profiles), progress, executor)


@one_blas_thread()
def optimize_shape(
    model: Model, shape: Shape, settings: Settings, progress: Callback | None, executor: Executor | None = None
) -> Optimum:
    """``optimize`` with any map from shape variables to coordinates."""
    choose("method", settings.method, METHODS)
    choose("reliability method", settings.reliability, RELIABILITY_METHODS)
    model.material_values("unit_weight", "optimisation")
    earlier: list[Chords] = []  # of designs whose joints have moved so far that their chords are not the drawing's
    while True:
        try:
            return _optimum(model, shape, settings, progress, executor, earlier)
        except CannotBeMade as error:
            if len(earlier) == _MOST_OTHER_CHORDS:
                raise InfeasibleError(str(error)) from None
            earlier.append(Chords.of(error.design))


def _optimum(
    given: Model,
    shape: Shape,
    settings: Settings,
    progress: Callback | None,
    executor: Executor | None,
    other_chords: list[Chords],
) -> Optimum:
    ties = Ties.of(given, [pair for own in other_chords for pair in (own.links // 2).tolist()])
    model = ties.tied()
    catalogs = CatalogGroups(model)
    catalogs.check_limit(settings.max_profiles)
    report(progress, "analysing the given design", 0)
    picks = catalogs.nearest(model)
    is_stated = not np.isnan(given.areas()).any()
    continuous = catalogs.relaxed(picks) if catalogs.groups else model
    require_rates(continuous)
    before = _as_given(given if is_stated else with_sections(model, catalogs.sections(picks)), is_stated)
    refuse_unmendable(model, shape, before)
    further_web = tuple((web, chord) for own in other_chords for web, chord in own.web_on_chord().tolist())
    scope = first_scope(continuous, settings.reliability, before)._replace(further_web=further_web)
    problem = Problem(continuous, shape, settings.reliability, scope)
    _refuse_pointless(problem, before)
    problem.variables.start = clear_start(problem)
    if model.has_code:
        model.refuse_figures_of_one_section(problem.sizing.owners.max(axis=0, initial=-1) >= 0, "Optimize")
    if catalogs.groups:  # the continuous optimum is then only where the search starts
        problem.most_starts = min(problem.most_starts, 1 if model.is_space_frame else 3)
        problem.may_hop = False
    remarks, rounds = list(sliding_loads(model, shape)), _Rounds(Search(problem, progress, executor), settings)
    job = None
    try:
        if not catalogs.groups or is_worth_relaxing(problem, len(catalogs.groups)):
            converged = rounds.run()
        if catalogs.groups:
            job = CatalogJob(catalogs, rounds.search, settings)
            return checked(job.run().untied(ties), before, settings, remarks)
        if rounds.search.best is not None:
            report(progress, CHECKING, rounds.search.analyses, rounds.search.best.value)
    except Cancelled as stopped:
        if catalogs.groups:
            proposal = (job or CatalogJob(catalogs, rounds.search, settings)).best_so_far()
        else:
            proposal = rounds.best_so_far()
        if proposal is not None:
            with suppress(InfeasibleError):  # in a case that the search had not yet taken in
                stopped.best = checked(proposal.untied(ties), before, settings, remarks)
        raise
    if rounds.search.best is None:
        raise infeasible(rounds.search.problem, rounds.search.nearest, settings.method)
    return checked(Proposal.of(rounds.search, converged).untied(ties), before, settings, remarks)


class _Rounds:
    """A search, repeated with a wider scope for as long as its result exceeds a limit that it left out."""

    def __init__(self, search: Search, settings: Settings) -> None:
        self.search, self._settings = search, settings

    def _widen(self) -> Array | None:
        """If the best design needs it, a new search takes the place of the last, and this is that design."""
        problem, best, reliability = self.search.problem, self.search.best, self._settings.reliability
        if best is None or problem.scope == EVERYTHING:
            return None
        scope = widened(problem.scope, problem.variables.model_at(best.x), reliability)
        if scope == problem.scope:
            return None
        self.search = self.search.continued(Problem(problem.model, problem.variables.shape, reliability, scope))
        return best.x

    def run(self) -> bool:
        """Returns whether it converged."""
        method = METHODS[self._settings.method]
        converged = self._with_last_resort(method(self.search))
        while (x := self._widen()) is not None:
            converged = self._with_last_resort(resumed(self.search, x) if method is auto else method(self.search))
        return converged

    def _with_last_resort(self, converged: bool) -> bool:
        return converged if self.search.best is not None else from_the_strongest(self.search)

    def best_so_far(self) -> Proposal | None:
        """After a stop. A design that exceeds a limit outside the scope is scaled up to meet it."""
        self.search.progress = None
        while (x := self._widen()) is not None:
            scale_to_boundary(self.search, self.search.evaluate(x))
        return None if self.search.best is None else Proposal.of(self.search, converged=False)


def _as_given(model: Model, is_stated: bool) -> Analysis:
    """A design that buckles has no second-order analysis, but may be optimised all the same.

    Sections that only stand in for those that are not stated need no buckling lengths from the modes.
    """
    limits, needs_lengths = model.limits, is_stated and model.is_beam.any()
    whole_matters = needs_lengths or limits.overall_buckling or limits.frequencies or model.analysis.order == 2
    try:
        return analyze(model, forces_only=not whole_matters)
    except UnstableError:
        return analyze(at_first_order(model))


def _refuse_pointless(problem: Problem, before: Analysis) -> None:
    if not before.weight:
        raise InputError("the structure weighs nothing: give its materials a 'unit_weight' above zero")
    model = problem.model
    if not (problem.objective.surface_rate or model.weights @ rates_by_weight(model)):
        raise InputError(f"the objective is {model.objective!r}, but every material's {model.objective!r} is zero")
    if not problem.constraints.count:
        raise InputError(
            "there is no limit to design for: give allowable stresses, or a displacement or buckling limit"
        )
    if not problem.variables.count:
        raise InputError(
            "there is nothing to optimise: give a section 'min_area' or 'max_area', or add a shape variable"
        )
    is_strained = before.stresses[before.loads.checked].any() or before.displacements[before.loads.checked].any()
    if not (before.max_utilization or is_strained):
        raise InputError("no load reaches a member, so there is nothing to design for")


def size_once(model: Model, progress: Callback | None) -> Model:
    """Continuous sizes for the shape as it is, by one descent from the given ones. Uncertainty is left out."""

    def as_sizing(state: Progress) -> object:
        return None if progress is None else progress(replace(state, stage="sizing", objective=None))

    ties = Ties.of(model)
    model = ties.tied()
    search = Search(Problem(model.replace(uncertainty=None), LinearShape.fixed(model)), as_sizing)
    point, _ = local_optimum(search, search.evaluate(search.variables.start))
    if search.best is None:
        descend(search, point, 0.1, 60)
    if search.best is None:
        raise infeasible(search.problem, search.nearest, "auto")
    return ties.untied(with_sections(model, search.variables.sections(search.best.x)))
