"""Scoring against a bare lookup and dot product, and the intensity slider against an empty page."""

import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import tirante
from measure import median_seconds, report

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from driving import Visitor, chromium, serving  # type: ignore[import-not-found]

# Resolves once the line that marks the intensity has been drawn in its new place.
_SLIDE = """async () => {
    const line = () => document.querySelector('.shapelayer path')?.getAttribute('d');
    const before = line();
    window.redrawn = new Promise(done => {
        const look = () => (line() && line() !== before ? done() : setTimeout(look, 2));
        look();
    });
}"""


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


def _slide_seconds(visitor: Any) -> float:
    times = []
    for _ in range(12):
        visitor.page.evaluate(_SLIDE)
        start = visitor.page.evaluate("performance.now()")
        visitor.page.keyboard.press("ArrowRight")
        times.append(visitor.page.evaluate("window.redrawn.then(() => performance.now())") - start)
        visitor.settle()
    return float(np.median(times[2:])) / 1000


def slider() -> bool:
    page = Path(__file__).with_name("empty_page.py")
    flags = [
        "--server.headless=true",
        "--server.address=127.0.0.1",
        "--browser.gatherUsageStats=false",
    ]
    empty = (sys.executable, "-m", "streamlit", "run", str(page), *flags, "--server.port")
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder, seconds = Path(name), []
        synthetic_survey(5_000)[0].to_csv(folder / "survey.csv", index=False)
        for serve in (serving, partial(serving, command=empty)):
            with serve(folder / "server.log") as address:
                visitor = Visitor(browser, address)
                visitor.open("data" if serve is serving else "")
                if serve is serving:
                    visitor.upload(folder / "survey.csv")
                    visitor.go("Method comparison")
                visitor.slider("intensity").focus()
                seconds.append(_slide_seconds(visitor))
                visitor.context.close()
    return report(
        "Intensity slider on 5,000 buildings, against an empty page", seconds[0], seconds[1], "s", 2
    )


if __name__ == "__main__":
    sys.exit(not all([scoring(), slider()]))
