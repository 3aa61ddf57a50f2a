"""Computes the built-in outlines and district tables."""
