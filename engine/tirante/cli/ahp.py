"""`tirante ahp`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from tirante.cli.file_flags import FileFlags
from tirante.cli.output import print_json, print_notices


def ahp(
    matrix: Annotated[Path, Argument(metavar="MATRIX", help="A labelled square table.")],
    reading: FileFlags,
    weighting: Annotated[
        Literal["geometric", "eigenvector"], Option(help="How judgements become weights.")
    ] = "geometric",
) -> None:
    """Weights and consistency of a matrix of pairwise comparisons, as JSON.

    A cell says how many times more its row matters than its column; 1/5 is allowed.
    """
    from tirante.decision.ahp import inconsistency
    from tirante.decision.matrix_files import read_comparisons

    comparisons, notices = read_comparisons(matrix, reading.options())
    weights = comparisons.weigh(weighting)
    print_notices([*notices, *inconsistency(comparisons, weights)])
    print_json(asdict(weights))
