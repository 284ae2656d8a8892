"""Everything that touches FreeCAD. Scripts use ``api``."""
