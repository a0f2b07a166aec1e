"""Functions of rundec and eko. Each is asked about in our default conventions; the product must find its own."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

_Z_MASS, _MASSES = 91.1876, (1.5, 4.75, 172.5)
_JUST_BELOW, _JUST_ABOVE = "4.749999999999", "4.750000000001"


class Peer(NamedTuple):
    name: str
    function: Callable[..., float]
    quantity: str
    ranges: dict[str, Any]
    fixed: dict[str, Any]


def _step(name: str, loops: int, alpha_s: float) -> float:
    import rundec

    function, mass = getattr(rundec.CRunDec(), name), _MASSES[1]
    return function(*[1.0] * ("Mq" in name), alpha_s, mass, mass, 4, loops)


def _steps() -> Iterator[Peer]:
    for what, kind, upward, loops in [
        *(
            (what, kind, up, 5)
            for what in ("As", "Mq")
            for kind in ("SI", "OS", "MS")
            for up in (False, True)
        ),
        ("Mq", "MS", True, 4),
    ]:
        name = f"Dec{what}{'Up' if upward else 'Down'}{kind}"
        start, end = (_JUST_BELOW, _JUST_ABOVE) if upward else (_JUST_ABOVE, _JUST_BELOW)
        fixed = {
            "Q_from": start,
            "Q": end,
            "nf": "global",
            "loops": loops,
            "masses": _MASSES,
            "matching": "continuous",
        }
        yield Peer(
            f"{name} at μ = m, {loops} loops",
            partial(_step, name, loops),
            "alpha-s" if what == "As" else "running-mass",
            {"alpha_s": "0.1:0.4"},
            fixed | ({"mass": 1} if what == "Mq" else {}),
        )


def of_rundec() -> Iterator[Peer]:
    import rundec

    code, scales = rundec.CRunDec(), {"Q": "1:10000"}
    for loops in (2, 5):
        scheme = {"nf": 5, "loops": loops}
        start = {"alpha_s": 0.118, "Q_from": _Z_MASS, **scheme}

        def exact(Q: float, loops: int = loops) -> float:
            return code.AlphasExact(0.118, _Z_MASS, Q, 5, loops)

        functions: dict[str, Callable[..., float]] = {
            "AlphasExact": exact,
            "AlphasLam": lambda Q, n=loops: code.AlphasLam(0.21, Q, 5, n),
            "AsmMSrunexact": lambda Q, n=loops: code.AsmMSrunexact(2.86, 0.118, _Z_MASS, Q, 5, n).mMSexact,
            "mMS2mMS": lambda Q, n=loops: code.mMS2mMS(2.86, 0.118, exact(Q, n), 5, n),
        }
        for name, function in functions.items():
            fixed = {"Lambda": 0.21, **scheme} if name == "AlphasLam" else start
            quantity, mass = ("running-mass", {"mass": 2.86}) if "MS" in name else ("alpha-s", {})
            yield Peer(f"{name}, {loops} loops", function, quantity, scales, fixed | mass)
    yield from _steps()


def _eko_coupling(method: str, masses: str, loops: int) -> Callable[..., float]:
    from math import pi

    from eko.couplings import Couplings
    from eko.quantities.couplings import CouplingEvolutionMethod, CouplingsInfo
    from eko.quantities.heavy_quarks import QuarkMassScheme

    start = CouplingsInfo(alphas=0.118, alphaem=0.0075, ref=(_Z_MASS, 5))
    squares = [mass**2 for mass in _MASSES]
    code = Couplings(
        start, (loops, 0), CouplingEvolutionMethod(method), squares, QuarkMassScheme[masses], [1.0] * 3
    )
    return lambda Q: 4 * pi * float(code.a_s(Q * Q))


def of_eko() -> Iterator[Peer]:
    cases = [(method, "POLE", loops) for method in ("exact", "expanded") for loops in (2, 3, 4)]
    for method, masses, loops in [*cases, ("exact", "MSBAR", 3), ("exact", "MSBAR", 4)]:
        fixed = {"loops": loops, "masses": _MASSES, "matching": "continuous"}
        name = f"Couplings.a_s, {method}, {masses}, {loops} loops"
        yield Peer(name, _eko_coupling(method, masses, loops), "alpha-s", {"Q": "1.25:10000"}, fixed)
