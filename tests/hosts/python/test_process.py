"""Limits, threads, signals and exit."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import sturm

HARD = sturm.Poly("(x^300 - 2*(2^300*x - 1)^2)*((x + 1)^700 - 3*x)")
MANY = np.random.default_rng(1).standard_normal((20_000, 500))


def endless() -> None:
    """One C call that takes minutes."""
    sturm.roots(HARD, method="sturm")


def test_limits() -> None:
    with sturm.Context(time_limit=0.05), pytest.raises(TimeoutError):
        endless()
    with sturm.Context(memory_limit=1 << 20):
        with pytest.raises(sturm.LimitError, match="memory"):
            sturm.Poly("x + 1") ** 100_000
        with sturm.Context(degree_limit=3), pytest.raises(sturm.LimitError, match="degree"):
            sturm.Poly("x^4")
        assert sturm.Poly("x^4").degree == 4
    with pytest.raises(ValueError, match="positive"):
        sturm.Context(time_limit=0)


def test_a_call_leaves_the_gil_to_a_thread_that_cancels_it() -> None:
    context = sturm.Context(time_limit=60)

    def work() -> None:
        with context:
            endless()

    with ThreadPoolExecutor(2) as pool:
        calls = [pool.submit(work) for _ in range(2)]
        threading.Event().wait(0.3)
        assert sturm.count_roots("x^2 - 2") == 2
        context.cancel()
        assert all(isinstance(call.exception(), sturm.CancelledError) for call in calls)
    with context:
        with pytest.raises(sturm.CancelledError):
            sturm.roots("x")
        context.reset()
        assert sturm.roots("x") == [0]


def test_threads_share_values() -> None:
    (root,) = sturm.roots("x^3 - 2x - 5")
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(root.to_decimal, range(1, 200)))
    assert found == [sturm.roots("x^3 - 2x - 5")[0].to_decimal(digits) for digits in range(1, 200)]


def endless_batch() -> None:
    sturm.solve_batch_f64(MANY)


@pytest.mark.parametrize(("work", "threads"), [(endless, 1), (endless_batch, 1), (endless_batch, 2)])
def test_ctrl_c(work, threads: int) -> None:
    interrupted_in = []

    def interrupt(_signal, frame) -> None:
        interrupted_in.append(frame.f_code.co_name)
        raise KeyboardInterrupt

    earlier = signal.signal(signal.SIGINT, interrupt)
    timer = threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT))
    with sturm.Context(time_limit=60, threads=threads):
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            work()
        signal.signal(signal.SIGINT, earlier)
        assert interrupted_in == ["report"], "the handler ran inside the call, not after it"
        assert sturm.roots("x") == [0]


def test_progress_may_call_the_library_and_raise() -> None:
    seen = []

    def progress(share: float | None) -> None:
        seen.append((share is None or 0 <= share <= 1, sturm.count_roots("x^2 - 2")))
        if len(seen) == 3:
            raise LookupError

    with sturm.Context(progress=progress, time_limit=60), pytest.raises(LookupError):
        endless()
    assert seen == [(True, 2)] * 3


def test_exit_while_a_daemon_thread_computes() -> None:
    program = """if True:
        import sturm, threading, time
        threading.Thread(target=sturm.Real("sqrt(2)").to_decimal, args=(50_000_000,), daemon=True).start()
        time.sleep(0.3)
    """
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")
