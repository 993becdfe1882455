"""The `tirante` command. The engine is imported inside each command, so that `--help` is quick."""

import gc
import os
import sys

import typer

from tirante.cli.ahp import ahp
from tirante.cli.budget import budget
from tirante.cli.calibrate import calibrate
from tirante.cli.census import census
from tirante.cli.compare import compare
from tirante.cli.eal import eal
from tirante.cli.fit import fit
from tirante.cli.groups import with_groups
from tirante.cli.hazard import hazard
from tirante.cli.index import index
from tirante.cli.output import print_error
from tirante.cli.rank import rank
from tirante.cli.run import run
from tirante.cli.scenario import scenario
from tirante.cli.serve import serve
from tirante.errors import InputError

_COMMANDS = (index, compare, calibrate, fit, hazard, eal, census, scenario, budget, rank, ahp, run)


def _app(*, with_options: bool) -> typer.Typer:
    """A list of the commands needs none of their options, which are slow to build."""
    made = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    made.callback(invoke_without_command=True)(serve)
    for command in _COMMANDS:
        add = made.command(command.__name__, help=command.__doc__)
        add(with_groups(command) if with_options else lambda: None)
    return made


app = _app(with_options=True)


def main() -> None:
    # Imports make many objects and no garbage, so the usual frequent collections only cost time.
    gc.set_threshold(200_000)
    try:
        (_app(with_options=False) if sys.argv[1:] == ["--help"] else app)(prog_name="tirante")
    except InputError as error:
        print_error(error)
        sys.exit(2)
    except MemoryError:
        print_error(InputError("This computer ran out of memory.", "Split the input in parts."))
        sys.exit(2)
    except BrokenPipeError:
        # The reader of our output has stopped, as `head` does. Python must not flush to it again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    finally:
        gc.freeze()
