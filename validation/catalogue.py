"""Importing this registers every check and exhibit, in the order of the report, and then the report's layout."""

from importlib import import_module

MODULES = (
    "checks.contours",
    "checks.coupling",
    "checks.images",
    "checks.poles",
    "checks.relations",
    "checks.thresholds",
    "checks.matching",
    "checks.moved_thresholds",
    "checks.solutions",
    "checks.fopt",
    "checks.models",
    "checks.own_series",
    "checks.resummation",
    "checks.convergence",
    "checks.observables",
    "checks.tau",
    "checks.scales",
    "checks.flavours",
    "checks.logarithms",
    "checks.own_codes",
    "checks.constants",
    "checks.transcriptions",
    "checks.no_pi",
    "checks.regimes",
    "checks.at_lambda",
    "checks.rare_sums",
    "checks.rare_proofs",
    "checks.engines",
    "checks.every_route",
    "checks.route_coverage",
    "checks.small_l",
    "audit.errata",
    "audit.fopt_numbers",
    "audit.coefficients",
    "audit.higgs",
    "audit.adler",
    "audit.masses",
    "audit.figures",
    "audit.equations",
    "report.layout",
)

for module in MODULES:
    import_module(f"{__package__}.{module}")
