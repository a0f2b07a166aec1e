"""Analytic images of functions of the coupling, their closed forms, the contours and FOPT."""
