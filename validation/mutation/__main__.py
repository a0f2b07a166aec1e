"""A seeded sample of cosmic-ray's mutants of the physics packages, each tried in a copy of the product."""

import random
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click
from cosmic_ray.ast import ast_nodes, get_ast_from_path
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

import precision_fapt

PHYSICS = (
    "physics/qcd/*",
    "physics/analytic/*",
    "physics/resummation/*",
    "physics/observables/*",
    "physics/certified/*",
    "quantities/formulas/*",
    "quantities/dense",
)
#: Swaps that a slip of the hand could make. One to a bit operator or to `is` only raises.
_SWAPS = (
    "Add_Sub",
    "Sub_Add",
    "Mul_Div",
    "Div_Mul",
    "Pow_Mul",
    "Lt_Gt",
    "Gt_Lt",
    "LtE_Gt",
    "GtE_Lt",
    "Lt_LtE",
    "LtE_Lt",
)
_OTHERS = ("NumberReplacer", "Delete_USub", "Delete_Not", "ReplaceAndWithOr", "ReplaceOrWithAnd", "_Eq_NotEq")
#: In seconds: several times what all the checks take.
_PATIENCE = 900


def _mutants(root: Path) -> Iterator[tuple[Path, Any, int, int]]:
    operators = [get_operator(name)() for name in sorted(operator_names()) if name.endswith(_SWAPS + _OTHERS)]
    for path in sorted(path for files in PHYSICS for path in root.glob(f"{files}.py")):
        nodes = list(ast_nodes(get_ast_from_path(path)))
        for operator in operators:
            lines = [start[0] for node in nodes for start, _ in operator.mutation_positions(node)]
            yield from ((path, operator, occurrence, line) for occurrence, line in enumerate(lines))


def _trial(folder: str, mutated: str = "") -> str:
    command = [sys.executable, "-B", "-m", f"{__package__}.trial", "record.json", mutated]
    try:
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired:
        return "never ends"
    return "crashes" if run.returncode else ["no change", *run.stdout.split()][-1]


@click.command()
@click.option("--count", default=200, help="How many mutants to try.")
@click.option("--seed", default=1)
def main(count: int, seed: int) -> None:
    """Print the fate of each mutant, and the share of those that change a value which `fapt validate` catches."""
    fates: Counter[str] = Counter()
    with TemporaryDirectory() as folder:
        root, ignore = Path(folder, "precision_fapt"), shutil.ignore_patterns("__pycache__")
        shutil.copytree(Path(precision_fapt.__file__).parent, root, ignore=ignore)
        shutil.copytree(Path(__file__).parents[1], Path(folder, "precision_fapt_validation"), ignore=ignore)
        if _trial(folder) != "no change":
            raise click.ClickException("fapt validate fails without a mutation")
        mutants = list(_mutants(root))
        for path, operator, occurrence, line in random.Random(seed).sample(mutants, len(mutants))[:count]:
            source = path.read_text(encoding="utf-8")
            mutated = mutate_code(source, operator, occurrence) or source
            path.write_text(mutated, encoding="utf-8")
            fates[fate := _trial(folder, path.name)] += 1
            path.write_text(source, encoding="utf-8")
            click.echo(f"{fate:32} {path.relative_to(root)}:{line}  {mutated.splitlines()[line - 1].strip()}")
    changed = count - fates["no change"]
    click.echo(
        f"{count} of {len(mutants)} mutants; {changed} change a value; {changed - fates['survived']} are caught"
    )


if __name__ == "__main__":
    main()
