"""Kingpost beside other solvers. Run each module from the checkout: ``.venv/bin/python -m benchmarks.analysis``."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent / "tests"))  # for the models and solvers in support/
