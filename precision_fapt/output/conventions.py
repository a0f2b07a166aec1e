"""What the numbers of a table mean, in plain words. The words name options, whose values may vary by row."""

from collections.abc import Iterator, Sequence

from precision_fapt.numerics.exact import spell
from precision_fapt.physics.observables.active import Active
from precision_fapt.physics.observables.correlator import Renormalised
from precision_fapt.physics.observables.higgs import FERMI_CONSTANT
from precision_fapt.physics.qcd.adler_coefficients import KnownMoments
from precision_fapt.physics.qcd.decoupling import Matching
from precision_fapt.physics.qcd.masses import Mass
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Z_MASS, Lambda, Scheme
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.request import Request
from precision_fapt.quantities.table import QUANTITIES


def _meaning(asked: Request, name: str) -> str:
    """The words for the choice that an option has."""
    option = OPTIONS[name]
    return option.meanings[asked.inputs.get(name, option.default)]


def _first(asked: Request, *names: str) -> str:
    return next(name for name in names if name in asked.inputs)


def _anchor(scheme: Scheme, asked: Request) -> str:
    assert scheme.anchor is not None
    flavours = f"{scheme.anchor.nf} flavours"
    if isinstance(scheme.anchor, Lambda):
        what = f"{_first(asked, 'lambda3', 'Lambda')} is Λ"
    elif "alpha_s_mz" in asked.inputs:
        what = f"alpha_s_mz is α_s({spell(Z_MASS)} GeV)"
    else:
        what = f"alpha_s is α_s at {_first(asked, 'Q_from', 'Q2_from', 'Q', 'Q2')}"
        flavours = flavours if scheme.nf else "the flavours that are active there"
    is_carried = scheme.nf not in (None, scheme.anchor.nf)
    return f"{what} for {flavours}" + (
        f", carried through the thresholds to n_f = {scheme.nf}" if is_carried else ""
    )


def _scheme(scheme: Scheme, asked: Request) -> Iterator[str]:
    if "norm" in asked.inputs:
        scale = "MS-bar Λ" if scheme.nf else "MS-bar Λ of three flavours"
        logarithm = (
            f"; L = ln(Q²/Λ²) or ln(s/Λ²), with the {scale}" if scheme.solution.value.has_lambda else ""
        )
        yield f"{_meaning(asked, 'norm')}, β_f = b0/4π{logarithm}"
    flavours = f"n_f = {scheme.nf} at every scale" if scheme.nf else "n_f follows the scale"
    yield f"{flavours}; {scheme.solution.value.words}"
    if scheme.anchor is not None:
        yield _anchor(scheme, asked)
        if scheme.nf != scheme.anchor.nf and scheme.masses:
            where = (
                "the masses" if scheme.thresholds == scheme.masses else "threshold_ratios times the masses"
            )
            yield f"the thresholds are at {where} (GeV); {scheme.matching.value.words}"
            if "downward" in asked.inputs and scheme.matching is not Matching.continuous:
                yield f"a step down is {_meaning(asked, 'downward')}"


def _coefficients(asked: Request) -> Iterator[str]:
    inputs, expansion = asked.inputs, asked.find(Expansion)
    kind = "scalar" if asked.quantity == "higgs-width" else "non-singlet vector"
    if expansion and "d1" in inputs and asked.quantity != "sum":
        yield "the series is 1 + d1 Σ d̃_n (α_s/π)^n"
    if expansion and isinstance(known := expansion.moments, KnownMoments):
        yield f"the d̃_n are the calculated {kind} ones of {known.nf} flavours, at every scale"
    elif expansion and isinstance(expansion.moments, Active):
        yield f"the d̃_n are the calculated {kind} ones of the flavours that are active at each scale"
    elif expansion and not expansion.own and expansion.alternatives() and "coefficient_nf" in inputs:
        yield f"the d̃_n are those of the paper's model for {inputs['coefficient_nf']} flavours, at every scale"


def _correlator(adler: Renormalised, asked: Request) -> Iterator[str]:
    correlator = adler.correlator
    series = "1 + d1 Σ d̃_n (α_s/π)^n, with your series" if correlator.own else "the calculated one"
    if asked.quantity == "tau-moment":
        yield adler.running.words
        estimate = "; d5 is an estimate" if correlator.estimates else ""
        yield f"the Adler function is {series}{estimate}; weight holds w(x), x = s/s0, in ascending powers"
        if asked.inputs["scheme"] == "fapt":
            yield "fapt has 𝒜 on the circle; it differs from cipt unless the weight is constant"
    elif correlator.channel == "scalar":
        yield f"scalar: R_S/m̄²(s); the Adler function is m̄²(Q²) times {series}"
    else:
        yield f"vector: {'R' if correlator.own else 'the non-singlet R(e⁺e⁻)'} = 1 + …; the Adler function is {series}"


def _width(expansion: Expansion, asked: Request) -> Iterator[str]:
    nf = expansion.scheme.nf or 5
    factor = f"the mass factor is that of {nf} flavours at every scale"
    if isinstance(expansion.moments, Active):
        model = "" if "order" in asked.inputs else f"; in the model's sum {factor}"
        factor, nf = f"the mass runs and steps through the thresholds{model}", expansion.moments.mass_nf or nf
    yield f"G_F = {spell(FERMI_CONSTANT)} GeV⁻²; {factor}"
    if "mass" in asked.given:
        yield f"mass is m̄ of {nf} flavours at {_first(asked, 'mass_at', 'Q_from', 'Q2_from')}"
    else:
        yield (
            f"mhat is the invariant mass m̂ of {nf} flavours. "
            "For a physical width give --mass 4.18 --alpha-s-mz 0.118 --loops 4"
        )


def _words(asked: Request) -> Iterator[str]:
    if scheme := asked.find(Scheme):
        yield from _scheme(scheme, asked)
    elif running := asked.find(Running):
        yield running.words
    if asked.find(Mass):
        scale = _first(asked, "mass_at", "Q_from", "Q2_from")
        yield f"mass is m̄ at {scale}; its running is {_meaning(asked, 'mass_solution')}"
    yield from _coefficients(asked)
    if adler := asked.find(Renormalised):
        yield from _correlator(adler, asked)
    if asked.quantity == "higgs-width":
        yield from _width(asked.get(Expansion), asked)
    if asked.quantity == "coupling" and "L" not in asked.given:
        caution = "" if asked.inputs["norm"] == "alpha_s" else "This is not α_s itself. "
        yield f"{caution}For α_s as the PDG means it, use fapt eval alpha-s"
    for name, value in asked.inputs.items():
        if OPTIONS[name].heading and value != OPTIONS[name].default:
            yield OPTIONS[name].heading


def assumed(requests: Sequence[Request]) -> list[str]:
    """The inputs that some of the requests filled in."""
    return [name for name in OPTIONS if any(name in asked.assumed for asked in requests)]


def definition(quantity: str, requests: Sequence[Request]) -> str:
    """The first line of a heading."""
    words = QUANTITIES[quantity].definition
    if "f" in requests[0].given:
        words = words.partition("x^ν")[0] + "your function of x"
    elif any("log" in asked.given for asked in requests):
        words = words.replace("^ν1", "^ν1 (ln x)^log")
    return f"{quantity}: {words}"


def conventions(requests: Sequence[Request]) -> list[str]:
    """The definition, the scheme of each kind of row, and which of the inputs were assumed."""
    words = dict.fromkeys(line for asked in requests for line in _words(asked))
    last = [f"assumed, as they were not given: {', '.join(names)}"] if (names := assumed(requests)) else []
    return [definition(requests[0].quantity, requests), *words, *last]
