"""rundec, the Python package of CRunDec 3.1."""

import math
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from functools import cache, partial
from itertools import product
from typing import Any

from mpmath import findroot, zeta

from precision_fapt import alpha_s, running_mass

from .model import Z_MASS, Code, Evaluate, Finding, Function, require
from .survey import namespace

_SETUP = """import rundec

rd = rundec.CRunDec()"""
_START = {"alpha_s": "0.118", "Q_from": Z_MASS}
_SCALES = ("Q", "1.5:10000")
_RUNNING = [{"loops": loops, "nf": nf} for loops, nf in ((1, 5), (2, 5), (3, 4), (4, 6), (5, 5))]
#: Masses that put the threshold above n_f light flavours at 4.75 GeV, and the others far from it.
_MASSES = {3: "4.75,100,200", 4: "1.5,4.75,200", 5: "1.4,1.5,4.75"}


@cache
def _alpha_s(Q: float, loops: int, nf: int) -> float:
    return float(alpha_s(Q, loops=loops, nf=nf, dps=20, engine="flint", alpha_s="0.118", Q_from=Z_MASS))


@cache
def _mass(Q: float, loops: int, nf: int) -> float:
    return float(
        running_mass(
            Q=Q,
            mass="2.86",
            mass_at=Z_MASS,
            loops=loops,
            nf=nf,
            engine="flint",
            alpha_s="0.118",
            Q_from=Z_MASS,
        )
    )


def _without_overshoot(
    ours: Callable[..., float], ends: Callable[..., list[float]]
) -> Callable[[Evaluate], Evaluate]:
    """Short of the ``ends`` that a first step can have, the function may give the value at one of them."""

    def undone(theirs: Evaluate) -> Evaluate:
        def evaluate(arguments: Mapping[str, Any]) -> float:
            Q, scheme, value = arguments["Q"], (arguments["loops"], arguments["nf"]), theirs(arguments)
            sign = math.copysign(1, Q - float(Z_MASS))
            beyond = [end for end in ends(sign, *scheme) if sign * (end - Q) > 0]
            reached = min([Q, *beyond], key=lambda scale: abs(ours(scale, *scheme) - value))
            return value * ours(Q, *scheme) / ours(reached, *scheme)

        return evaluate

    return undone


def _after_step_in_log(step: float, sign: float, *_: int) -> list[float]:
    return [float(Z_MASS) * math.exp(sign * step)]


@cache
def _after_step_in_coupling(sign: float, loops: int, nf: int) -> list[float]:
    """The error control may cut the step by a tenth, once or twice."""

    def end(step: float) -> float:
        guesses = (*_after_step_in_log(0.1, sign), *_after_step_in_log(0.15, sign))
        target = 0.118 - sign * math.pi * step
        return float(findroot(lambda Q: _alpha_s(float(Q), loops, nf) - target, guesses, tol=1e-22))

    return [end(0.001 * 0.9**cuts) for cuts in range(3)]


def _with_flavours_for_loops(theirs: Evaluate) -> Evaluate:
    def evaluate(arguments: Mapping[str, Any]) -> float:
        loops, nf, x = arguments["loops"], arguments["nf"], arguments["alpha_s"] / math.pi
        excess = (loops - nf) * x**3 * (2 * float(zeta(3)) / 27 - 1327 / 11664) if loops > 3 else 0
        return theirs(arguments) - excess

    return evaluate


_MASS_OVERSHOOTS = Finding(
    "`AsmMSrunexact` gives a wrong mass near the starting scale",
    "It integrates the mass over α_s/π, and takes its first step before it looks where the end is. That step is "
    "0.001, or a little less if the error control cuts it. If α_s/π changes by less, the function returns the "
    "mass at the end of the step. With five loops, five flavours and a start at m_Z, that is every scale from "
    "about 79 to 107 GeV, but for m_Z itself.",
    _without_overshoot(_mass, _after_step_in_coupling),
    ("AsmMSrunexact, the mass", {"Q": 92.0, "loops": 5, "nf": 5}),
)
_COUPLING_OVERSHOOTS = Finding(
    "`AsmMSrunexact` gives a wrong α_s within 1% of the starting scale",
    "Its first step of 0.01 in ln μ is taken in the same way, so a nearer scale gets the α_s at the end of that "
    "step.",
    _without_overshoot(_alpha_s, partial(_after_step_in_log, 1e-2)),
    ("AsmMSrunexact, α_s", {"Q": 91.2, "loops": 5, "nf": 5}),
)
_EXACT_OVERSHOOTS = Finding(
    "`AlphasExact` is slightly off within 0.01% of the starting scale",
    "It too takes its first step, of 0.0001 in ln μ, before it looks where the end is.",
    _without_overshoot(_alpha_s, partial(_after_step_in_log, 1e-4)),
    ("AlphasExact", {"Q": 91.188, "loops": 5, "nf": 5}),
)
_LOOPS_FOR_FLAVOURS = Finding(
    "`DecMqUpMS` is off at four and five loops, unless that is also the number of light flavours",
    "In `fmq6to5ms`, the part of the α_s³ term that grows with the flavours is multiplied by `nl`, the number of "
    "loops, where the other steps have `nlq`, the number of light flavours.",
    _with_flavours_for_loops,
    ("DecMqUpMS", {"alpha_s": 0.25, "loops": 4, "nf": 3, "ratio": "1"}),
)


