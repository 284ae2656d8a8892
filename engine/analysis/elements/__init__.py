"""The element families: bars, beams and springs."""
