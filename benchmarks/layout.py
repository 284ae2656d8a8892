"""Member adding beside HiGHS on every candidate, its memory on a large grid, and the time of a stable layout.

usage: .venv/bin/python -m benchmarks.layout
"""

import resource
import time

import numpy as np

from kingpost import layout, parse_model
from kingpost.engine.layout.ground import Ground
from kingpost.engine.layout.plastic import Programme


def grid(columns, rows, step, material, section, supports, load, **keys):
    nodes = {f"{i} {j}": [step * i, step * j] for j in range(rows + 1) for i in range(columns + 1)}
    data = {
        "format": 1,
        "units": {"length": "mm", "force": "N"},
        "materials": {"m": material},
        "sections": {"s": section},
    }
    held = {node: ["x", "y"] for node in supports}
    return parse_model({**data, "nodes": nodes, "supports": held, "load_cases": {"LC1": {"nodal": load}}, **keys})


def michell(columns, rows):
    unit = dict.fromkeys(("E", "unit_weight", "allowable_tension", "allowable_compression"), 1)
    wall, tip = [f"0 {j}" for j in range(rows + 1)], {f"{columns} {rows // 2}": {"fy": -1}}
    return grid(columns, rows, 1, unit, {"area": 1}, wall, tip, layout={"candidates": "all_pairs"})


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


aluminium = {"E": 69000, "unit_weight": 2705 * 9.80665e-9, "allowable_tension": 103, "allowable_compression": 103}
keys = {"layout": {"candidates": "all_pairs", "reach": 900}, "limits": {"buckling": {"curve": "euler"}}}
model = grid(8, 8, 625, aluminium, {"min_area": 200, "max_area": 2000}, ["0 0", "8 0"], {"4 8": {"fy": -70000}}, **keys)
result, seconds = timed(lambda: layout(model))
print(f"stable, 8 x 8: {result.mass_kg:.2f} kg in {seconds:.0f} s", flush=True)

for size in ((40, 20), (80, 40)):
    result, seconds = timed(lambda size=size: layout(michell(*size), "plastic"))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(
        f"plastic, {size}: {result.candidates:,} candidates, volume {result.volume:.5f}, "
        f"{seconds:.1f} s, peak {peak:.2f} GB",
        flush=True,
    )
    if size == (40, 20):
        ours = seconds

ground = Ground.of(michell(40, 20))
(areas, _, _), seconds = timed(lambda: Programme(ground, np.arange(len(ground.pairs))).solve(ground.lengths))
print(
    f"HiGHS on all of (40, 20): volume {areas @ ground.lengths:.5f}, {seconds:.1f} s, "
    f"{seconds / ours:.1f} times as long"
)
