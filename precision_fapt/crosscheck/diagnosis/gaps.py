"""Between which rows a threshold may lie, if it has moved."""

from collections.abc import Sequence

import numpy

from precision_fapt.crosscheck.diagnosis.doubles import Doubles
from precision_fapt.crosscheck.diagnosis.residuals import Residuals

#: A threshold is looked for within this factor of its mass.
_FURTHEST = 12
#: With the wrong n_f, α_s strays by α_s/3π for each unit of ln Q. This is well below that at any threshold.
_LEAST_STRAY = 3e-3
#: Over so much of ln Q, the step at the threshold may cancel that.
_HIDDEN = 0.15
#: Two equal knots leave no gap but their rounding.
_BESIDE = 1.0001


def _marked(rows: Doubles, residual: Doubles) -> set[int]:
    """The gaps at the largest jump, kink and miss, which a moved threshold leaves. Gap k lies below row k."""
    jumps = numpy.diff(residual, prepend=residual[0])
    slopes = jumps / (numpy.diff(numpy.log(rows), prepend=0) + 1e-3)
    kinks = numpy.diff(slopes, append=slopes[-1])
    jump, peak, kink = (int(numpy.argmax(abs(x))) for x in (jumps, residual, kinks))
    return {jump, peak, peak + 1, kink, kink + 1}


def gaps(
    table: Residuals, residual: Doubles, hints: Sequence[float], scale: float
) -> list[tuple[float, float]]:
    """The gaps between rows, in GeV, to try for the threshold at ``scale``: its own, the hinted and the marked."""
    lowest = scale / _FURTHEST
    highest = scale * _FURTHEST
    rows = numpy.exp(table.places / 2)
    is_near = (lowest < rows) & (rows < highest)
    if not (table.has_scales and is_near.any()):
        return [(lowest, highest)]
    rows = rows[is_near]
    residual = residual[is_near]
    places = [x * side for x in (scale, *hints) if lowest < x < highest for side in (1 / _BESIDE, _BESIDE)]
    chosen = set(numpy.searchsorted(rows, places).tolist())
    ends = [lowest, *rows.tolist(), highest]
    if (abs(residual) > table.floor[is_near]).any():
        # The rows that it has passed would have strayed by no more than the residual does.
        reach = numpy.exp(_HIDDEN + abs(residual).max() / _LEAST_STRAY) if table.is_alpha_s else _FURTHEST
        chosen |= {
            k for k in _marked(rows, residual) if ends[k] < scale * reach and scale / reach < ends[k + 1]
        }
    found = [(ends[k], ends[k + 1]) for k in sorted(chosen)]
    return [(low / _BESIDE, high * _BESIDE) if high < _BESIDE * low else (low, high) for low, high in found]
