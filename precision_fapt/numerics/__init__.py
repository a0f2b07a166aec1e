"""Exact inputs, the two engines, the precision loop and quadrature."""
