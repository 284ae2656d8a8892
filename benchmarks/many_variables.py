"""Hundreds and thousands of continuous variables, beside the release 4880e11: shaped Pratt roofs, and plane frames.

usage: .venv/bin/python -m benchmarks.many_variables [NAME ...]
"""

import sys

from support.design_problems import pratt_roof, storeyed_frame
from support.models import ROOT

from .releases import EARLIER, earlier_release, optimised

PATIENCE = 300  # seconds, for the earlier release
RECTANGLE = {"width": 0.1, "height": 0.3, "min_width": 0.03, "max_width": 0.4, "min_height": 0.05, "max_height": 0.6}
PROBLEMS = {
    "roof-159": lambda: pratt_roof(36),
    "roof-447": lambda: pratt_roof(100),
    "tubes-300": lambda: storeyed_frame(7, 20),
    "rectangles-300": lambda: storeyed_frame(7, 10, RECTANGLE),
    "tubes-992": lambda: storeyed_frame(15, 32),
    "tubes-2050": lambda: storeyed_frame(20, 50),
}


def compare(name, earlier):
    data = PROBLEMS[name]()
    now, ours = optimised(data, ROOT)
    del data["lateral_restraints"]  # that release holds every joint of a plane model, and has no such key
    before, theirs = optimised(data, earlier, PATIENCE)
    print(f"| {name} | {before} | {now} | {'' if theirs is None else f'{theirs / ours:.1f}'} |", flush=True)


if __name__ == "__main__":
    with earlier_release() as folder:
        print(f"| problem and variables | at {EARLIER} | now | times faster |\n| --- | --- | --- | --- |")
        for chosen in sys.argv[1:] or PROBLEMS:
            compare(chosen, folder)
