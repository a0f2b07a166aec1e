"""The analytic images of a function of the coupling, each by its quickest route."""

from collections.abc import Callable

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.mesh import Position
from precision_fapt.physics.analytic.derivative import Derivative
from precision_fapt.physics.analytic.dispersion import complex_dispersion_integral, dispersion_integral
from precision_fapt.physics.analytic.functions import Expandable, Function
from precision_fapt.physics.analytic.poles import pole_sum
from precision_fapt.physics.analytic.spectral import minkowski
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Flavours


def euclidean(ar: Arithmetic, f: Function, flavours: Flavours, L: Position | Gaussian) -> Estimate:
    """𝒜 = ∫ ρ(L') dL'/(1 + e^(L - L')), continued in ν where that diverges."""
    if (
        isinstance(f, Expandable | Derivative)
        and f.is_trusted
        and isinstance(flavours, Running)
        and flavours.is_exact
    ):
        found = pole_sum(ar, f, flavours, L)
        if found is not None:
            return found
    if isinstance(L, Gaussian):
        return complex_dispersion_integral(ar, f, flavours, L)
    return dispersion_integral(ar, f, flavours, L)


#: The image in each space.
IMAGES: dict[str, Callable[..., Estimate]] = {"minkowski": minkowski, "euclidean": euclidean}
