"""Seeded random requests. Each number is drawn log-uniformly, from its usual range or up to its stated limit."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt import InputError, PrecisionError
from precision_fapt.numerics.exact import MAX_EXPONENT, MAX_L, MAX_POWER, rational, spell
from precision_fapt.physics.analytic.derivative import MAX_DERIVATIVE
from precision_fapt.quantities.options.parameters import MAX_LOG, OPTIONS, flag, written
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import QUANTITIES

MOST_DIGITS = 60

#: The share of the numbers that are drawn from their whole range, and not from the usual one.
_WIDE = 0.4
#: The share of those that take any decimal exponent, where the limits allow that.
_ANY_EXPONENT = 0.15
#: The chance of an option to be given, where it need not be.
_OPTIONAL = 0.3
#: These decide the most, and are given more often.
_CENTRAL = ("L", "nu", "loops", "model")
#: A request takes one option of each of these groups at most.
_ALTERNATIVES = (("L", "Q2", "Q", "s"), ("Lambda", "lambda3", "alpha_s_mz", "alpha_s"), ("Q2_from", "Q_from"))
#: A caller's functions are slow, and so have a smaller chance.
_OWN_FUNCTION = 0.03
#: So have a caller's coefficients of the β function, which go with few other options.
_OWN_BETA = 0.15

Draw = Callable[[Random], Any]


class Drawn(NamedTuple):
    """One request."""

    quantity: str
    inputs: dict[str, Any]
    dps: int

    def __str__(self) -> str:
        options = (f"{flag(name)} '{value}'" for name, value in self.inputs.items())
        return f"fapt eval {self.quantity} {' '.join(options)} --dps {self.dps}"


@dataclass(frozen=True)
class OwnPower:
    """x^ν as a caller's function. The same power, given by its options, has a proof."""

    nu: str

    def __call__(self, x: Any) -> Any:
        return x ** mp.mpf(rational(self.nu))


@dataclass(frozen=True)
class OwnTerm:
    """t^γ e^(-t/c) as a caller's model. The same term, given as a mixture, has a proof."""

    gamma: str
    c: str

    def __call__(self, t: Any) -> Any:
        return t ** mp.mpf(rational(self.gamma)) * mp.exp(-t / mp.mpf(rational(self.c)))


def _log_uniform(random: Random, lowest: float, highest: float) -> float:
    return math.exp(random.uniform(math.log(lowest), math.log(highest)))


def _whole(highest: int) -> Draw:
    """A whole number from 1 to ``highest``."""
    return lambda random: int(_log_uniform(random, 1, highest + 1))


def _positive(usual: tuple[float, float], lowest: float | None = None, highest: float | None = None) -> Draw:
    """A number of one to six digits. An end that has no limit of its own has that of the decimal exponent."""

    def draw(random: Random) -> str:
        if random.random() > _WIDE:
            return f"{_log_uniform(random, *usual):.{random.randint(1, 6)}g}"
        signs = [sign for sign, limit in ((-1, lowest), (1, highest)) if limit is None]
        if signs and random.random() < _ANY_EXPONENT:
            return f"{random.uniform(1, 9):.3f}e{random.choice(signs) * _whole(MAX_EXPONENT - 1)(random)}"
        ends = lowest or usual[0] * 1e-6, highest or usual[1] * 1e6
        return f"{_log_uniform(random, *ends):.{random.randint(1, 6)}g}"

    return draw


def _signed(size: Draw, negative: float = 0.4) -> Draw:
    """A draw of this size, with a minus sign at the chance ``negative``."""
    return lambda random: ("-" if random.random() < negative else "") + str(size(random))


def _either(*choices: Any) -> Draw:
    """One of these values or draws."""

    def draw(random: Random) -> Any:
        choice = random.choice(choices)
        return choice(random) if callable(choice) else choice

    return draw


def _beside(special: Draw) -> Draw:
    """A value at which something vanishes or is singular, or one that misses it by as little as 1e-80."""

    def draw(random: Random) -> str:
        miss = Fraction(random.choice((-1, 0, 0, 1)), 10 ** _whole(80)(random))
        return spell(rational(special(random)) + miss)

    return draw


