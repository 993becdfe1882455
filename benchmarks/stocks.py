"""Seeded synthetic stocks of any size."""

from pathlib import Path

import numpy as np
import pandas as pd

from tirante.files.export import write_csv


def synthetic_buildings(rows: int, seed: int = 0) -> pd.DataFrame:
    rng = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "id": np.arange(rows),
            "class": pd.Categorical.from_codes(rng.integers(4, size=rows), pd.Index(list("ABCD"))),
            "lat": rng.uniform(42, 43, rows).round(5),
            "lon": rng.uniform(13, 14, rows).round(5),
            "residents": rng.integers(1, 12, rows),
            "floor_area_m2": rng.integers(60, 600, rows),
            "pga_g": rng.uniform(0.02, 0.5, rows).round(4),
        }
    )


def written(frame: pd.DataFrame, path: Path) -> Path:
    with path.open("wb") as file:
        write_csv(frame, file)
    return path
