"""Each command reads its model, calls the engine's job, and writes what it made."""

import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ..analysis.static import analyze
from ..formats.model_file import read_model, write_model
from ..model.model import Model
from ..optimization.optimize import optimize
from ..progress import Callback, Progress
from . import summaries


class Outcome(NamedTuple):
    data: dict[str, Any]
    lines: Iterable[str]


def _model(options: Namespace) -> Model:
    return read_model(options.model, encoding=options.encoding)


def _save(model: Model, options: Namespace) -> None:
    if options.output:
        write_model(model, options.output)
    else:
        print("note: the new design is not saved without -o", file=sys.stderr)


def _progress() -> Callback:
    """Prints a line a second at most, so a quick job prints none."""
    due = time.monotonic() + 1

    def show(progress: Progress) -> None:
        nonlocal due
        if time.monotonic() >= due:
            best = "" if progress.objective is None else f", best so far {progress.objective:.6g}"
            print(f"{progress.stage}: step {progress.steps}{best}", file=sys.stderr)
            due = time.monotonic() + 1

    return show


def _analyze(options: Namespace) -> Outcome:
    analysis = analyze(_model(options))
    return Outcome(analysis.to_dict() if options.json else analysis.summary(), summaries.analysis(analysis))


def _optimize(options: Namespace) -> Outcome:
    optimum = optimize(_model(options), options.method, progress=_progress())
    _save(optimum.model, options)
    return Outcome(optimum.to_dict(), summaries.optimum(optimum))


COMMANDS: dict[str, Callable[[Namespace], Outcome]] = {
    "analyze": _analyze,
    "optimize": _optimize,
}
