"""How supports, loads and variables hold on to their joints.

An anchor records every line end at its joint, and where the joint was. It follows those ends. If
they are gone or have parted, it is lost: it never falls to the nearest joint.
"""

import json
from collections import Counter
from typing import Any

import numpy as np

from ...engine.errors import InputError, quote
from ..common.quantities import point_text
from . import identity, sketches
from .drawing import Drawing


def anchor(drawing: Drawing, joint: int) -> str:
    return json.dumps({"ends": drawing.joint_keys[joint], "at": (drawing.points[joint].round(7) + 0.0).tolist()})


def last_place(stored: str) -> list[float]:
    return json.loads(stored)["at"]


def find(drawing: Drawing, stored: str) -> int | None:
    record = json.loads(stored)
    votes = Counter(drawing.joint_of[key] for key in record["ends"] if key in drawing.joint_of)
    if len(votes) == 1:
        return next(iter(votes))
    here = np.flatnonzero(np.linalg.norm(drawing.points - record["at"], axis=1) <= drawing.tolerance).tolist()
    if votes:  # the ends have parted: keep to those that stayed, or else to most of them
        leader, share = votes.most_common(1)[0]
        return next((joint for joint in here if joint in votes), leader if 2 * share > votes.total() else None)
    families = set(map(identity.family, record["ends"]))
    return next((joint for joint in here if families & set(map(identity.family, drawing.joint_keys[joint]))), None)


def joints_of(obj: Any, drawing: Drawing) -> list[int]:
    joints = []
    for stored in obj.Joints:
        joint = find(drawing, stored)
        if joint is None:
            raise InputError(
                f"{quote(obj.Label)} has lost its joint, last seen at {point_text(last_place(stored))}: "
                "edit it and pick a joint, or delete it"
            )
        joints.append(joint)
    return joints


def refresh(obj: Any, drawing: Drawing) -> None:
    """Record the joints as they are now. A lost anchor stays as it is, so that Undo can bring it back."""
    found = [(stored, find(drawing, stored)) for stored in obj.Joints]
    current = [stored if joint is None else anchor(drawing, joint) for stored, joint in found]
    if current != obj.Joints:
        obj.Joints = current


def tag_lines(structure: Any, parts: list[Any], drawing: Drawing) -> bool:
    """Give every sketch line a tag of its own, and carry the parts' references over. Returns whether any lacked one."""
    needy: dict[str, tuple[Any, list[int]]] = {}
    for source, lines in zip(drawing.sources, drawing.contents, strict=True):
        seen: set[int | None] = {None}
        for number, tag in zip(lines.numbers, lines.tags, strict=False):
            if tag in seen:
                needy.setdefault(source.holder.owner.Name, (source.holder.owner, []))[1].append(number - 1)
            seen.add(tag)
    if not needy:
        return False
    for sketch, indices in needy.values():
        sketches.give_tags(sketch, set(indices))
    tagged = Drawing(structure)  # the same joints and lines, in the same order
    heirs: dict[str, list[str]] = {}
    for old, new in zip(drawing.line_keys, tagged.line_keys, strict=True):
        heirs.setdefault(identity.lineage(old), []).append(new)
    for part in parts:
        if hasattr(part, "Joints"):
            found = [(stored, find(drawing, stored)) for stored in part.Joints]
            part.Joints = [stored if joint is None else anchor(tagged, joint) for stored, joint in found]
        if hasattr(part, "Lines"):
            part.Lines = [heir for key in part.Lines for heir in heirs.get(key, [key])]
        if hasattr(part, "BarSizes"):
            entries = [(*key.partition("#"), size) for key, size in part.BarSizes.items()]
            part.BarSizes = {
                heir + mark + piece: size for key, mark, piece, size in entries for heir in heirs.get(key, ())
            }
    return True
