"""The ground floor: units, vectors and shipped files. It loads when FreeCAD starts, so it imports no numpy."""
