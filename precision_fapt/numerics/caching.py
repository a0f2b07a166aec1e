"""Results that are kept for each engine and precision, so that neighbouring points share their constants and panels.

Only pure functions are cached, so no digit depends on what was computed before.
"""

from collections.abc import Callable
from functools import lru_cache, partial, wraps
from typing import Concatenate, ParamSpec, TypeVar

from precision_fapt.numerics.arithmetic import Arithmetic

P = ParamSpec("P")
T = TypeVar("T")

#: The results that one function keeps at one precision.
_MOST_ENTRIES = 512
_FEWEST_ENTRIES = 64
#: Entries times bits², at the most. The largest entry is a panel of nodes, whose size grows as the square of the bits.
_ROOM = 2**25


def cached(
    function: Callable[Concatenate[Arithmetic, P], T], most: int = _MOST_ENTRIES
) -> Callable[Concatenate[Arithmetic, P], T]:
    """Remember the results of a pure function for each engine and precision."""

    @wraps(function)
    def lookup(ar: Arithmetic, /, *args: P.args, **kwargs: P.kwargs) -> T:
        if function not in ar.caches:
            entries = min(max(_ROOM // ar.bits**2, _FEWEST_ENTRIES), most)
            ar.caches[function] = lru_cache(entries)(partial(function, ar))
        return ar.caches[function](*args, **kwargs)

    return lookup


def cached_briefly(
    function: Callable[Concatenate[Arithmetic, P], T],
) -> Callable[Concatenate[Arithmetic, P], T]:
    """Like `cached`, for large results that are wanted again at the same point, and never further along a scan."""
    return cached(function, _FEWEST_ENTRIES)
