"""Requests that are probably not what was meant. A warning names the option that settles it, and changes no value."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.numerics.exact import quoted
from precision_fapt.physics.observables.higgs import Born
from precision_fapt.physics.qcd.points import Scale
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.options.parameters import OPTIONS, flag, written
from precision_fapt.quantities.request import Request

#: A mass from here on is a way to switch a threshold off, in any unit.
_SWITCHED_OFF = 10**5
#: The paper's Higgs masses end here, so little above the top that the flavours hardly matter.
_PAPERS_LAST_MH = 180
#: Two scales count as one if they differ by 1%, and so their squares by this.
_SAME_SQUARED_SCALE = Fraction(1, 50)


class Doubt(NamedTuple):
    """A warning, with the id that it has in JSON."""

    id: str
    text: str


def _implausible_sizes(asked: Request) -> Iterator[Doubt]:
    """Numbers that look like another unit, or another quantity."""
    for name, value in asked.given.items():
        option = OPTIONS[name]
        if option.plausible is None:
            continue
        if name == "masses" and value[0] < _SWITCHED_OFF:
            value = value[0]
        lowest, highest = option.plausible
        if not isinstance(value, Fraction) or lowest <= value <= highest:
            continue
        unit = ("", " GeV", " GeV²")[option.dimension]
        size = "small" if value < lowest else "large"
        text = f"{flag(name)} has {quoted(value)}{unit}, which is implausibly {size}"
        if option.if_too_small and size == "small":
            text += f": {option.if_too_small}"
        elif unit and size == "large":
            text += f"; if it is in{unit.replace('G', 'M')}, convert it"
        yield Doubt(f"implausible{flag(name)[1:].lower()}", text)


def _mass_at_reference_scale(asked: Request) -> Iterator[Doubt]:
    """A mass that was probably meant as m̄(m̄), but is taken where α_s is given."""
    if "mass_at" not in asked.assumed:
        return
    scale = asked.assumed["mass_at"]
    mass = asked.given["mass"]
    squared_scale = asked.given.get("Q2_from") or scale**2
    if abs(squared_scale / mass**2 - 1) > _SAME_SQUARED_SCALE:
        yield Doubt(
            "mass-at-reference-scale",
            f"--mass is taken at the scale of --alpha-s, {written(scale)} GeV; give --mass-at, which is "
            f"{written(mass)} for m̄(m̄)",
        )


def _papers_defaults(asked: Request) -> Iterator[Doubt]:
    """Defaults of the paper that few would want with today's α_s, or with a published series."""
    if asked.assumed.get("loops") == 1 and asked.given.keys() & {"alpha_s", "alpha_s_mz"}:
        yield Doubt("one-loop-default", "α_s runs at one loop, which is the paper's default; give --loops")
    if "series" in asked.given and "norm" in asked.assumed:
        yield Doubt(
            "series-norm",
            f"--series is taken in powers of {asked.assumed['norm']}, which is the paper's default; give "
            "--norm, which is alpha_s/pi for most published series",
        )


def _foreign_flavours(asked: Request) -> Iterator[Doubt]:
    """Coefficients of other flavours than are active, where the caller did not choose them."""
    is_chosen = "model" in asked.given or asked.given.get("coefficients") == "model"
    expansion = asked.find(Expansion)
    if "coefficient_nf" not in asked.assumed or (is_chosen and not (expansion and expansion.moments)):
        return
    nf = asked.assumed["coefficient_nf"]
    scheme = asked.get(Scheme)
    active = asked.get(Scale).flavours(scheme)
    if active == nf or (active < nf and scheme.nf is None):
        return
    if asked.find(Born) and scheme.nf is None:
        what = "coefficients and the mass factor"
        matters = asked.given["mh"] > _PAPERS_LAST_MH
    else:
        what = "coefficients"
        matters = asked.given.get("order") not in (0, 1)
    if matters:
        fixed = "" if scheme.nf else f", with or without --nf {active}"
        yield Doubt(
            "coefficient-flavours",
            f"the {what} are those of {nf} flavours, but {active} are active at this scale; "
            f"give --coefficients active and an --order up to 4{fixed}, or --coefficient-nf {nf} to keep them",
        )


def doubts(requests: Iterable[Request]) -> list[Doubt]:
    """The warnings that these requests draw, each once."""
    found: dict[str, Doubt] = {}
    for asked in requests:
        for kind in (_implausible_sizes, _mass_at_reference_scale, _papers_defaults, _foreign_flavours):
            for doubt in kind(asked):
                found.setdefault(doubt.id, doubt)
    return list(found.values())
