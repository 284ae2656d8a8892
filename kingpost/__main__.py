"""``python -m kingpost``."""

import sys

from .engine.cli.main import main

sys.exit(main())
