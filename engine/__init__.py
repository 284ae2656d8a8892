"""Mechanics and optimisation on numpy and scipy. Nothing here imports FreeCAD or Qt."""
