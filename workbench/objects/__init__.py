"""Document objects. All their state lives in properties.

FreeCAD saves each proxy's module and class name in the user's document, so those names never
change. These modules load when FreeCAD starts, so they import numpy only inside functions.
"""
