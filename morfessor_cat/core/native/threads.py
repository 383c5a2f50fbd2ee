"""Spreads blocks over threads. The kernels release the GIL, so threads are enough."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Generic, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Future
    from queue import Queue

Item = TypeVar("Item")
Result = TypeVar("Result")

_LONGEST_WAIT = 0.1
"""Seconds. On Windows, Ctrl-C does not break a wait for a lock, and is only noticed after it."""


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def result_of(future: Future[Result]) -> Result:
    """As `future.result()`, but Ctrl-C ends the wait on every system."""
    while not future.done():
        with suppress(TimeoutError):
            future.exception(_LONGEST_WAIT)
    return future.result()


def _next_in(queue: Queue[Item]) -> Item:
    from queue import Empty

    while True:
        with suppress(Empty):
            return queue.get(timeout=_LONGEST_WAIT)


def map_in_order(
    make_worker: Callable[[], Callable[[Item], Result]], items: Iterable[Item], jobs: int
) -> Iterator[Result]:
    """Each item's result as soon as it is due, with one worker a thread and few items in hand."""
    if jobs == 1:
        yield from map(make_worker(), items)
        return
    from concurrent.futures import ThreadPoolExecutor
    from queue import Queue

    local = threading.local()
    pending: Queue[Future[Result] | BaseException | None] = Queue(2 * jobs)
    pool = ThreadPoolExecutor(jobs)

    def work(item: Item) -> Result:
        if not hasattr(local, "worker"):
            local.worker = make_worker()
        return local.worker(item)

    def feed() -> None:
        try:
            for item in items:
                pending.put(pool.submit(work, item))
            pending.put(None)
        except BaseException as error:
            pending.put(error)

    # Reading has its own thread, so that a finished result never waits for more input.
    threading.Thread(target=feed, daemon=True).start()
    try:
        while (future := _next_in(pending)) is not None:
            if isinstance(future, BaseException):
                raise future
            yield result_of(future)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        while not pending.empty():  # frees the reading thread, which then finds the pool shut
            pending.get()


class Meanwhile(Generic[Result]):
    """Work that a spare core may take up at `begin`. With one job, `result` does it."""

    def __init__(self, work: Callable[[], Result], jobs: int) -> None:
        self._work, self._jobs = work, jobs

    def begin(self) -> None:
        if self._jobs > 1:
            from concurrent.futures import ThreadPoolExecutor

            pool = ThreadPoolExecutor(1)
            self._work = partial(result_of, pool.submit(self._work))
            pool.shutdown(wait=False)

    def result(self) -> Result:
        return self._work()
