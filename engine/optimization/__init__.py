"""Minimum-weight design: variables, limits and optimisers."""
