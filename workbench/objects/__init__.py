"""Document objects. All their state lives in properties.

FreeCAD saves each proxy's module and class name in the user's document, so those names never
change. Beside each proxy stands a protocol, such as ``LoadObject``, with the properties that code reads by name.

These modules load when FreeCAD starts, which must stay quick. For that reason alone, what needs numpy
(``geometry``, and most of the engine) is imported inside functions or under ``TYPE_CHECKING``.
"""

from __future__ import annotations