def _list(item: Draw, count: Draw) -> Draw:
    """A draw of ``count`` items with commas between them."""
    return lambda random: ",".join(str(item(random)) for _ in range(count(random)))


def _complex(real: Draw, imag: Draw) -> Draw:
    return lambda random: f"{real(random)}{random.choice('+-')}{imag(random)}i"


_any_size = _positive((0.1, 10))
_coefficient = _either(*[_signed(_any_size)] * 3, _beside(_either(0, 1, -2)))
_any_power = _signed(_positive((0.1, 10), 1e-3, MAX_POWER), 0.3)
_power = _either(*[_any_power] * 3, _beside(_either(0, 1, 2, 3, -1, _signed(_whole(MAX_POWER - 1)))))
_gamma = _either(
    0, 1, _whole(MAX_POWER), _positive((0.1, 30), 1e-3, MAX_POWER), _beside(_either(-1, -0.5, 2))
)
_real_L = _either(*[_signed(_positive((0.1, 30), None, MAX_L))] * 5, _beside(_either(0, 0, 1, -1)))
_imag_L = _either(_positive((0.1, 3), None, math.pi), "3.1415926", _positive((1, 30), None, MAX_L))
_scale = _positive((0.3, 300))
_squared_scale = _positive((0.1, 1e5))
_coupling = _positive((0.05, 0.5), 1 / MAX_L, MAX_POWER)
_lambda = _positive((0.1, 0.5))


def _mixture(random: Random) -> str:
    """A mixture of one to three terms. The later ones may be so weak that they hide behind the first."""
    terms = []
    for k in range(random.randint(1, 3)):
        gamma = _gamma(random)
        c = _positive((0.05, 5))(random)
        order = max(mp.mpf(rational(gamma)) + 1, 1e-90)
        log10_area = (mp.loggamma(order) + order * mp.log(rational(c))) / mp.log(10)
        share = _whole(MOST_DIGITS)(random) if k else 0
        weight = f"{_signed(_whole(9), 0.2)(random)}e{-int(log10_area) - share}"
        terms.append(f"{weight},{gamma},{c}")
    return "mixture:" + ";".join(terms)


def _model(random: Random) -> Any:
    if random.random() < _OWN_FUNCTION:
        return OwnTerm(_positive((0.1, 5), 1e-3, 30)(random), _positive((0.1, 5), 1e-13, 1e8)(random))
    if random.random() < 0.6:
        return _mixture(random)
    return f"{random.choice(('higgs', 'vector'))}:{_positive((0.5, 5))(random)},{_coefficient(random)}"


def _series(random: Random) -> str:
    """Any numbers, or ones that grow as those of a model do, so that a fit exists."""
    count = _either(3, 4, _whole(8), _whole(MAX_POWER))(random)
    if random.random() < 0.4:
        return ",".join(_coefficient(random) for _ in range(count))
    c = mp.mpf(_positive((0.5, 5))(random))
    delta = _log_uniform(random, 0.05, 50) - 1
    terms = (c**n * mp.factorial(n) * (n + 1 + delta) / (1 + delta) for n in range(count))
    return ",".join(mp.nstr(term, random.randint(2, 12)) for term in terms)


def _masses(random: Random) -> str:
    """Three ascending quark masses, of which the last may be switched off."""
    masses = sorted((_positive((1, 200))(random) for _ in range(3)), key=rational)
    switched_on = random.choice((1, 2, 3, 3))
    return ",".join([*masses[:switched_on], *["inf"] * (3 - switched_on)])


def _beta(random: Random) -> str:
    """Coefficients near the MS-bar ones or of any size, or ones at or beside a multiple root."""
    if random.random() < 0.2:
        *first, last = random.choice(("1,1/4", "3/2,3/4,1/8", "2,3/2,1/2,1/16")).split(",")
        return ",".join([*first, _beside(_either(last))(random)])
    return _list(_either(*[_signed(_positive((0.2, 3), 1e-30, MAX_POWER), 0.1)] * 7, 0), _whole(4))(random)


