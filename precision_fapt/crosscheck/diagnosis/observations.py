"""Facts about the errors of a table, which need no theory of the code that made it."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy
from mpmath import mp

from precision_fapt.crosscheck.diagnosis.doubles import Doubles, landau_point
from precision_fapt.crosscheck.grading.claims import Claim
from precision_fapt.crosscheck.grading.faults import QUARKS
from precision_fapt.crosscheck.grading.grades import Grading, spread
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.qcd.thresholds import threshold_logs

#: No more rows than these are looked at, and no fewer make a constant or a power law.
_MOST_ROWS = 400
_LEAST_ROWS = 3
#: What is left of a double after some arithmetic.
_DOUBLE = 1e-14
#: Beyond its rounding, a constant may vary by this share of itself. It must be this many times the rounding.
_CONSTANT = 1e-3
_CLEAR = 5
#: A step is measured from up to so many rows on each side, that are no closer to it than this in L.
_NEIGHBOURS = 3
_ON_THRESHOLD = 1e-4
#: With one row on a side, the error is taken to change by no more than this share for each unit of L.
_DRIFT = 0.3
#: A power law must span so many decades of the distance, gain so many digits in each, and scatter by no more.
_LEAST_DECADES = 1.9
_LEAST_SLOPE = 0.6
_SCATTER = 0.6


class Observation(NamedTuple):
    """One fact, as the JSON has it."""

    id: str
    text: str


class _Errors(NamedTuple):
    """The real rows of a table that have a value of ours other than zero."""

    claims: list[Claim]
    ours: Doubles
    #: theirs/ours - 1, and as much of it as rounding and a stated error allow.
    relative: Doubles
    room: Doubles
    #: The real L of each row, or NaN.
    L: Doubles


def _logarithm(claim: Claim) -> float:
    asked = claim.request
    scheme = asked.find(Scheme)
    point = asked.point
    if scheme is None or point is None or point.imag:
        return math.nan
    if not scheme.solution.value.has_lambda:
        # Only differences of L will be asked for.
        return math.log(getattr(point, "Q2", 1))
    with unrecorded(), working("flint", ROUGH) as ar:
        return float(point.L(ar, scheme))


def _errors(grading: Grading) -> _Errors | None:
    rows = [
        (claim, grade)
        for claim, grade in spread(list(grading.rows), _MOST_ROWS)
        if claim.value and not claim.value.imag and grade.error < 100 and not grade.ours.endswith("i")
    ]
    rows = [(claim, grade) for claim, grade in rows if 1e-200 < abs(float(grade.ours)) < 1e200]
    if len(rows) < _LEAST_ROWS:
        return None
    claims = [claim for claim, _ in rows]
    ours = numpy.array([float(grade.ours) for _, grade in rows])
    relative = numpy.array([10**grade.error * (1 if grade.too_large else -1) for _, grade in rows])
    allowed = numpy.array([float(mp.mpf(claim.rounding + (claim.error or 0))) for claim in claims])
    room = allowed / abs(ours) + _DOUBLE + 10.0**-grading.standard.dps
    return _Errors(claims, ours, relative, room, numpy.array([*map(_logarithm, claims)]))


def _constant(numbers: Doubles, room: Doubles) -> tuple[float, int] | None:
    """The one number that all are, if that is clearly not zero; and how many of its digits they agree on."""
    if len(numbers) < _LEAST_ROWS:
        return None
    mean = float(numpy.average(numbers, weights=(room / room.min()) ** -2))
    beyond = float(numpy.maximum(abs(numbers - mean) - 2 * room, 0).max())
    if beyond > _CONSTANT * abs(mean) or numpy.sort(room)[_LEAST_ROWS - 1] * _CLEAR > abs(mean):
        return None
    doubt = beyond + float(numpy.sort(room)[_LEAST_ROWS - 1])
    return mean, min(max(math.floor(math.log10(abs(mean) / doubt)), 1), 4)


def _scientific(number: float, digits: int) -> str:
    mantissa, exponent = f"{number:.{digits - 1}e}".split("e")
    return f"{mantissa}e{int(exponent)}" if int(exponent) else mantissa


def _thresholds(errors: _Errors) -> list[tuple[str, float]]:
    """The name and the L of each threshold, if all rows have the same ones."""
    schemes = {claim.setting.request.find(Scheme) for claim in errors.claims}
    scheme = schemes.pop()
    if schemes or scheme is None or scheme.nf or errors.claims[0].setting.question.moves_the_point:
        return []
    if scheme.solution.value.has_lambda:
        with unrecorded(), working("flint", ROUGH) as ar:
            places = [*map(float, threshold_logs(ar, scheme))]
    else:
        places = [2 * math.log(scale) for scale in scheme.thresholds]
    names = (
        f"the {quark} threshold at {float(Q):g} GeV"
        for quark, Q in zip(QUARKS, scheme.thresholds, strict=False)
    )
    return list(zip(names, places, strict=True))


def _offset(errors: _Errors) -> Iterator[str]:
    differences = errors.relative * errors.ours
    room = errors.room * abs(errors.ours)
    sides = {"in every row": numpy.full(len(room), True)}
    for name, place in _thresholds(errors):
        sides |= {
            f"below {name}": place - _ON_THRESHOLD > errors.L,
            f"above {name}": place + _ON_THRESHOLD < errors.L,
        }
    # The side with the most rows says the most.
    for where, rows in sorted(sides.items(), key=lambda side: -side[1].sum()):
        if found := _constant(differences[rows], room[rows]):
            yield f"theirs - ours is {_scientific(*found)} {where}"
            return


def _factor(errors: _Errors) -> Iterator[str]:
    if found := _constant(errors.relative, errors.room):
        excess, digits = found
        if abs(excess) < 0.01:
            yield f"theirs/ours is 1 {'+' if excess > 0 else '-'} {_scientific(abs(excess), digits)} in every row"
        elif found := _constant(1 + errors.relative, errors.room):
            yield f"theirs/ours is {found[0]:#.{found[1]}g} in every row".replace(". ", " ")


def _at_edge(distances: Doubles, errors: Doubles, room: Doubles) -> tuple[float, float]:
    """The error at distance zero, by a polynomial through the nearest rows; and how far that may be off."""
    nearest = numpy.unique(distances, return_index=True)[1][:_NEIGHBOURS]

    def weights(rows: Doubles) -> Doubles:
        x = distances[rows]
        return numpy.array([math.prod(other / (other - own) for other in x if other != own) for own in x])

    value = float(weights(nearest) @ errors[nearest])
    doubt = float(abs(weights(nearest)) @ room[nearest])
    if len(nearest) == 1:
        return value, doubt + abs(value) * _DRIFT * float(distances[nearest[0]])
    return value, doubt + abs(value - float(weights(nearest[:-1]) @ errors[nearest[:-1]]))


def _step(errors: _Errors) -> Iterator[str]:
    if len({claim.setting for claim in errors.claims}) > 1:
        return
    thresholds = _thresholds(errors)
    edges = [-math.inf, *(place for _, place in thresholds), math.inf]
    for k, (name, place) in enumerate(thresholds):
        below = (edges[k] + _ON_THRESHOLD < errors.L) & (place - _ON_THRESHOLD > errors.L)
        above = (place + _ON_THRESHOLD < errors.L) & (edges[k + 2] - _ON_THRESHOLD > errors.L)
        if not (below.any() and above.any()):
            continue
        (before, one), (after, other) = (
            _at_edge(abs(errors.L[rows] - place), errors.relative[rows], errors.room[rows])
            for rows in (below, above)
        )
        jump = after - before
        doubt = one + other
        if abs(jump) > _CLEAR * doubt:
            size = _scientific(jump, 2 if abs(jump) > 50 * doubt else 1)
            yield f"theirs/ours jumps by about {size} at {name}"


def _special_points(errors: _Errors) -> Iterator[tuple[str, Doubles]]:
    """The points at which closed forms cancel, each with the distances of the rows from it."""
    requests = [claim.setting.request for claim in errors.claims]
    scheme = requests[0].find(Scheme)
    if scheme and scheme.solution.value.has_lambda:
        yield "L = 0", abs(errors.L)
        if scheme.loops > 1:
            edge = landau_point(scheme.running(scheme.nf or 3))
            yield f"the Landau point L = {edge:.6g}", abs(errors.L - edge)
    powers = [asked.inputs.get("nu", Fraction(0)) for asked in requests]
    for whole in sorted({round(nu) for nu in powers})[:_MOST_ROWS] if len(set(powers)) > 1 else ():
        yield f"ν = {whole}", numpy.array([float(abs(nu - whole)) for nu in powers])


def _slope(x: Doubles, y: Doubles) -> float:
    """The median of the slopes between all points that are apart, after Theil and Sen."""
    run = x[:, None] - x
    return float(numpy.median((y[:, None] - y)[run > 0.2] / run[run > 0.2]))


def _cancellation(errors: _Errors) -> Iterator[str]:
    for name, distances in _special_points(errors):
        rows = (distances > 0) & (distances <= 1) & (abs(errors.relative) > 2 * errors.room)
        decades = -numpy.log10(distances[rows])
        if len(set(decades)) < _LEAST_ROWS or numpy.ptp(decades) < _LEAST_DECADES:
            continue
        digits = numpy.log10(abs(errors.relative[rows]))
        slope = _slope(decades, digits)
        misses = digits - slope * decades
        scatter = numpy.quantile(abs(misses - numpy.median(misses)), 0.7)
        if slope > _LEAST_SLOPE and scatter < _SCATTER:
            # The noise of rounding leaves the slope uncertain by a tenth or more.
            about = round(2 * slope) / 2
            unit = "digit" if about == 1 else "digits"
            yield f"the error grows as a power of the distance to {name}, by about {about:g} {unit} a decade"
            return


_MEASURES: dict[str, Callable[[_Errors], Iterator[str]]] = {
    "offset": _offset,
    "factor": _factor,
    "step": _step,
    "cancellation": _cancellation,
}


def observations(gradings: Sequence[Grading]) -> list[Observation]:
    """What the table shows as declared, which is the first grading, and after each of its causes.

    Each kind of fact is reported where it first holds.
    """
    found: list[Observation] = []
    for k, grading in enumerate(gradings):
        errors = _errors(grading) if grading.failures else None
        if errors is None:
            continue
        stage = {0: "As declared", 1: "After cause 1"}.get(k, f"After causes 1 to {k}")
        for id, measure in _MEASURES.items():
            if not any(seen.id == id for seen in found):
                found += [Observation(id, f"{stage}, {words}.") for words in measure(errors)]
    return found
