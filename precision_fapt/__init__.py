"""FOPT, CIPT and FAPT (arXiv:1004.4125) at any precision."""
