"""Keys that stay with lines and their ends while the user edits.

A key is ``source/name``, and lives in documents. Sketch lines are named by their tags. Copying
or splitting a line copies its tag, so a shared tag gets a suffix ``~2of3``: any change in the
number of copies makes the old keys vanish, rather than point at the wrong copy. An untagged line
is named ``?index``, which is never trusted after an edit. Other objects cannot carry tags, so
their points are numbered, and matched against the points as they were last seen.
"""

from collections import Counter
from typing import Any

import numpy as np

from ...engine.arrays import Array
from .holders import Lines

Memory = dict[str, Any]  # {"ids": [...], "points": [...], "next": n}


def sketch_names(lines: Lines) -> list[str]:
    copies, seen, names = Counter(lines.tags), Counter[int](), []
    for number, tag in zip(lines.numbers, lines.tags, strict=True):
        if tag is None:
            names.append(f"?{number}")
        elif copies[tag] == 1:
            names.append(str(tag))
        else:
            seen[tag] += 1
            names.append(f"{tag}~{seen[tag]}of{copies[tag]}")
    return names


def lineage(line_key: str) -> str:
    """The key that a line shares with its copies and pieces."""
    return line_key.partition("~")[0]


def family(end_key: str) -> str:
    """What is left of an end's key when it cannot be matched exactly."""
    name = end_key.rpartition("/")[2].partition(":")[0]
    return "?" if name.startswith("?") else lineage(name)


def number_points(points: Array, memory: Memory | None) -> Memory:
    """Give each point the number that it had, or a new one."""
    count = len(points)
    if memory is None:
        return {"ids": list(range(count)), "points": points.tolist(), "next": count}
    old = np.array(memory["points"], float).reshape(-1, 3)
    places: dict[tuple[float, ...], list[int]] = {}
    for index, point in enumerate(old.round(6).tolist()):
        places.setdefault(tuple(point), []).append(index)
    found = [waiting.pop(0) if (waiting := places.get(tuple(point))) else None for point in points.round(6).tolist()]
    if len(old) == count:
        shifted = any(was is not None and was != index for index, was in enumerate(found))
        translated = count and np.ptp(points - old, axis=0).max() < 1e-6
        if translated or not shifted:  # points were dragged, not inserted, deleted or reversed
            found = list(range(count))
    ids, fresh = [], memory["next"]
    for was in found:
        ids.append(fresh if was is None else memory["ids"][was])
        fresh += was is None
    return {"ids": ids, "points": points.tolist(), "next": fresh}
