"""The report's results under uncertainty."""

from collections.abc import Iterator

from ..reliability.job import Reliability
from ..views.reliability import ReliabilityView
from .drawings import Sheet
from .markup import Markup, table, tag


def reliability(result: Reliability, sheet: Sheet) -> Iterator[Markup]:
    view = ReliabilityView(result.model, result.to_dict())
    yield tag("h2", "Reliability")
    yield tag(
        "p", "First-order figures. Those nearest to their targets are checked by importance sampling of the full model."
    )
    yield sheet.result(
        result.model, view.figure(0, ""), "Reliability index of each member; below its target is dark red"
    )
    header = ["limit", "mean", "std", "allowed", "index", "failure probability", "simulated", "target", ""]
    rows = (
        [
            *(limit[key] for key in ("limit", "mean", "std", "allowed", "index", "failure_probability")),
            limit.get("simulated", {}).get("failure_probability", ""),
            limit["max_failure_probability"] or "",
            tag("strong", "MISSED", class_="fails") if limit["meets_target"] is False else "",
        ]
        for limit in view.limits
    )
    yield table(header, rows)
