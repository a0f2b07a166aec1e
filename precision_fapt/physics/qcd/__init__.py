"""Perturbative coefficients, the running coupling, thresholds and masses."""
