"""Work on several columns at once: Arrow and NumPy let other threads run meanwhile."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

_T = TypeVar("_T")


def in_background(work: Callable[[str], _T], names: Iterable[str]) -> dict[str, Future[_T]]:
    """Start `work` on each name. The threads end when it is done."""
    pool = ThreadPoolExecutor(os.cpu_count())
    futures = {name: pool.submit(work, name) for name in names}
    pool.shutdown(wait=False)
    return futures
