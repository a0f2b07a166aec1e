"""The constants that only buy speed. Any other sensible value gives the same digits.

Beside each stands its effect: the time without it over the time with it, in one run, on the work that is named.
A constant that buys less than a tenth is not worth having.
"""

import math

#: Up to this precision mpmath's vectors may count in a fixed unit. That buys 1.9× on a two-loop scan at 50 digits.
#: The limit itself buys 1.14× at 400 digits, and 1.8× at 800.
MOST_ABSOLUTE_BITS = 1024

#: The ellipses round a panel for which a Gauss rule is kept. A wider one takes fewer nodes: 1.11× on the global 𝒜.
ELLIPSES = (8, 4, 3.3)

#: Precisions share the constants of a β function in steps of so many bits: 1.10× on a scan of α_s with flint.
SHARED_BETA_BITS = 128

#: The terms of the series that ends the pole sum, for each bit. More terms mean fewer poles, but cost as their square.
#: Against 0.42 this buys 1.2× on 𝒜_ν from two loops on.
REST_TERMS_PER_BIT = 0.3
#: For a power at one loop the terms cost only as their number. Against 0.3 this buys 1.25× to 1.9×.
REST_TERMS_PER_BIT_AT_ONE_LOOP = 0.52


def most_rest_terms(bits: int) -> float:
    """A limit on those terms, which buys 1.15× at 800 digits."""
    return max(12 * math.sqrt(bits), bits / 5)


#: Beyond this many poles for each bit, the dispersion integral is the quicker way to 𝒜: 1.6× on a fast-growing series.
MOST_POLES_PER_BIT = 2
#: The same limit for a proof: 30× on the sum of the model mixture:1,1,300.
MOST_PROVED_POLES_PER_BIT = 8

#: The bits that each power of ln x is expected to cancel. That spares a second attempt: 1.9× with ln^8.
LOSS_PER_LOGARITHM = 4
#: The same for Δ in a convergence table: 1.13× on tables of the observables.
LOSS_IN_DELTA = 16
#: That loss grows with each order. In the Euclidean space each power also cancels against the peak of its ρ.
LOSS_PER_ORDER = {"euclidean": 1.6, "minkowski": 0.4}

#: A dense scan is interpolated where a cell serves this many points for each of its nodes: 6.5× on such a scan.
POINTS_PER_NODE = 1.5
#: To find those cells, points are counted on stretches of L this long.
STRETCH = 4
