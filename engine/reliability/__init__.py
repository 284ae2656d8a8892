"""Reliability of the limits when moduli, loads and strength are random."""
