"""Precision studies at small L."""
