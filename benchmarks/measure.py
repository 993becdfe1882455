"""Timing against a peer in the same run, and the report of each target."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"
"""The public files that some benchmarks read, which are not part of the project."""

# Commands are timed as users run them, ours and the peers': with their bytecode cached.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def command_cost(*command: object, **how: Any) -> tuple[float, float]:
    """The seconds that a command takes, and its peak resident megabytes. Needs Linux."""
    start = time.perf_counter()
    quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(list(map(str, command)), **quiet | how)
    _, status, used = os.wait4(process.pid, 0)
    process.returncode = status
    assert status == 0, f"{command} failed"
    return time.perf_counter() - start, used.ru_maxrss / 1000


def median_seconds(*works: Callable[[], object], runs: int = 7) -> list[float]:
    """Each work's median time. They take turns, so that a busy machine slows them alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(runs + 1):
        for work, taken in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in times]


def peak_megabytes(setup: str, work: str) -> float:
    """How far `work` raises the peak resident memory of a new process. Needs Linux."""
    code = f"""
import re
def kilobytes(name):
    return int(re.search(name + r":\\s+(\\d+)", open("/proc/self/status").read())[1])
{setup}
open("/proc/self/clear_refs", "w").write("5")
before = kilobytes("VmRSS")
{work}
print(kilobytes("VmHWM") - before)
"""
    return int(subprocess.check_output([sys.executable, "-c", code])) / 1000


def report(what: str, ours: float, peer: float, unit: str, target: float) -> bool:
    met = ours / peer <= target
    print(
        f"{what}: {ours:.3g} {unit} against {peer:.3g} {unit}, {ours / peer:.3g}× "
        f"(target {target:g}×, {'met' if met else 'MISSED'})"
    )
    return met
