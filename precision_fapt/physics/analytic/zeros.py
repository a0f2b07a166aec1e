"""The exact rule for the zeros of an image or a contour integral at a real L."""

from fractions import Fraction

from precision_fapt.physics.analytic.derivative import Derivative, at_one_loop
from precision_fapt.physics.analytic.functions import Function, Power, exact_norm_factor
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Flavours


def image_vanishes(image: str, f: Function, flavours: Flavours, L: Fraction | int | None) -> bool:
    """Whether ``rho``, ``minkowski``, ``euclidean``, the ``circle`` or the ``landau-cut`` of f is exactly zero.

    L is None unless it is rational. A constant has no cuts; all other zeros are those of the one-loop closed forms.
    """
    if isinstance(f, Derivative) and isinstance(f.of, Power):
        if flavours.loops > 1:
            return f.of.is_constant(flavours.loops)
        return all(image_vanishes(image, power, flavours, L) for _, power in at_one_loop(f))
    if not isinstance(f, Power):
        return False
    if image in ("rho", "landau-cut") and f.is_constant(flavours.loops):
        return True
    if (
        flavours.loops > 1
        or f.nu.denominator > 1
        or not (isinstance(flavours, Running) or not flavours.masses)
    ):
        return False
    nu = f.nu.numerator
    if image == "landau-cut":
        # It is k (-L/k)^(1-ν) sinc π(1 - ν) for x = k a, which at L = -k is even about ν = 1.
        k = exact_norm_factor(f.norm, flavours.nf or 3)
        return (nu == 1 and f.log % 2 == 1 and L is not None and not k + L) if f.log else nu != 1
    if L != 0:
        return False
    if f.log:
        # 𝒜 = -k^ν ζ(1 - ν)/Γ(ν), which for k = 1 is stationary at ν = 0.
        return (image, nu, f.log, f.norm) == ("euclidean", 0, 1, "a")
    is_odd = nu % 2 == 1
    if image == "rho":
        # ρ ∝ sin(νπ/2).
        return not is_odd
    if image == "euclidean":
        return nu < 0 or (is_odd and nu > 1)
    # 𝔄 and the circle ∝ cos(νπ/2)/(1 - ν).
    return is_odd and nu != 1
