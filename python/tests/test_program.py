"""Errors, warnings, and the life of the program's process."""

import logging
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import networkx as nx
import pytest

import twicesat

CUBIC = Path(__file__).parents[2] / "testdata/dimacs/cubic-1000.cnf"
CUBIC_LOG10 = 371.97
ENDLESS: dict[str, Any] = {"method": "plain", "eps": 1e-5}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks at /proc")


def test_the_command_is_installed() -> None:
    command = [Path(sys.executable).with_name("twicesat"), "count", "-q"]
    done = subprocess.run(command, input="p cnf 2 1\n1 2 0\n", capture_output=True, text=True)
    assert "c s exact arb int 3\n" in done.stdout
    assert subprocess.run(command, input="p cnf 2 1\nx\n", capture_output=True, text=True).returncode == 1


def test_an_estimate() -> None:
    result = twicesat.count(CUBIC, seed=1, timeout=None)
    assert result.exact is None
    assert result.log10_lower < CUBIC_LOG10 < result.log10_upper
    assert result.confidence == 0.99


def test_errors_are_distinct_and_pickle() -> None:
    calls: dict[type[twicesat.Error], Callable[[], object]] = {
        twicesat.InputError: lambda: twicesat.count("no such file"),
        twicesat.Refused: lambda: twicesat.count(CUBIC, method="exact"),
        twicesat.Unsatisfiable: lambda: next(twicesat.sample([[1], [-1]])),
        twicesat.Timeout: lambda: twicesat.count(CUBIC, timeout=0.3, **ENDLESS),
    }
    for kind, call in calls.items():
        with pytest.raises(twicesat.Error) as raised:
            call()
        copy = pickle.loads(pickle.dumps(raised.value))
        assert (type(copy), str(copy), vars(copy)) == (kind, str(raised.value), vars(raised.value))


def timeouts(call: Callable[[float], object]) -> Iterator[twicesat.Timeout]:
    """Yield the errors of ever longer runs, since a busy machine may learn nothing in a short one."""
    for seconds in (0.5, 2, 8, 32, 128):
        with pytest.raises(twicesat.Timeout) as raised:
            call(seconds)
        yield raised.value


def test_a_timeout_has_what_is_certain() -> None:
    counts = timeouts(lambda seconds: twicesat.count(CUBIC, timeout=seconds, **ENDLESS))
    stopped = next(timeout for timeout in counts if timeout.log10_lower > 0)
    assert stopped.log10_lower < CUBIC_LOG10 < stopped.log10_upper < 1000
    assert not stopped.sign_unknown

    graph = nx.random_regular_graph(3, 2000, seed=1)
    flags: dict[str, Any] = {"problem": "edge-covers", "probability": 0.3, "tolerance": 1e-9, "effort": "max"}
    marginals = timeouts(lambda seconds: twicesat.marginals(graph, timeout=seconds, **flags))
    with pytest.warns(twicesat.InputWarning, match="stopped"):
        so_far = next(timeout.marginals for timeout in marginals if timeout.marginals)
    assert list(so_far) == list(graph.edges)


def test_a_program_that_cannot_start(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    with pytest.raises(twicesat.InputError, match="null byte"):
        twicesat.count("a\0b")
    monkeypatch.setattr("twicesat._program.PROGRAM", str(tmp_path / "missing"))
    with pytest.raises(twicesat.Error, match="cannot start"):
        twicesat.count([[1]])


def test_warnings_come_once_and_point_at_the_caller(tmp_path: Path) -> None:
    path = tmp_path / "long.cnf"
    path.write_text("p cnf 2 1\n1 0\n2 0\n")
    with pytest.warns(twicesat.InputWarning, match="declares 1 clause") as caught:
        list(twicesat.sample(path, 3))
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(twicesat.InputWarning), pytest.raises(twicesat.Unsatisfiable):
        twicesat.marginals(path, assume=[-1])


def test_notes_are_logged(caplog: pytest.LogCaptureFixture) -> None:
    with caplog.at_level(logging.INFO, "twicesat"):
        list(twicesat.sample([[1, 2]], stats=True))
    assert "mean pops" in caplog.text


def test_a_pool_of_processes() -> None:
    with multiprocessing.Pool(2) as pool:
        assert [result.exact for result in pool.map(twicesat.count, [[[1]], [[1, 2]]])] == [1, 3]
        with pytest.raises(twicesat.InputError):
            pool.apply(twicesat.count, ["no such file"])


def status(process: int) -> tuple[str, str, int]:
    """Return the name, the state and the parent of a process."""
    try:
        name, _, rest = Path(f"/proc/{process}/stat").read_text().partition("(")[2].rpartition(")")
    except OSError:
        return "", "gone", 0
    return name, rest.split()[0], int(rest.split()[1])


def programs(parent: int) -> list[int]:
    processes = [int(name) for name in os.listdir("/proc") if name.isdigit()]
    return [process for process in processes if status(process)[::2] == ("twicesat", parent)]


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@on_linux
def test_an_abandoned_iterator_leaves_no_process() -> None:
    for _ in twicesat.sample([[1, 2]], 10**15):
        assert programs(os.getpid())
        break
    assert not programs(os.getpid())


@on_linux
@pytest.mark.parametrize("sent", [signal.SIGKILL, signal.SIGTERM])
def test_a_program_that_is_stopped_is_no_timeout(sent: signal.Signals) -> None:
    samples = twicesat.sample(CUBIC, 10**15)
    next(samples)
    os.kill(programs(os.getpid())[0], sent)
    with pytest.raises(twicesat.Error) as raised:
        list(samples)
    assert type(raised.value) is twicesat.Error


@on_linux
def test_failures_while_sigchld_is_ignored() -> None:
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert len(list(twicesat.sample([[1, 2]], 3))) == 3
        with pytest.raises(twicesat.InputError, match="no such file"):
            list(twicesat.sample("no such file"))
        samples = twicesat.sample(CUBIC, 10**15)
        next(samples)
        os.kill(programs(os.getpid())[0], signal.SIGKILL)
        with pytest.raises(twicesat.Error, match="died"):
            list(samples)
    finally:
        signal.signal(signal.SIGCHLD, before)


@on_linux
@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
def test_the_program_ends_with_python(sent: signal.Signals) -> None:
    script = f"""
import signal, twicesat
signal.signal(signal.SIGINT, signal.default_int_handler)
twicesat.count({str(CUBIC)!r}, timeout=30, **{ENDLESS})
"""
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.DEVNULL) as python:
        wait_until(lambda: programs(python.pid))
        [program] = programs(python.pid)
        time.sleep(0.1)
        python.send_signal(sent)
        wait_until(lambda: status(program)[1] in ("gone", "Z"))
    assert python.returncode == -sent
