"""Monte Carlo on the ten-bar truss, beside a loop over OpenSeesPy; and its memory against the number of samples.

usage: .venv/bin/python -m benchmarks.reliability
"""

from pathlib import Path

import numpy as np

from kingpost import read_model, reliability

from .measure import peak_megabytes, seconds
from .peers import OpenSees

SAMPLES = 100_000
model = read_model(Path(__file__).resolve().parent.parent / "tests" / "cases" / "uncertain_10.json")
for count in (SAMPLES, 10 * SAMPLES, 100 * SAMPLES):
    print(
        f"{count:,} samples add "
        f"{peak_megabytes(lambda count=count: reliability(model, 'monte-carlo', samples=count)):.1f} MB"
    )

covariance = np.array([[1, 0.8], [0.8, 1]]) * np.outer((1.68e7, 1.6e7), (1.68e7, 1.6e7))
moduli = np.random.default_rng(0).multivariate_normal((2e8, 2.1e8), covariance, SAMPLES).tolist()
peer, sags = OpenSees(model, "BandSPD"), []
theirs = seconds(lambda: sags.extend(peer.solve(moduli=sample)[0][0, 1, 1] for sample in moduli), repeats=1)
ours = seconds(lambda: reliability(model, "monte-carlo", samples=SAMPLES))
limit = reliability(model, "monte-carlo").limits[-1]
assert np.allclose((np.mean(sags), np.std(sags)), (limit["mean"], limit["std"]), rtol=0.01)
print(f"Kingpost {ours:.3f} s, OpenSeesPy {theirs:.1f} s: {theirs / ours:.0f} times faster")
