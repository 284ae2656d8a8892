"""Installed as ``freecad.kingpost``, where FreeCAD looks for add-ons that pip put on its path."""

from kingpost.workbench import startup

startup.start()
