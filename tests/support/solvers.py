"""Running other programs on exported decks. Each returns displacements as (case, node, axis)."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np

from kingpost import export
from support.models import ROOT


def calculix(model, folder):
    export(model, Path(folder, "job.inp"))
    done = subprocess.run([ROOT / ".venv/bin/ccx", "job"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0 and "*ERROR" not in done.stdout, done.stdout[-2000:] + done.stderr
    blocks = Path(folder, "job.dat").read_text().split(" displacements (vx,vy,vz)")[1:]
    rows = [[line.split()[1:] for line in block.splitlines()[2 : 2 + len(model.node_ids)]] for block in blocks]
    return np.array(rows, float)[:, :, : model.dimension]


def opensees(model, folder):
    export(model, Path(folder, "job.py"))
    done = subprocess.run([sys.executable, "job.py"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["cases"]


def pynastran(model, folder):
    """What pyNastran reads from the deck, on FreeCAD's own Python: it needs an older numpy."""
    export(model, Path(folder, "job.bdf"))
    command = ["/usr/bin/python3", ROOT / "tests/support/read_bdf.py", "job.bdf"]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, env={"PYTHONPATH": ROOT / ".venv/for-freecad"}
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(done.stdout.splitlines()[-1])
