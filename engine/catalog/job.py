"""From the continuous optimum to a checked design of catalogue sections."""

from ..analysis.result import Analysis
from ..errors import Cancelled, InfeasibleError
from ..model.model import Model
from ..optimization.checking import Found, checked, infeasible
from ..optimization.optimum import Optimum
from ..optimization.problem import Search
from ..optimization.settings import Settings, frame_problem
from .search import CatalogSearch
from .space import Space


def from_catalogs(space: Space, relaxed: Search, before: Analysis, settings: Settings) -> Optimum:
    """Go on from the continuous optimum, or from the nearest to one."""
    point, variables = relaxed.best or relaxed.nearest, relaxed.variables
    assert point is not None
    continuous = Model({**variables.model.data, "sections": variables.sections(point.x)})
    named = {group.name for group in space.groups}
    others = [
        column for column, (index, _) in enumerate(variables.sized) if space.model.section_ids[index] not in named
    ]
    search = CatalogSearch(
        space,
        lambda model: frame_problem(model, variables.shape, settings),
        settings.max_profiles,
        relaxed.progress,
        relaxed.analyses,
    )

    def found(converged: bool) -> Optimum:
        best = search.best
        assert best is not None
        x, own = best.point.x, best.problem.variables
        design = own.design(x)
        design = design.replace(
            sections={
                **design.table("sections"),
                **{name: section for name, section in space.sections(best.picks).items() if name in named},
            }
        )
        bound = min(relaxed.best.weight, best.weight) if relaxed.best else best.weight
        details = {
            "continuous_weight": bound,
            "gap": best.weight / bound - 1,
            "profiles": {
                name: design.section_label(name)
                for name in sorted(named)
                if "profile" in design.table("sections")[name]
            },
        }
        return checked(
            Found(design, own.named_shape(x), converged, search.analyses, search.history, details), before, settings
        )

    try:
        floors = continuous.sections.values[:, [group.members[0] for group in space.groups]].T
        search.run(space.nearest(continuous), point.x[[*others, *range(variables.sizes, variables.count)]], floors)
    except Cancelled as stopped:
        stopped.best = search.best and found(converged=False)
        raise
    if search.best is None:
        if search.nearest is None:
            raise InfeasibleError(
                f"the catalogues have too little in common for only {settings.max_profiles} profile(s)"
            )
        raise infeasible(search.nearest.problem, search.nearest.point, "auto")
    return found(converged=True)
