"""Run pytest in the interpreter that runs this file, which ``scripts/in-freecad`` makes FreeCAD's."""

import sys

import pytest

sys.exit(pytest.main(["--capture=sys", "-p", "no:cacheprovider", "-p", "no:faulthandler", *sys.argv[1:]]))