def _any_choice(choices: tuple[str | int | bool, ...]) -> Draw:
    """One of the choices of an option, as a user would type it."""
    return _either(*(written(choice) if isinstance(choice, bool) else choice for choice in choices))


#: How each option is drawn. One with choices takes each as often, unless it has a line here.
DRAWS: dict[str, Draw] = {
    **{name: _any_choice(option.choices) for name, option in OPTIONS.items() if option.choices},
    "L": _either(*[_real_L] * 4, _complex(_real_L, _imag_L)),
    "Q2": _either(*[_squared_scale] * 4, _complex(_signed(_squared_scale), _squared_scale)),
    "Q": _scale,
    "s": _squared_scale,
    "t": _positive((0.1, 30)),
    "n": _either(_whole(5), _whole(MAX_POWER)),
    "ratio": lambda random: spell(1 + rational(_positive((0.01, 0.1))(random))),
    "mh": _positive((50, 500)),
    "alpha_s": _coupling,
    "Q2_from": _squared_scale,
    "Q_from": _scale,
    "mass": _positive((1, 200)),
    "mass_at": _scale,
    "nu": _power,
    "nu1": _power,
    "log": _whole(MAX_LOG),
    "derivative": _whole(MAX_DERIVATIVE),
    "f": lambda random: OwnPower(_power(random)) if random.random() < _OWN_FUNCTION / _OPTIONAL else None,
    "beta": lambda random: _beta(random) if random.random() < _OWN_BETA / _OPTIONAL else None,
    "Lambda": _lambda,
    "lambda3": _lambda,
    "alpha_s_mz": _positive((0.1, 0.13), 1 / MAX_L, MAX_POWER),
    "masses": _masses,
    "threshold_ratios": _list(_positive((0.5, 2)), _either(3)),
    "mhat": _positive((6, 10)),
    "model": _model,
    "d0": _coefficient,
    "d1": _coefficient,
    "order": _either(0, _whole(5), _whole(5), _whole(MAX_POWER)),
    "route": _either("borel", "borel", "paper"),
    "xi": _positive((0.5, 2), 1 / MAX_POWER, MAX_POWER),
    "d5": _coefficient,
    "weight": _list(_coefficient, _either(_whole(6), _whole(6), _whole(MAX_POWER + 1))),
    "series": _series,
}


def _is_accepted(quantity: str, inputs: dict[str, Any]) -> bool:
    """Whether these inputs go together. That their digits may be out of reach does not count against them."""
    try:
        request(quantity, inputs).formula()
    except InputError:
        return False
    except PrecisionError:
        pass
    return True


def _some_options(random: Random, names: tuple[str, ...]) -> list[str]:
    """A random selection of these options, with at most one of each group of alternatives."""
    groups = [[name for name in group if name in names] for group in _ALTERNATIVES]
    chosen = [
        random.choices(group, [3 if name in _CENTRAL else 1 for name in group])[0]
        for group in groups
        if group and random.random() < 0.6
    ]
    free = [name for name in names if not any(name in group for group in groups)]
    return chosen + [name for name in free if random.random() < (0.6 if name in _CENTRAL else _OPTIONAL)]


def draw(seed: int, index: int) -> Drawn:
    """The request of this index in the sweep of this seed.

    A quantity is drawn the more often, the more options it has. Its options are drawn until some go
    together, and then others are added where they fit.
    """
    random = Random(f"{seed}/{index}")
    (quantity,) = random.choices(list(QUANTITIES), [len(each.parameters) for each in QUANTITIES.values()])
    names = QUANTITIES[quantity].parameters
    with mp.workdps(15):
        inputs: dict[str, Any] = {}
        while not (inputs and _is_accepted(quantity, inputs)):
            inputs = {name: DRAWS[name](random) for name in _some_options(random, names)}
        for name in _some_options(random, names):
            more = {name: DRAWS[name](random)} | inputs
            if _is_accepted(quantity, more):
                inputs = more
    given = {name: inputs[name] for name in names if inputs.get(name) is not None}
    return Drawn(quantity, given, _whole(MOST_DIGITS)(random))
