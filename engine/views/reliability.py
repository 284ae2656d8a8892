"""The view of a reliability result: members by their least index, and each limit's distribution."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtri

from ..arrays import Array
from ..model.model import Model
from ..translation import translatable
from .figures import Column, Figure, Scale

_INDEX = translatable("Reliability index")
_MEASURES = {"buckling": "", "displacement": "length"}


@dataclass(frozen=True)
class Histogram:
    edges: Array
    counts: Array
    limit: float
    measure: str
    caption: list[Column]


class ReliabilityView:
    def __init__(self, model: Model, data: dict[str, Any]) -> None:
        self.model, self.data = model, data
        self.limits = sorted(
            data["limits"], key=lambda limit: (limit["max_failure_probability"] is None, limit["index"])
        )
        self.cases = [translatable("Envelope"), *dict.fromkeys(limit["case"] for limit in data["limits"])]
        self.quantities = [_INDEX]

    def governing(self, case: int) -> list[int | None]:
        """For each member, its limit of least index, among those with a target if it has any."""
        found: dict[str, int] = {}
        for row, limit in enumerate(self.limits):
            if "member" in limit and (not case or limit["case"] == self.cases[case]):
                found.setdefault(limit["member"], row)
        return [found.get(name) for name in self.model.member_ids]

    def _column(self, case: int, key: str, absent: Any) -> list[Any]:
        return [absent if row is None else self.limits[row][key] for row in self.governing(case)]

    def figure(self, case: int, quantity: str) -> Figure:
        target = self.model.table("uncertainty").get("max_failure_probability")
        low = -float(ndtri(target)) if target else 0.0
        return Figure(Column(_INDEX, "", self._column(case, "index", 37.0)), Scale(low, low + 4, low))

    def table(self, case: int) -> list[Column]:
        return [
            Column(translatable("Bar"), "", self.model.member_ids),
            Column(translatable("Failure probability"), "", self._column(case, "failure_probability", float("nan"))),
            Column(_INDEX, "", self._column(case, "index", float("nan"))),
            Column(translatable("Check"), "", self._column(case, "kind", "")),
        ]

    def headline(self) -> list[Column]:
        missed = [limit["limit"] for limit in self.limits if limit["meets_target"] is False]
        columns = [
            Column(translatable("Least index"), "", [self.limits[0]["index"]]),
            Column(translatable("Governed by"), "", [self.limits[0]["limit"]]),
        ]
        return [*columns, Column(translatable("Targets missed"), "", [len(missed)])]

    def histogram(self, row: int) -> Histogram:
        """The samples; for a first-order result, the normal distribution that it assumes."""
        limit = self.limits[row]
        mean, measure = limit["mean"], _MEASURES.get(limit["kind"], "stress")
        if stated := limit.get("histogram"):
            counts = np.array(stated["counts"], float)
            edges = stated["start"] + stated["width"] * np.arange(len(counts) + 1)
        else:
            steps = np.linspace(-5, 5, 41)
            edges = mean + steps * (limit["std"] or 1e-3 * limit["allowed"])
            counts = np.exp(-((steps[1:] - 0.125) ** 2) / 2) if limit["std"] else 1.0 * (np.arange(40) == 20)
        sign = {"tension": 1, "buckling": 1, "compression": -1}.get(limit["kind"], np.sign(mean) or 1)
        title = (
            translatable("Failure probability, at most")
            if limit.get("is_upper_bound")
            else translatable("Failure probability")
        )
        caption = [
            Column(translatable("Mean"), measure, [mean]),
            Column(translatable("Standard deviation"), measure, [limit["std"]]),
        ]
        caption += [Column(_INDEX, "", [limit["index"]]), Column(title, "", [limit["failure_probability"]])]
        return Histogram(edges, counts, sign * limit["allowed"], measure, caption)
