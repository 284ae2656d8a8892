"""Ordering, factorisation, null spaces and eigenvalues. Nothing here knows of structures."""
