"""Running the program. Its side of the arrangement is cmd/twicesat/python.go."""

import contextlib
import inspect
import json
import logging
import os
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Generator

from ._formulas import Input
from ._results import Error, InputError, InputWarning, Json, Refused, Timeout, Unsatisfiable

_PACKAGE = os.path.dirname(__file__)
PROGRAM = os.path.join(_PACKAGE, "bin", "twicesat.exe" if os.name == "nt" else "twicesat")

_ERROR_OF_EXIT_CODE = {1: Refused, 2: InputError, 5: InputError, 6: Unsatisfiable, 7: Timeout}
_log = logging.getLogger("twicesat")


def main() -> None:
    """Be the twicesat command."""
    command = [PROGRAM, *sys.argv[1:]]
    if os.name == "nt":
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the program gets Ctrl-C too, and has its last words
        sys.exit(subprocess.call(command))
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(PROGRAM, command)


def run(arguments: list[str], given: Input, expected: int) -> Generator[Json, None, None]:
    """Yield the objects that the program prints, and raise an error unless they hold the expected number of answers.

    Only standard output is a pipe, so neither side can wait for the other. The program is killed
    when the generator is closed, or left by an exception such as KeyboardInterrupt.
    """
    environment = dict(os.environ, TWICESAT_PYTHON=str(os.getpid()))
    command = [PROGRAM, *arguments]
    warned: set[str] = set()
    _warn(given.warnings, warned)
    with contextlib.ExitStack() as files:
        try:
            stdin = files.enter_context(tempfile.TemporaryFile())
            stderr = files.enter_context(tempfile.TemporaryFile())
            stdin.write(given.data)
            stdin.seek(0)
            process = subprocess.Popen(command, stdin=stdin, stdout=subprocess.PIPE, stderr=stderr, env=environment)
        except (OSError, ValueError) as error:
            kind = Error if isinstance(error, OSError) else InputError
            raise kind(f"cannot start the program: {error}") from error
        with process:
            try:
                for line in process.stdout or ():
                    if not line.endswith(b"\n"):
                        break  # the program died
                    answer = json.loads(line)
                    if answer.get("graph", 1) > 1:
                        raise InputError("the file holds more than one graph")
                    if doubts := [*given.warnings, *map(given.reword, answer.get("warnings", []))]:
                        answer["warnings"] = doubts
                        _warn(doubts, warned)
                    if "total" not in answer:  # which only stands before an answer
                        expected -= 1
                    yield answer
                process.wait()
            finally:
                process.kill()
                process.wait()
        stderr.seek(0)
        messages = given.reword(stderr.read().decode(errors="replace")).splitlines()
    for message in messages:
        _log.info("%s", message)
    _warn([message.removeprefix("warning: ") for message in messages if message.startswith("warning: ")], warned)
    if messages and messages[-1].startswith("exit code "):
        kind = _ERROR_OF_EXIT_CODE.get(int(messages[-1].removeprefix("exit code ")), Error)
        raise kind(messages[-2].removeprefix("twicesat: "))
    if process.returncode != 0 or expected > 0:  # where SIGCHLD is ignored, every exit code reads as 0
        raise Error("\n".join([f"the program died with exit code {process.returncode or 'unknown'}", *messages[:20]]))


def _warn(messages: list[str], warned: set[str]) -> None:
    """Give the warnings that are new, at the line that called this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == _PACKAGE:
        level += 1
        frame = frame.f_back
    for message in messages:
        if message not in warned:
            warned.add(message)
            warnings.warn(message, InputWarning, stacklevel=level)
