"""Choosing sections from catalogues."""
