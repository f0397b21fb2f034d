"""Threads for kernels that release the GIL."""

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")


def map_threads(function: Callable[[T], R], tasks: Sequence[T], threads: int) -> list[R]:
    """`function` of every task, in order.

    Callers cut their tasks without regard to `threads`, so results are the same for any number.
    """
    if threads <= 1 or len(tasks) <= 1:
        return [function(task) for task in tasks]
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads)
    try:
        return list(pool.map(function, tasks))
    finally:
        pool.shutdown(cancel_futures=True)
