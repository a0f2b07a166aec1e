"""HOPPET's coupling. Its Python interface cannot move a threshold, so for that its Fortran routines are called."""

import ctypes
import math
from collections.abc import Callable, Mapping
from typing import Any

from .model import MASSES, Z_MASS, Code, Evaluate, Finding, Function
from .survey import namespace

_SETUP = f"""from ctypes import CDLL, byref, c_double, c_int, create_string_buffer
import hoppet

hoppet.Start(0.5, 1)
masses, fortran = ({MASSES.replace(",", ", ")}), CDLL(hoppet._hoppet_swig.__file__)
fortran.__new_as_MOD_na_value.restype = c_double


def alpha_s(Q, loops, msbar):
    (hoppet.SetMSbarMassVFN if msbar else hoppet.SetPoleMassVFN)(*masses)
    hoppet.SetCoupling(0.118, {Z_MASS}, loops)
    return hoppet.AlphaS(Q)


def moved(Q, loops, msbar, ratio):
    real, whole, handle = lambda x: byref(c_double(x)), lambda n: byref(c_int(n)), create_string_buffer(4096)
    scheme = whole(loops), None, (c_double * 3)(*masses), whole(msbar), real(ratio), None
    fortran.__new_as_MOD_na_init(handle, real(0.118), real({Z_MASS}), *scheme)
    return fortran.__new_as_MOD_na_value(handle, real(Q), None)"""


def _with_576(theirs: Evaluate) -> Evaluate:
    def evaluate(arguments: Mapping[str, Any]) -> float:
        constant = ctypes.c_double.in_dll(namespace(_SETUP)["fortran"], "__qcd_MOD_alphastep31_msbar_inv")
        own, constant.value = constant.value, 2191 / 576 / math.pi**3
        try:
            return theirs(arguments)
        finally:
            constant.value = own

    return evaluate


_DENOMINATOR = Finding(
    "At four loops with MS-bar masses, a step up at μ ≠ m has 1728 for 576",
    "`alphastep31_msbar_inv` in `qcd.f90` is 2191/1728, where rundec and we have 2191/576. It multiplies "
    "ln(μ²/m²), so it matters only with a `muMatch_mQuark` other than 1, which the Python interface does not "
    "offer.",
    _with_576,
    ("α_s, MS-bar masses, μ = 2m", {"Q": 400.0, "loops": 4}),
)


def _coupling(matching: str, ratio: int, *findings: Finding) -> Function:
    msbar = matching == "msbar"
    return Function(
        f"α_s, {'MS-bar' if msbar else 'pole'} masses{'' if ratio == 1 else f', μ = {ratio}m'}",
        lambda Q, loops: (
            f"alpha_s({Q!r}, {loops}, {msbar})" if ratio == 1 else f"moved({Q!r}, {loops}, {msbar}, {ratio})"
        ),
        "alpha-s",
        lambda loops: {"alpha_s_mz": "0.118", "loops": loops, "masses": MASSES, "matching": "continuous"},
        {"matching": matching} | ({} if ratio == 1 else {"threshold_ratios": f"{ratio},{ratio},{ratio}"}),
        ("Q", "1:10000"),
        [{"loops": loops} for loops in range(1, 5)],
        findings,
    )


def _praise(digits: Callable[..., int]) -> str:
    right = digits("α_s, pole masses", "α_s, MS-bar masses", "α_s, pole masses, μ = 2m")
    return (
        f"Its α_s is right to {right} digits at one to four loops: with steps at μ = m for both kinds of mass, and "
        "at μ = 2m for pole masses. We found no fault that its Python interface can reach."
    )


HOPPET = Code(
    "hoppet",
    _SETUP,
    [_coupling("pole", 1), _coupling("msbar", 1), _coupling("pole", 2), _coupling("msbar", 2, _DENOMINATOR)],
    _praise,
    "Each row is searched from 1 to 10,000 GeV at one to four loops. `moved` calls the Fortran routines behind "
    "`InitRunningCoupling` and `Value`, by the names that gfortran gives them.",
)
