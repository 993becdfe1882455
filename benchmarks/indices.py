"""Scoring against a bare lookup and dot product."""

import sys

import numpy as np
import pandas as pd

import tirante
from measure import median_seconds, report


def synthetic_survey(rows: int) -> tuple[pd.DataFrame, np.ndarray]:
    rng = np.random.default_rng(0)
    codes = rng.integers(4, size=(rows, 14), dtype=np.int8)
    frame = pd.DataFrame({f"P{n + 1}": np.array(list("ABCD"))[codes[:, n]] for n in range(14)})
    place = {"lat": rng.uniform(42, 42.02, rows), "lon": rng.uniform(13, 13.02, rows)}
    return frame.assign(damage=rng.integers(6, size=rows), **place), codes


def scoring() -> bool:
    frame, codes = synthetic_survey(1_000_000)
    stock, method = tirante.read_stock(frame), tirante.method("vicente")
    scores, weights = method.scales[0].scores[0], method.scales[0].weights
    ours, peer = median_seconds(lambda: method.score(stock).index, lambda: scores[codes] @ weights)
    return report("Scoring 1,000,000 rows, against a lookup and dot product", ours, peer, "s", 3)


if __name__ == "__main__":
    sys.exit(not scoring())
