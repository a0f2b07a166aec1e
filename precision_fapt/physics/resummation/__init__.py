"""Generating functions, resummed sums and their convergence."""
