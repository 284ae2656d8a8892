"""The page as a whole."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from ... import __version__
from ..checks.check import PROMISED
from ..checks.job import AT_MEANS, analyze
from ..checks.overall_buckling import LinearBuckling, buckling_of
from ..checks.result import Analysis
from ..errors import InputError, MechanismError
from ..formats.files import PathLike, write_text
from ..model.model import Model
from ..plastic.analysis import PlasticResult, collapse, shakedown
from ..plastic.moments import plastic_moments
from ..reliability.job import Reliability, verified
from ..views import schedule
from . import plastic
from .checks import checks
from .drawings import Sheet, convergence
from .inputs import inputs
from .markup import Markup, number, table, tag
from .reliability import reliability

Result = TypeVar("Result")
_STYLE = Path(__file__).with_name("style.css")


@dataclass(frozen=True)
class Origin:
    """Where an optimised design came from."""

    model: Model
    history: Sequence[Sequence[float]] = ()  # (analyses, weight)
    warnings: Sequence[str] = ()


def write_report(model: Model, path: PathLike, origin: Origin | None = None, warnings: Sequence[str] = ()) -> None:
    analysis, factors, notes = _results(model)
    random = verified(model) if analysis and model.uncertainty else None
    whole = buckling_of(analysis) if analysis else None
    notes = [note for note in notes if note != AT_MEANS]
    for check in (random, whole):
        if check is not None:
            notes += check.warnings
    title = model.title or "Structure"
    if origin is not None and (origin.model.units != model.units or origin.model.dimension != model.dimension):
        raise InputError(
            "the earlier model has other units or another number of dimensions, so the two cannot be compared"
        )
    sheet = Sheet([model, origin.model] if origin else [model])
    body = [
        tag("h1", title),
        *_verdict(random, whole),
        *_summary(model, analysis, factors, origin, [*warnings, *notes]),
        *_drawings(model, origin, sheet),
        *(checks(whole, sheet) if whole else ()),
        *(plastic.collapse(factors["collapse"], sheet) if "collapse" in factors else ()),
        *(plastic.shakedown(factors["shakedown"], sheet) if "shakedown" in factors else ()),
        *(reliability(random, sheet) if random else ()),
        *_quantities(model),
        *inputs(model),
        tag("p", f"Made by Kingpost {__version__}. An engineer must check the design before it is built."),
    ]
    head = Markup(
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
    )
    page = tag(
        "html",
        tag("head", head, tag("title", title), tag("style", Markup(_STYLE.read_text("utf-8")))),
        tag("body", Markup("\n".join(body))),
        lang="en",
    )
    write_text(path, f"<!DOCTYPE html>\n{page}\n")


def _mass(model: Model) -> float:
    return float(schedule.masses(model).sum())


def _results(model: Model) -> tuple[Analysis | None, dict[str, PlasticResult], list[str]]:
    """Every analysis that the model has the data for, and the reasons for those that it has not."""
    refusals: dict[str, InputError] = {}

    def attempt(name: str, job: Callable[[Model], Result]) -> Result | None:
        try:
            return job(model)
        except MechanismError:
            raise
        except InputError as error:
            refusals[name] = error
            return None

    analysis, jobs = attempt("elastic", analyze), {}
    is_plane_frame = model.dimension == 2 and model.is_beam.any()
    if is_plane_frame and not np.isnan(plastic_moments(model)[model.is_beam]).any():
        jobs = {"collapse": collapse, "shakedown": shakedown} if model.variable_loads else {"collapse": collapse}
    factors = {name: result for name, job in jobs.items() if (result := attempt(name, job)) is not None}
    if analysis is None and not factors:
        raise refusals["elastic"]
    notes = [warning for result in (analysis, *factors.values()) if result for warning in result.warnings]
    notes += [f"there is no {name} analysis, because {error}" for name, error in refusals.items()]
    return analysis, factors, notes


def _verdict(random: Reliability | None, whole: LinearBuckling | None) -> Iterator[Markup]:
    if whole is not None and (whole.factor or 1) < 1:
        yield tag(
            "p",
            f"This design FAILS: as a whole it buckles at {whole.factor:.3g} times its loads.",
            class_="verdict fails",
        )
    if random is not None:
        missed = sum(limit["meets_target"] is False for limit in random.limits)
        words = f"{missed} reliability target(s) are MISSED." if missed else "Every reliability target is met."
        yield tag(
            "p",
            f"{words} The least index is {random.to_dict()['min_index']:.3g}.",
            class_="verdict fails" if missed else "verdict",
        )


def _summary(
    model: Model,
    analysis: Analysis | None,
    factors: dict[str, PlasticResult],
    origin: Origin | None,
    notes: Sequence[str],
) -> Iterator[Markup]:
    worst = analysis.max_utilization if analysis else 0.0
    if worst > PROMISED:
        yield tag("p", f"This design FAILS: its largest utilisation is {worst:.3f}.", class_="verdict fails")
    elif worst and model.uncertainty is None:
        yield tag("p", f"The stated limits are met. The largest utilisation is {worst:.3f}.", class_="verdict")
    elif not factors and model.uncertainty is None:
        yield tag("p", "No limit was checked: the model states none that its loads use.", class_="verdict fails")
    for name, result in factors.items():
        fails = result.load_factor < 0.999999
        words = f"The {name} load factor is {result.load_factor:.4g}" + (
            ": the frame FAILS under these loads." if fails else "."
        )
        yield tag("p", words, class_="verdict fails" if fails else "verdict")
    facts = [f"{len(model.member_ids)} members and {len(model.node_ids)} nodes."]
    if _mass(model) >= 0:
        facts.append(f"Mass {number(_mass(model), 5)} kg.")
    if origin is not None and _mass(origin.model) > 0:
        facts.append(
            f"Before optimisation {number(_mass(origin.model), 5)} kg, a change of "
            f"{_mass(model) / _mass(origin.model) - 1:+.1%}."
        )
    if origin is not None:
        with suppress(InputError):
            facts.append(f"The earlier design had a utilisation of {analyze(origin.model).max_utilization:.3f}.")
    facts += [f"Governed by {what}." for what, _ in (analysis.governing(1) if analysis else ())]
    yield tag("p", " ".join(facts))
    if warnings := dict.fromkeys([*notes, *(origin.warnings if origin else ())]):
        yield tag("ul", (tag("li", f"Warning: {warning}.") for warning in warnings), class_="warnings")


def _drawings(model: Model, origin: Origin | None, sheet: Sheet) -> Iterator[Markup]:
    yield tag("h2", "Drawings")
    largest = (
        float(np.nan_to_num(np.concatenate([model.areas(), origin.model.areas() if origin else []]), nan=0).max())
        or 1.0
    )
    if origin is not None:
        yield sheet.structure(origin.model, "Before. Line widths show the size of the sections", largest)
    yield sheet.structure(
        model, "After, to the same scale" if origin else "Line widths show the size of the sections", largest
    )
    if len(model.node_ids) <= 80:
        yield sheet.structure(model, "Nodes (bold) and members (blue). An open wedge is a roller", largest, ids=True)
    if origin is not None and len(origin.history):
        yield convergence(origin.history, model.units.force)


def _quantities(model: Model) -> Iterator[Markup]:
    yield tag("h2", "Quantities")
    length, masses = model.units.length, schedule.masses(model)
    rows = []
    for index, name in enumerate(model.material_ids):
        if (chosen := model.material_of == index).any():
            rows.append([name, int(chosen.sum()), model.lengths[chosen].sum(), masses[chosen].sum()])
    yield table(["material", "members", f"length [{length}]", "mass [kg]"], rows)
    yield tag("p", "The cut list. Lengths are from joint centre to joint centre.")
    yield table([title.replace("2]", "²]") for title in schedule.cut_list_header(model)], schedule.cut_list(model))
