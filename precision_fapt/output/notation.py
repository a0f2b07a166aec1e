"""Inputs and quantities as the paper writes them, for matplotlib."""

AXIS_LABELS = {
    "L": "$L$",
    "Q2": "$Q^2$ (GeV$^2$)",
    "Q": "$Q$ (GeV)",
    "s": "$s$ (GeV$^2$)",
    "mh": "$M_H$ (GeV)",
    "alpha_s": r"$\alpha_s$",
    "nu": r"$\nu$",
}
