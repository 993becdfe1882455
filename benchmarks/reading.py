"""Reading and checking a clean CSV file against `pandas.read_csv`, and growth with rows."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import tirante
from measure import median_seconds, peak_megabytes, report


def write_synthetic_stock(path: Path, rows: int) -> Path:
    rng = np.random.default_rng(0)
    pd.DataFrame(
        {
            "id": np.arange(rows),
            "municipality": rng.integers(66001, 66100, rows),
            "lat": rng.uniform(42, 43, rows).round(6),
            "lon": rng.uniform(13, 14, rows).round(6),
            "class": rng.choice(list("ABCD"), rows),
            "buildings": rng.integers(1, 20, rows),
            "residents": rng.integers(0, 90, rows),
            "floor_area_m2": rng.uniform(60, 900, rows).round(1),
            "pga_g": rng.uniform(0.02, 0.5, rows).round(4),
        }
    ).to_csv(path, index=False)
    return path


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        small = write_synthetic_stock(Path(folder, "small.csv"), 1_000_000)
        large = write_synthetic_stock(Path(folder, "large.csv"), 10_000_000)
        ours, peer = median_seconds(lambda: tirante.read_stock(small), lambda: pd.read_csv(small))
        met = [report("1,000,000 rows, against pandas.read_csv", ours, peer, "s", 2)]
        ten, one = median_seconds(
            lambda: tirante.read_stock(large), lambda: tirante.read_stock(small), runs=3
        )
        met.append(report("Time, 10,000,000 rows against 1,000,000", ten, one, "s", 12))
        ten, one = (
            peak_megabytes("from tirante import read_stock", f"read_stock({str(path)!r})")
            for path in (large, small)
        )
        met.append(report("Memory, 10,000,000 rows against 1,000,000", ten, one, "MB", 12))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
