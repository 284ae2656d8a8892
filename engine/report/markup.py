"""HTML and SVG from values. Everything is escaped unless it is ``Markup`` already."""

import math
from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from ..checks.check import PROMISED


class Markup(str):
    pass


def number(value: float, digits: int = 4) -> str:
    if not math.isfinite(value):
        return "none"
    if not value:
        return "0"  # and never -0
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e9 else f"{value:.{digits}g}"


def content(value: object) -> str:
    if isinstance(value, Markup):
        return value
    if isinstance(value, float | np.floating):
        return number(float(value))
    if isinstance(value, Iterable) and not isinstance(value, str):
        return "".join(map(content, value))
    return escape(str(value))


def tag(name: str, *children: object, **attributes: object) -> Markup:
    """An element. In an attribute's name an underscore is a hyphen, and a last one is dropped."""
    stated = ""
    for key, value in attributes.items():
        text = f"{value:.1f}" if isinstance(value, float) else escape(str(value))
        stated += f' {key.rstrip("_").replace("_", "-")}="{text}"'
    return Markup(f"<{name}{stated}>{content(children)}</{name}>")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Markup:
    """Columns of numbers align to the right."""
    body = list(rows)
    numeric = [
        any(isinstance(row[column], float | int | np.number) for row in body[:50]) for column in range(len(header))
    ]

    def line(cells: Sequence[object], name: str) -> Markup:
        pairs = zip(cells, numeric, strict=True)
        return Markup(
            tag("tr", (tag(name, cell, class_="n") if right else tag(name, cell) for cell, right in pairs)) + "\n"
        )

    return tag(
        "div",
        tag("table", tag("thead", line(header, "th")), tag("tbody", (line(row, "td") for row in body))),
        class_="table",
    )


def utilization(value: float) -> object:
    """Marked in words as well as colour, for print."""
    return tag("strong", f"{value:.3f} FAILS", class_="fails") if value > PROMISED else float(round(value, 3))
