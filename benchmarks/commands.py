"""Whole commands: `--help`, a million rows against pandas, and all of Italy."""

import sys
import tempfile
from pathlib import Path

from measure import command_cost, median_seconds, report
from stocks import synthetic_buildings, written

TIRANTE = Path(sys.executable).with_name("tirante")

# The result is loaded before the clock starts, so that only reading and writing count.
_PANDAS = """
import sys, time, pandas as pd
result = pd.read_csv(sys.argv[2], engine="pyarrow")
start = time.perf_counter()
pd.read_csv(sys.argv[1])
result.to_csv(sys.argv[2], index=False)
open(sys.argv[3], "w").write(str(time.perf_counter() - start))
"""


def start_up() -> bool:
    ours, peer = median_seconds(
        lambda: command_cost(TIRANTE, "--help"),
        lambda: command_cost(sys.executable, "-c", "import typer"),
        runs=31,
    )
    return report("tirante --help, against importing typer", ours, peer, "s", 1.5)


def a_million(folder: Path) -> bool:
    stock, result = (
        written(synthetic_buildings(1_000_000), folder / "stock.csv"),
        folder / "out.csv",
    )
    with result.open("wb") as out:
        ours, _ = command_cost(TIRANTE, "scenario", stock, stdout=out)
    command_cost(sys.executable, "-c", _PANDAS, stock, result, folder / "seconds")
    peer = float((folder / "seconds").read_text())
    return report(
        "scenario on 1,000,000 rows, against pandas' reading and writing", ours, peer, "s", 2
    )


def italy(folder: Path) -> bool:
    met = []
    stocks = [written(synthetic_buildings(n), folder / f"{n}.csv") for n in (12_000_000, 3_000_000)]
    for command in ("scenario", "rank"):
        (seconds, megabytes), (quarter, _) = (command_cost(TIRANTE, command, s) for s in stocks)
        met.append(report(f"Memory of {command} on 12,000,000 rows", megabytes, 8_000, "MB", 1))
        met.append(
            report(
                f"Time of {command}, 12,000,000 rows against 3,000,000", seconds, quarter, "s", 4.4
            )
        )
    return all(met)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(not all([start_up(), a_million(Path(name)), italy(Path(name))]))