def _running() -> Iterator[Function]:
    def start(**scheme: int) -> dict[str, Any]:
        return _START | scheme

    def with_mass(**scheme: int) -> dict[str, Any]:
        return {"mass": "2.86", "mass_at": Z_MASS} | _START | scheme

    def both(part: str, Q: float, loops: int, nf: int) -> str:
        return f"rd.AsmMSrunexact(2.86, 0.118, {Z_MASS}, {Q!r}, {nf}, {loops}).{part}"

    row = partial(Function, convention={}, varied=_SCALES, cases=_RUNNING)
    yield row(
        "AsmMSrunexact, the mass",
        partial(both, "mMSexact"),
        "running-mass",
        with_mass,
        findings=[_MASS_OVERSHOOTS],
    )
    yield row(
        "AsmMSrunexact, α_s", partial(both, "Asexact"), "alpha-s", start, findings=[_COUPLING_OVERSHOOTS]
    )
    yield row(
        "AlphasExact",
        lambda Q, loops, nf: f"rd.AlphasExact(0.118, {Z_MASS}, {Q!r}, {nf}, {loops})",
        "alpha-s",
        start,
        findings=[_EXACT_OVERSHOOTS],
    )
    yield row(
        "AlphasLam",
        lambda Q, loops, nf: f"rd.AlphasLam(0.21, {Q!r}, {nf}, {loops})",
        "alpha-s",
        lambda **scheme: {"Lambda": "0.21"} | scheme,
        convention={"solution": "expanded"},
    )
    yield row(
        "mMS2mMS",
        lambda Q, loops, nf: f"rd.mMS2mMS(2.86, 0.118, {_alpha_s(Q, loops, nf)!r}, {nf}, {loops})",
        "running-mass",
        with_mass,
        convention={"mass_solution": "expanded"},
    )


def _step_call(name: str, alpha_s: float, loops: int, nf: int, ratio: str) -> str:
    light_mass = "1.0, " if "Mq" in name else ""
    return f"rd.{name}({light_mass}{alpha_s!r}, 4.75, {4.75 * float(ratio)}, {nf}, {loops})"


def _step_options(name: str, loops: int, nf: int, ratio: str) -> dict[str, Any]:
    """A step alone is the running from just below the threshold to the threshold, or back."""
    above = Decimal("4.75") * Decimal(ratio)
    below = above - Decimal("1e-16")
    start, end = (below, above) if "Up" in name else (above, below)
    moved = {} if ratio == "1" else {"threshold_ratios": ",".join([ratio] * 3)}
    light_mass = {"mass": 1, "mass_at": str(start)} if "Mq" in name else {}
    return (
        {"Q_from": str(start), "Q": str(end), "nf": "global", "loops": loops, "masses": _MASSES[nf]}
        | moved
        | light_mass
    )


def _steps() -> Iterator[Function]:
    for what, kind, way in product(("As", "Mq"), ("SI", "OS", "MS"), ("Down", "Up")):
        name, ratios = f"Dec{what}{way}{kind}", ["1"] if kind == "MS" else ["0.5", "1", "2"]
        yield Function(
            name,
            partial(_step_call, name),
            "alpha-s" if what == "As" else "running-mass",
            partial(_step_options, name),
            {"matching": "pole" if kind == "OS" else "msbar"},
            ("alpha_s", "0.1,0.25,0.4"),
            [
                {"loops": n, "nf": nf, "ratio": ratio}
                for n, nf, ratio in product(range(1, 6), _MASSES, ratios)
            ],
            [_LOOPS_FOR_FLAVOURS] if name == "DecMqUpMS" else [],
        )


_STEPS = list(_steps())


def _praise(digits: Callable[..., int]) -> str:
    for Q, is_inside in ((76, False), (79, True), (107, True), (110, False)):
        theirs = namespace(_SETUP)["rd"].AsmMSrunexact(2.86, 0.118, float(Z_MASS), Q, 5, 5).mMSexact
        require(
            math.isclose(theirs, _mass(Q, 5, 5), rel_tol=1e-6) != is_inside,
            "AsmMSrunexact misses from 79 to 107",
        )
    right = [step.name for step in _STEPS if not step.findings]
    return (
        f"{len(right)} of its {len(_STEPS)} steps at a threshold agree with ours to {digits(*right)} digits at one "
        "to five loops, those for m(m) and for pole masses also at μ ≠ m. Our constants at μ = m are taken from "
        "CRunDec, so there this shows only that both use them alike; the logarithms at μ ≠ m we derive ourselves. "
        f"`AlphasLam` and `mMS2mMS` are right to {digits('AlphasLam', 'mMS2mMS')} digits. Away from the starting "
        f"scale, so are `AlphasExact` to {digits('AlphasExact')} and `AsmMSrunexact` to "
        f"{digits('AsmMSrunexact, the mass', 'AsmMSrunexact, α_s')}."
    )


RUNDEC = Code(
    "rundec",
    _SETUP,
    [*_running(), *_STEPS],
    _praise,
    "The running functions are searched from 1.5 to 10,000 GeV, at one to five loops with four to six flavours. "
    "`mMS2mMS` is given our exact α_s. The steps are taken for m = 4.75 GeV and α_s = 0.1, 0.25 and 0.4, at one "
    "to five loops, with three to five light flavours, and at μ = m/2, m and 2m. Those that end in `MS` take "
    "m(μ), which our options cannot state, and so are tried at μ = m only.",
)
