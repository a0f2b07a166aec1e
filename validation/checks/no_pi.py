"""The no-π theorem, which ties the even ζ values in the scalar Adler function to those in β and γ_m.

Jamin and Miravitllas found that they cancel in a suitable coupling, arXiv:1711.00787; Baikov and Chetyrkin
proved it, arXiv:1804.10088. All algebra here is on exact polynomials in x = α_s/π and the ζ values.
"""

from collections.abc import Sequence
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from precision_fapt.physics.qcd.adler_coefficients import SCALAR
from precision_fapt.physics.qcd.coefficients import BETA, GAMMA, Coefficient
from precision_fapt.suite.findings import Finding, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import FLAVOURS

_RING = fmpq_mpoly_ctx.get(("x", "z3", "z4", "z5", "z6", "z7"), "lex")
_SYMBOLS = dict(zip(_RING.names(), _RING.gens(), strict=True))
_X = _SYMBOLS["x"]
#: Five loops of β and γ_m, and four orders of D, give the slope through this power of x.
_ORDER = 5


def _polynomial(exact: Coefficient, nf: int) -> Any:
    total = _RING.constant(0)
    for symbols, factor in exact.exact(nf).items():
        total += fmpq(factor.numerator, factor.denominator) * prod(_SYMBOLS[name] for name in symbols)
    return total


def _series(coefficients: Sequence[Coefficient], nf: int, variable: Any) -> Any:
    """c_0 variable + c_1 variable² + …."""
    return sum(_polynomial(c, nf) * variable**n for n, c in enumerate(coefficients, 1))


def _cut(series: Any) -> Any:
    return series % _X ** (_ORDER + 1)


def _slope(nf: int) -> Any:
    """d ln(m̄² D)/d ln Q², in the MS-bar coupling."""
    corrections = _series(SCALAR, nf, _X)
    inverse = sum(_cut((-corrections) ** k) for k in range(_ORDER))
    beta = -_X * _series(BETA, nf, _X / 4)
    return _cut(beta * corrections.derivative("x") * inverse - 2 * _series(GAMMA, nf, _X / 4))


def _even_part(series: Any) -> Any:
    """The terms that hold ζ4 or ζ6."""
    return series - series.subs({"z4": 0, "z6": 0})


@check("constants/no-pi", "(38), (42)", grid(nf=FLAVOURS))
def no_even_zeta_in_the_scalar_slope(point: Keywords) -> Finding:
    """Through X⁵, d ln(m̄² D_S)/d ln Q² has no ζ4 or ζ6. Here α_s/π = X + e X⁵, and 3β_0 e is the ζ4 term of β_4."""
    nf = point["nf"]
    beta0 = _polynomial(BETA[0], nf) / 4
    beta4 = _polynomial(BETA[4], nf) / 4**5
    e = _even_part(beta4) / (3 * beta0)
    slope = _cut(_slope(nf).compose(_X + e * _X**5, *_RING.gens()[1:]))
    left = _even_part(slope)
    return holds(left == 0, str(left), "0")
