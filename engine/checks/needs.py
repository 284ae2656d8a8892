"""What becomes of a check whose sections lack a property: a warning, or a refusal."""

from collections.abc import Sequence

import numpy as np

from ..errors import listing, quote
from ..model.model import Model
from .check import Check


def require_sections(model: Model, checks: Sequence[Check]) -> None:
    for check in checks:
        for need in check.needs(model):
            model.member_sections.get(need.row, f"the check of its {need.unchecked.lower()}", need.members)


def unchecked_parts(model: Model, checks: Sequence[Check]) -> list[str]:
    sections, warnings = model.member_sections, []
    for check in checks:
        for need in check.needs(model):
            lacking = np.flatnonzero(need.members & np.isnan(sections.get(need.row)))
            keys = np.array([sections.key(need.row, member) for member in lacking.tolist()])
            for key in dict.fromkeys(keys.tolist()):
                names = [quote(model.section_ids[index]) for index in np.unique(model.section_of[lacking[keys == key]])]
                warnings.append(f"section {listing(names)} has no {key}, so its {need.unchecked} is not checked")
    return list(dict.fromkeys(warnings))
