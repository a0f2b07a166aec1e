"""From checked inputs to the objects of the physics: the flavours, the point and the function."""

from collections.abc import Callable
from fractions import Fraction

from precision_fapt.analytic.functions import Function, OwnFunction, Power
from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.precision import height
from precision_fapt.observables.correlators import PAPER_LAMBDA3, PAPER_MHAT, higgs_width, vector_correlator
from precision_fapt.qcd.beta import Running
from precision_fapt.qcd.thresholds import (
    QUARK_MASSES,
    Flavours,
    Region,
    Thresholds,
    flavours_at,
    log_scale,
    region_at,
    regions,
    threshold_logs,
)
from precision_fapt.quantities.parameters import Inputs
from precision_fapt.resummation.expansion import Expansion
from precision_fapt.resummation.series import Series


def at_most_one(inputs: Inputs, *names: str) -> str | None:
    """Which of these alternatives was given."""
    given = [name for name in names if name in inputs]
    if len(given) > 1:
        raise InputError(f"give {given[0]} or {given[1]}, not both")
    return given[0] if given else None


def _as_in_paper(inputs: Inputs, name: str, values: dict[int, Fraction]) -> None:
    if name not in inputs:
        if inputs["loops"] not in values:
            raise InputError(f"give {name}: the paper has a value at one and two loops only")
        inputs[name] = values[inputs["loops"]]


def complete_thresholds(inputs: Inputs) -> None:
    """Fill in the masses, and Λ_3 unless α_s(m_Z²) sets the scale."""
    if not at_most_one(inputs, "lambda3", "alpha_s_mz"):
        _as_in_paper(inputs, "lambda3", PAPER_LAMBDA3)
    inputs.setdefault("masses", QUARK_MASSES)


def complete_point(inputs: Inputs) -> None:
    """Check how the point and its flavours are given, and fill in what follows from that."""
    point = at_most_one(inputs, "L", "Q2", "s")
    scale = at_most_one(inputs, "Lambda", "lambda3", "alpha_s_mz")
    if point is None:
        raise InputError("give L, or else Q2 or s with a Λ")
    if inputs["nf"] == "global":
        if scale == "Lambda":
            raise InputError("with thresholds the scale is lambda3, not lambda")
        if inputs.setdefault("norm", "alpha_s") == "a":
            raise InputError("a = β_f α_s jumps at each threshold; take the norm alpha_s or alpha_s/pi")
        complete_thresholds(inputs)
        return
    inputs.setdefault("norm", "a")
    if point == "L" and (unused := scale or at_most_one(inputs, "masses")):
        raise InputError(f"{unused} has no effect on L at a fixed n_f; give Q2 or s, or nf global")
    if point != "L" and scale is None:
        raise InputError(f"{point} needs a Λ: give lambda or lambda3")
    if scale == "alpha_s_mz" or (scale == "lambda3" and inputs["nf"] != 3):
        complete_thresholds(inputs)
    elif "masses" in inputs:
        raise InputError("masses have no effect here, as no threshold is crossed")


def complete_observable(inputs: Inputs) -> None:
    """The paper's defaults for the Higgs width, the Adler function and R."""
    complete_thresholds(inputs)
    if "mh" in inputs:
        _as_in_paper(inputs, "mhat", PAPER_MHAT)


def thresholds(inputs: Inputs) -> Thresholds:
    """The global scheme."""
    return Thresholds(inputs["loops"], inputs.get("lambda3"), inputs["masses"], inputs.get("alpha_s_mz"))


def flavours(inputs: Inputs) -> Flavours:
    """A fixed n_f or the global scheme."""
    return thresholds(inputs) if inputs["nf"] == "global" else Running(inputs["nf"], inputs["loops"])


def running(inputs: Inputs, what: str) -> Running:
    """The fixed n_f that ``what`` needs."""
    if inputs["nf"] == "global":
        raise InputError(f"{what} needs a fixed n_f: the global coupling is not analytic at the thresholds")
    return Running(inputs["nf"], inputs["loops"])


def physical_scale(inputs: Inputs) -> Fraction | None:
    """Q² or s, if the point was given so."""
    return inputs.get("Q2") or inputs.get("s")


def scale_ratio(inputs: Inputs) -> Fraction | None:
    """Q²/Λ², where it is an exact number."""
    Q2, own = physical_scale(inputs), inputs.get("lambda3") if inputs["nf"] in (3, "global") else None
    scale = inputs.get("Lambda", own)
    return Q2 / scale**2 if Q2 and scale else None


def logarithm(inputs: Inputs) -> Callable[[Arithmetic], Fraction]:
    """The real L, exactly or to the working precision."""
    L, Q2, ratio = inputs.get("L"), physical_scale(inputs), scale_ratio(inputs)
    if isinstance(L, Gaussian):
        raise InputError("L must be real; only the coupling takes a complex one")
    if Q2 is None:
        return lambda _: inputs["L"]
    if ratio is None:
        return lambda ar: log_scale(
            ar, thresholds(inputs), Q2, 3 if inputs["nf"] == "global" else inputs["nf"]
        )

    def from_ratio(ar: Arithmetic) -> Fraction:
        with ar.finer(max(-int(ar.mag(ar.real(ratio - 1 or 1))), 0) + 8) as fine:
            return fine.fraction(fine.log(fine.real(ratio)))

    return from_ratio


def at_one_loop_pole(inputs: Inputs) -> bool:
    """Whether L = 0 at one loop, where symmetry can make a value vanish."""
    return inputs["loops"] == 1 and "nf" in inputs and (inputs.get("L") == 0 or scale_ratio(inputs) == 1)


def region(ar: Arithmetic, inputs: Inputs, L: Fraction) -> Region:
    """The flavour region of the point, for a quantity that jumps at the thresholds."""
    scheme = flavours(inputs)
    if isinstance(scheme, Thresholds) and (Q2 := physical_scale(inputs)):
        return regions(ar, scheme)[flavours_at(scheme, Q2) - 3]
    with ar.finer(height(L)) as fine:
        if any(abs(L - edge) * 2 ** (fine.bits - 16) < 1 for edge in threshold_logs(fine, scheme)):
            raise PrecisionError("L is too close to a threshold to tell its side; give Q2 or s")
        nf = region_at(fine, scheme, L).running.nf
    return next(found for found in regions(ar, scheme) if found.running.nf == nf)


def power(inputs: Inputs) -> Power:
    """x^ν (1 + c_1 a)^ν1."""
    return Power(inputs["nu"], inputs["nu1"], inputs["norm"])


def function(inputs: Inputs) -> Function:
    """The caller's function, or else the power."""
    if "f" not in inputs:
        return power(inputs)
    if (inputs["nu"], inputs["nu1"]) != (1, 0):
        raise InputError("give f, or nu and nu1, not both")
    return OwnFunction(inputs["f"], inputs["norm"])


def expansion(quantity: str, inputs: Inputs) -> Expansion:
    """The series behind `sum`, `higgs-width`, `adler` or `r-ratio`."""
    model, known = inputs["model"], inputs.get("coefficients") == "known"
    if quantity == "sum":
        series = Series(inputs["space"], power(inputs), flavours(inputs), model, inputs["d0"], inputs["d1"])
        return Expansion(series, logarithm(inputs))
    if quantity == "higgs-width":
        return higgs_width(inputs["mh"], inputs["mhat"], model, thresholds(inputs), known)
    space, Q2 = ("euclidean", inputs["Q2"]) if quantity == "adler" else ("minkowski", inputs["s"])
    return vector_correlator(space, Q2, model, thresholds(inputs), known)
