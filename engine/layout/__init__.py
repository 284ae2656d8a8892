"""Layout optimisation: which bars should exist."""
