"""The images of whole powers that vanish at one loop and L = 0, where a(L) = 1/L is odd."""

from precision_fapt.analytic.functions import Function, Power
from precision_fapt.qcd.running import Running
from precision_fapt.qcd.scheme import Flavours


def vanishes_at_pole(image: str, f: Function, flavours: Flavours) -> bool:
    """Whether ``rho``, ``minkowski``, ``euclidean`` or the ``circle`` of f is exactly zero at L = 0."""
    if not (isinstance(f, Power) and f.is_whole and isinstance(flavours, Running) and flavours.loops == 1):
        return False
    odd = f.nu.numerator % 2 == 1
    # ρ ∝ sin(νπ/2), 𝔄 and the circle ∝ cos(νπ/2)/(1 - ν), and 𝒜 = -ζ(1 - ν)/Γ(ν).
    return {"rho": not odd, "euclidean": f.nu < 0 or (odd and f.nu > 1)}.get(image, odd and f.nu != 1)
