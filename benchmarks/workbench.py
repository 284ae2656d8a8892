"""A 5,000-line structure created, analysed and drawn, beside FreeCAD recomputing and drawing its lines alone.

usage: scripts/in-freecad --gui benchmarks/workbench.py
"""

import sys
import time
from pathlib import Path

import FreeCAD
import FreeCADGui

from kingpost import parse_model
from kingpost.workbench import api
from kingpost.workbench.geometry import creation

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from support import screen
from support.models import generated


def wall(bays):
    """A triangulated plane wall of 1 m squares."""
    nodes = {f"{i} {j}": [1000.0 * i, 1000.0 * j] for i in range(bays + 1) for j in range(bays + 1)}
    pairs = [
        (f"{i} {j}", f"{i + di} {j + dj}")
        for i in range(bays + 1)
        for j in range(bays + 1)
        for di, dj in ((1, 0), (0, 1), (1, 1))
    ]
    members = {
        str(n): {"nodes": list(p), "section": "Legs", "material": "Steel"} for n, p in enumerate(pairs) if p[1] in nodes
    }
    supports = {f"{i} 0": ["x", "y"] for i in range(bays + 1)}
    return {**generated("tower"), "nodes": nodes, "members": members, "supports": supports, "load_cases": {}}


def timed(work):
    start = time.perf_counter()
    result = work()
    screen.pump(0)
    screen.view().redraw()
    screen.pump(0)
    return time.perf_counter() - start, result


def compare(title, data, most_objects):
    creation.MOST_OBJECTS = most_objects
    model, document = parse_model(data), FreeCAD.newDocument()
    screen.pump(0.5)
    alone, lines = timed(
        lambda: (creation.draw(document, model.coordinates, model.ends, "Lines"), screen.view().fitAll())[0]
    )
    held = [data["nodes"][node] for node in data["supports"]]
    create, structure = timed(lambda: api.create_structure([lines]))
    load, _ = timed(
        lambda: (api.add_support(structure, held), api.add_load(structure, model.coordinates[-1], (1000, 0, 0)))
    )
    analyse, _ = timed(lambda: FreeCADGui.runCommand("Kingpost_Analyze"))
    assert not screen.error()
    screen.press("Close")
    times = " | ".join(f"{seconds:.2f} s" for seconds in (alone, create, load, analyse))
    print(f"| {title}, {len(model.ends):,} lines | {times} | {(create + load + analyse) / alone:.2f} |")
    FreeCAD.closeDocument(document.Name)


screen.start()
api.analyze(api.generate(FreeCAD.newDocument(), "pratt"))  # loads scipy, once for the whole session
print(f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}")
print("| geometry | lines alone | create | supports and load | analyse and draw | ratio |\n|" + " --- |" * 6)
compare("one sketch", wall(41), 0)
compare("one shape", generated("grid", 50_000.0, bays=25), 0)
compare("Part lines", generated("grid", 50_000.0, bays=25), 10_000)
