"""Runs batches of work in other processes, here or on a Dask cluster, and gives their results in order."""

from __future__ import annotations

import logging
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from importlib import import_module
from multiprocessing import parent_process
from queue import Queue
from typing import Generic, NamedTuple, TypeVar

from headcorner import GrammarError

Result = TypeVar("Result")

_BATCHES_FOR_A_WORKER = 4
_SECONDS_TO_CONNECT, _SECONDS_FOR_A_WORKER = 10, 60
# Unless there are more cores. A slip such as `--jobs 1000` must not bring the machine down.
_MOST_PROCESSES = 32


class _Pool(NamedTuple):
    executor: Executor
    workers: int
    # Raises if no result can come any more.
    require_contact: Callable[[], None] = lambda: None


class _Sent(NamedTuple, Generic[Result]):
    batch: Callable[[], Result]
    future: Future[Result] | None


def results_of(batches: Iterable[Callable[[], Result]], jobs: int, cluster: str | None) -> Iterator[Result]:
    """Only a few batches are under way at once, so the input may be endless. Each must be fit to pickle."""
    with _dask(cluster) if cluster else _processes(jobs) as pool:
        sent: Queue[_Sent[Result] | BaseException | None] = Queue(_BATCHES_FOR_A_WORKER * pool.workers)
        # Another thread sends, so that a result is shown even while the next line of input is awaited.
        threading.Thread(target=_send, args=(batches, pool.executor, sent), daemon=True).start()
        while (each := sent.get()) is not None:
            if isinstance(each, BaseException):
                raise each
            while each.future and not wait([each.future], timeout=1).done:
                pool.require_contact()
            try:
                yield each.future.result() if each.future else each.batch()
            except BrokenExecutor:
                yield each.batch()


def _send(
    batches: Iterable[Callable[[], Result]],
    executor: Executor,
    sent: Queue[_Sent[Result] | BaseException | None],
) -> None:
    try:
        for batch in batches:
            try:
                sent.put(_Sent(batch, executor.submit(batch)))
            except BrokenExecutor:
                # A process has died. What is left is done here, so that nothing is lost.
                sent.put(_Sent(batch, None))
        sent.put(None)
    except BaseException as error:
        sent.put(error)


def _follow_parent() -> None:
    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()


@contextmanager
def _processes(jobs: int) -> Iterator[_Pool]:
    cores = os.cpu_count() or 1
    jobs = min(jobs or cores, max(_MOST_PROCESSES, cores))
    executor = ProcessPoolExecutor(jobs, initializer=_follow_parent)
    try:
        yield _Pool(executor, jobs)
    except BaseException:
        executor.shutdown(wait=False, cancel_futures=True)
        raise
    executor.shutdown()


@contextmanager
def _dask(address: str) -> Iterator[_Pool]:
    """The scheduler gives the batches of a worker that dies to another."""
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise GrammarError("`--cluster` needs Dask; `pip install distributed` adds it") from None
    # Dask logs the troubles that it gets over, with tracebacks. The others reach us as errors.
    for name in ("distributed", "distributed.client", "tornado.application"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise GrammarError(f"there is no Dask scheduler at {address}: {error}") from None

    def require_contact() -> None:
        if client.status != "running":
            raise GrammarError(f"the cluster at {address} has gone, so the rest is not done")

    with client:
        try:
            client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
            yield _Pool(
                client.get_executor(pure=False), sum(client.nthreads().values()) or 1, require_contact
            )
        except GrammarError:
            raise
        except Exception as error:
            require_contact()
            # A scheduler that is shutting down fails in many ways before the client knows of it.
            cause = str(error).partition("\n")[0] or type(error).__name__
            raise GrammarError(
                f"the cluster at {address} failed ({cause}); "
                "it must stay up, with this version of headcorner on each machine"
            ) from None
