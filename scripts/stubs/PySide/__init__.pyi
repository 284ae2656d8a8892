# For mypy: FreeCAD's PySide shim, as it is on Qt 5.
