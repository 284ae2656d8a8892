"""Checking a problem's analytic derivatives against central differences."""

import numpy as np
from pytest import approx


def assert_gradients_match(problem, spread=0.3):
    variables = problem.variables
    x = variables.start + np.random.default_rng(3).uniform(-spread, spread, variables.count)
    x = np.clip(x, variables.lower + 1e-3, variables.upper - 1e-3)
    point = problem.evaluate(x)
    pairs = [(problem.evaluate(x + step), problem.evaluate(x - step)) for step in 1e-6 * np.eye(len(x))]
    differences = np.array([(ahead.values - behind.values) / 2e-6 for ahead, behind in pairs]).T
    close = {"rel": 1e-5, "abs": 1e-6 * np.abs(differences).max()}
    rows = np.arange(len(point.values))
    assert point.derivatives.jacobian(rows) == approx(differences, **close)  # one solve a variable
    assert point.derivatives.jacobian(rows[::-37]) == approx(differences[::-37], **close)  # adjoint
    assert point.derivatives.gradient(rows, np.sin(rows)) == approx(
        np.sin(rows) @ differences, rel=1e-5, abs=30 * close["abs"]
    )
    weights = [(ahead.weight - behind.weight) / 2e-6 for ahead, behind in pairs]
    assert point.derivatives.weight == approx(weights, rel=1e-5, abs=1e-7 * point.weight)
