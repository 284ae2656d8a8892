"""The view of a result that was saved as its kind, its model and its ``to_dict``."""

from collections.abc import Callable
from typing import Any

from ..checks.job import analyze
from ..checks.result import Analysis
from ..model.model import Model
from .elastic import ElasticView
from .figures import View
from .plastic import CollapseView, ShakedownView
from .reliability import ReliabilityView
from .stability import StabilityView

_VIEWS: dict[str, Callable[[Model, dict[str, Any]], View]] = {
    "analysis": lambda model, data: ElasticView(analyze(model)),
    "collapse": CollapseView,
    "shakedown": ShakedownView,
    "reliability": ReliabilityView,
    "stability": StabilityView,
}


def view_of(kind: str, model: Callable[[], Model], data: dict[str, Any], result: object = None) -> View:
    """``result`` is the result itself, if it is still at hand."""
    return ElasticView(result) if isinstance(result, Analysis) else _VIEWS[kind](model(), data)
