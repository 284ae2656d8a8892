"""How supports, loads and variables hold on to their joints.

An anchor records every line end at its joint, and where the joint was. It follows those ends. If
they are gone or have parted, it is lost: it never falls to the nearest joint.
"""

from __future__ import annotations

import json
from collections import Counter
from typing import Protocol

import numpy as np

from ...engine.errors import InputError, quote
from ..common.quantities import point_text
from ..common.vectors import unsigned_zero
from . import identity
from .drawing import Drawing


class Anchored(Protocol):
    """An object that holds on to joints."""

    Label: str
    Joints: list[str]


def anchor(drawing: Drawing, joint: int) -> str:
    place = unsigned_zero(drawing.points[joint].round(7))
    return json.dumps({"ends": drawing.joint_keys[joint], "at": place.tolist()})


def last_place(stored: str) -> list[float]:
    return json.loads(stored)["at"]


def find(drawing: Drawing, stored: str) -> int | None:
    """The anchor's joint; None if it is lost."""
    record = json.loads(stored)
    votes = Counter(drawing.joint_of[key] for key in record["ends"] if key in drawing.joint_of)
    if len(votes) == 1:
        return next(iter(votes))
    here = np.flatnonzero(np.linalg.norm(drawing.points - record["at"], axis=1) <= drawing.tolerance).tolist()
    if votes:  # the ends have parted: keep to those that stayed, or else to most of them
        for joint in here:
            if joint in votes:
                return joint
        leader, share = votes.most_common(1)[0]
        return leader if 2 * share > votes.total() else None
    families = {identity.family(key) for key in record["ends"]}
    for joint in here:
        if any(identity.family(key) in families for key in drawing.joint_keys[joint]):
            return joint
    return None


def joints_of(obj: Anchored, drawing: Drawing) -> list[int]:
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


def refresh(obj: Anchored, drawing: Drawing) -> None:
    """Record the joints as they are now. A lost anchor stays as it is, so that Undo can bring it back."""
    current = renewed(obj.Joints, drawing, drawing)
    if current != obj.Joints:
        obj.Joints = current


def renewed(anchors: list[str], before: Drawing, after: Drawing) -> list[str]:
    """The anchors with the keys of ``after``, which has the same joints as ``before``. Lost ones stay as they are."""
    found = [(stored, find(before, stored)) for stored in anchors]
    return [stored if joint is None else anchor(after, joint) for stored, joint in found]
