"""What the numbers of a table mean, in plain words. The words name options, whose values may vary by row."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from precision_fapt.qcd.masses import Mass, MassSolution
from precision_fapt.qcd.running import Running
from precision_fapt.qcd.scheme import AlphaS, Scheme
from precision_fapt.quantities.request import Request, request
from precision_fapt.quantities.table import QUANTITIES
from precision_fapt.resummation.expansion import Expansion

#: The options whose values change the words.
_TELLING = ("nf", "norm", "matching", "solution", "mass_solution", "through_thresholds", "Q_from", "Q2_from")
_NORMS = {"a": "x = a = β_f α_s", "alpha_s": "x = α_s, a = β_f α_s", "alpha_s/pi": "x = α_s/π, a = β_f α_s"}


def _anchor(scheme: Scheme, inputs: Mapping[str, Any]) -> str:
    assert scheme.anchor is not None
    nf = scheme.anchor.nf
    if isinstance(scheme.anchor, AlphaS):
        scale = next((name for name in ("Q_from", "Q2_from", "Q", "Q2") if name in inputs), "")
        given = "alpha_s_mz is α_s(m_Z)" if "alpha_s_mz" in inputs else f"alpha_s is α_s at {scale}"
    else:
        given = "lambda3 is Λ" if "lambda3" in inputs else "Lambda is Λ"
    carried = f", carried through the thresholds to n_f = {scheme.nf}" * (scheme.nf not in (None, nf))
    return f"{given} for {nf} flavours{carried}"


def _scheme(scheme: Scheme, inputs: Mapping[str, Any]) -> Iterator[str]:
    flavours = "n_f follows the scale" if scheme.nf is None else f"n_f = {scheme.nf} at every scale"
    yield f"{flavours}; {scheme.solution.value.words}"
    if scheme.anchor is not None:
        yield _anchor(scheme, inputs)
        if scheme.nf != scheme.anchor.nf and scheme.masses:
            yield scheme.matching.value.words


def _words(found: Request) -> Iterator[str]:
    inputs = found.inputs
    if "norm" in inputs:
        scale = "MS-bar Λ of three flavours" if inputs["nf"] == "global" else "MS-bar Λ"
        yield f"{_NORMS[inputs['norm']]}, β_f = b0/4π; L = ln(Q²/Λ²) with the {scale}"
    for argument in found.arguments:
        if isinstance(argument, Expansion | Scheme):
            yield from _scheme(argument if isinstance(argument, Scheme) else argument.scheme, inputs)
        elif isinstance(argument, Running):
            yield argument.words
        elif isinstance(argument, Mass):
            scale = next(name for name in ("mass_at", "Q_from", "Q2_from") if name in inputs)
            how = (
                "solved exactly"
                if argument.solution is MassSolution.exact
                else "a series cut after loops terms"
            )
            yield f"mass is m̄ at {scale}; its running is {how}"
    if found.quantity == "higgs-width":
        yield (
            "mass is m̄ of five flavours; its factor in the width is exact at this loop order"
            if "mass" in inputs
            else "mhat is the invariant mass m̂. For a physical width give --mass 4.18 --alpha-s-mz 0.118 --loops 4"
        )
    if found.quantity == "coupling" and "L" not in inputs:
        caution = "This is not α_s itself. " * (inputs["norm"] != "alpha_s")
        yield f"{caution}For α_s as the PDG means it, use fapt eval alpha-s"


def conventions(quantity: str, rows: Iterable[Mapping[str, Any]] = ()) -> list[str]:
    """The definition, and the scheme of each kind of row."""
    kinds = {(len(row), *map(row.get, _TELLING)): row for row in rows}
    words = (line for row in kinds.values() for line in _words(request(quantity, row)))
    return [f"{quantity}: {QUANTITIES[quantity].definition}", *dict.fromkeys(words)]
