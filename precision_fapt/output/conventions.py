"""The heading of a table: what its numbers mean, in plain words. They name options, whose values may vary by row."""

from collections.abc import Iterator, Sequence

from precision_fapt.numerics.exact import spell
from precision_fapt.physics.observables.fixed_order import FixedOrder
from precision_fapt.physics.qcd.decoupling import Matching
from precision_fapt.physics.qcd.masses import Mass
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Z_MASS, Lambda, Scheme
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.options.schemes import scale_of_mass
from precision_fapt.quantities.request import Request
from precision_fapt.quantities.table import QUANTITIES


def _meaning(asked: Request, name: str) -> str:
    """The words for the choice that an option has."""
    option = OPTIONS[name]
    return option.meanings[asked.inputs.get(name, option.default)]


def _first_input(asked: Request, *names: str) -> str:
    """The first of these names that is among the inputs."""
    return next(name for name in names if name in asked.inputs)


def _anchor_line(scheme: Scheme, asked: Request) -> str:
    """Which option fixes the size of the coupling, and for which flavours."""
    assert scheme.anchor is not None
    flavours = f"{scheme.anchor.nf} flavours"
    if isinstance(scheme.anchor, Lambda):
        what = f"{_first_input(asked, 'lambda3', 'Lambda')} is Λ"
    elif "alpha_s_mz" in asked.inputs:
        what = f"alpha_s_mz is α_s({spell(Z_MASS)} GeV)"
    else:
        what = f"alpha_s is α_s at {_first_input(asked, 'Q_from', 'Q2_from', 'Q', 'Q2')}"
        if scheme.nf is None:
            flavours = "the flavours that are active there"
    if scheme.nf in (None, scheme.anchor.nf):
        return f"{what} for {flavours}"
    return f"{what} for {flavours}, carried through the thresholds to n_f = {scheme.nf}"


def _variable_line(scheme: Scheme, asked: Request) -> str:
    """What x and L are."""
    variable = f"{_meaning(asked, 'norm')}, β_f = b0/4π"
    if not scheme.solution.value.has_lambda:
        return variable
    if scheme.beta:
        return f"{variable}; L = ln(Q²/Λ²) or ln(s/Λ²)"
    scale = "MS-bar Λ" if scheme.nf else "MS-bar Λ of three flavours"
    return f"{variable}; L = ln(Q²/Λ²) or ln(s/Λ²), with the {scale}"


def _scheme_lines(scheme: Scheme, asked: Request) -> Iterator[str]:
    if "norm" in asked.inputs:
        yield _variable_line(scheme, asked)
    flavours = f"n_f = {scheme.nf} at every scale" if scheme.nf else "n_f follows the scale"
    yield f"{flavours}; {scheme.solution.value.words}"
    if scheme.anchor is None:
        return
    yield _anchor_line(scheme, asked)
    if scheme.nf != scheme.anchor.nf and scheme.masses:
        where = "the masses" if scheme.thresholds == scheme.masses else "threshold_ratios times the masses"
        yield f"the thresholds are at {where} (GeV); {scheme.matching.value.words}"
        if "downward" in asked.inputs and scheme.matching is not Matching.continuous:
            yield f"a step down is {_meaning(asked, 'downward')}"


def _lines(asked: Request) -> Iterator[str]:
    """The conventions of one request: of its coupling, its mass, its quantity, and single options."""
    inputs = asked.inputs
    if scheme := asked.find(Scheme):
        yield from _scheme_lines(scheme, asked)
    elif running := asked.find(Running):
        yield running.words
    if asked.find(Mass):
        yield f"mass is m̄ at {scale_of_mass(inputs)}; its running is {_meaning(asked, 'mass_solution')}"
    if asked.record.heading:
        yield from asked.record.heading(inputs, *asked.arguments)
    for name, value in inputs.items():
        if OPTIONS[name].heading and value != OPTIONS[name].default:
            yield OPTIONS[name].heading


def assumed(requests: Sequence[Request]) -> list[str]:
    """The names of the inputs that some of the requests assumed."""
    return [name for name in OPTIONS if any(name in asked.assumed for asked in requests)]


def definition(quantity: str, requests: Sequence[Request]) -> str:
    """The first line of a heading: the definition of the quantity, with the function f that was asked for."""
    words = QUANTITIES[quantity].definition
    if any(asked.find(FixedOrder) for asked in requests):
        words = words.rpartition(", in ")[0] + ", in FOPT or FAPT as scheme says"
    elif "f" in requests[0].given:
        words = words.partition("x^ν")[0] + "your function of x"
    elif any("log" in asked.given for asked in requests):
        words = words.replace("^ν1", "^ν1 (ln x)^log")
    return f"{quantity}: {words}"


def conventions(requests: Sequence[Request]) -> list[str]:
    """The lines of a heading: the definition, the conventions of each kind of row, and which inputs were assumed."""
    lines = [definition(requests[0].quantity, requests)]
    lines += dict.fromkeys(line for asked in requests for line in _lines(asked))
    if names := assumed(requests):
        lines.append(f"assumed, as they were not given: {', '.join(names)}")
    return lines
