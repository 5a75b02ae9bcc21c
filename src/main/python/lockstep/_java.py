"""Runs the command line, and passes on what it says."""

from __future__ import annotations

import json
import locale
import os
import re
import shutil
import subprocess
import sys
import time
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ._errors import InputError, JavaNotFoundError, LockstepError, LockstepWarning

_ADVICE = (
    "Lockstep needs Java 17 or later. Install it with 'apt install default-jre-headless', "
    "'brew install openjdk' or 'conda install openjdk', or from https://adoptium.net. "
    "Then put java on the PATH, or set JAVA_HOME."
)
# What an old Java says, and macOS's stand-in for a missing one.
_UNUSABLE = re.compile("UnsupportedClassVersionError|locate a Java Runtime|No Java runtime")
_OPTION_VARIABLES = ("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
_MAY_NAME_A_COLLECTOR = re.compile("GC|@|-XX:Flags=|-XX:VMOptionsFile=")
_NOT_FINITE = ("NaN", "Infinity", "-Infinity")
_TEXT_FIELDS = ("name", "model", "title")
_SECONDS_BETWEEN_LOG_LINES = 10


def execute(scratch: Path, arguments: list[Any], progress: bool) -> dict[str, Any]:
    """Returns the command's JSON. Warnings are blamed on the caller of the public function."""
    (scratch / "arguments.json").write_text(json.dumps(arguments), encoding="utf-8")
    output = scratch / "output.json"
    listener = _Listener(progress)
    with output.open("wb") as stdout, subprocess.Popen(
        _command(scratch),
        stdin=subprocess.DEVNULL,
        stdout=stdout,
        stderr=subprocess.PIPE,
        env=_environment(),
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            listener.follow(process.stderr or ())
            status = process.wait()
        finally:
            process.kill()
            process.wait()
            listener.end_line()

    printed = output.read_text(encoding="utf-8", errors="replace")
    try:
        answer: dict[str, Any] | None = json.loads(printed, object_hook=_with_numbers)
    except json.JSONDecodeError:
        answer = None
    error = listener.error
    if status != 0 and answer is not None and error is None:
        listener.warnings.append("some runs failed; results.csv has their messages")
    for text in dict.fromkeys(listener.warnings):
        warnings.warn(text, LockstepWarning, stacklevel=4)
    if error is not None:
        raise (InputError if status == 2 else LockstepError)(
            error["text"], error.get("file"), error.get("line"), error.get("column"), answer
        )
    if answer is None:
        said = "\n".join([*listener.notes, printed]).strip()
        if _UNUSABLE.search(said):
            raise JavaNotFoundError(f"{_java()} cannot run Lockstep. {_ADVICE}")
        raise LockstepError(f"Java ended with status {status} and no result. {said}")
    return answer


def _with_numbers(fields: dict[str, Any]) -> dict[str, Any]:
    """JSON has no numbers that are not finite, so they come as strings."""

    def number(value: Any) -> Any:
        if isinstance(value, list):
            return [number(item) for item in value]
        return float(value) if value in _NOT_FINITE else value

    return {key: value if key in _TEXT_FIELDS else number(value) for key, value in fields.items()}


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        where = f"under JAVA_HOME ({home})" if home else "on the PATH"
        raise JavaNotFoundError(f"There is no java {where}. {_ADVICE}")
    return java


def _command(scratch: Path) -> list[str]:
    options = [f"@{Path(__file__).with_name('jvm.options')}"]
    collector = [f"@{Path(__file__).with_name('collector.options')}"]
    own = os.environ.get("JAVA_OPTS", "").split()
    if any(_MAY_NAME_A_COLLECTOR.search(os.environ.get(name, "")) for name in _OPTION_VARIABLES):
        trial = [_java(), *options, *collector, *own, "-version"]
        if subprocess.run(trial, stdin=subprocess.DEVNULL, capture_output=True).returncode != 0:
            collector = []
    jar = str(Path(__file__).with_name("lockstep.jar"))
    return [_java(), *options, *collector, *own, f"-Dlockstep.client={scratch}", "-jar", jar]


def _environment() -> dict[str, str]:
    """Java cannot open a file with a non-ASCII name in the C locale."""
    is_ascii = locale.setlocale(locale.LC_CTYPE) in ("C", "POSIX")
    return {**os.environ, **({"LC_ALL": "C.UTF-8"} if is_ascii else {})}


class _Listener:
    """Sorts the lines of Java's standard error, and shows those that are for the user now."""

    def __init__(self, progress: bool) -> None:
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.error: dict[str, Any] | None = None
        self._progress = progress
        self._redraws = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._line_is_open = False
        self._next_log_line = 0.0

    def follow(self, lines: Iterable[str]) -> None:
        for line in lines:
            is_event = line.startswith('{"event":') and line.endswith("}\n")
            event = json.loads(line) if is_event else {"event": "note", "text": line.rstrip()}
            kind, text = event["event"], event["text"]
            if kind == "error":
                self.error = event
            elif kind == "warning":
                self.warnings.append(text)
            elif kind == "progress":
                self._draw(text)
            elif kind == "message":
                self._say(text)
            else:
                self.notes.append(text)
                if self._progress:
                    self._say(text)

    def _draw(self, bar: str) -> None:
        if self._progress and self._redraws:
            print("\r" + bar, end="", file=sys.stderr, flush=True)
            self._line_is_open = True
        elif self._progress and time.monotonic() >= self._next_log_line:
            self._say(bar)
            self._next_log_line = time.monotonic() + _SECONDS_BETWEEN_LOG_LINES

    def _say(self, text: str) -> None:
        self.end_line()
        print(text, file=sys.stderr, flush=True)

    def end_line(self) -> None:
        if self._line_is_open:
            print(file=sys.stderr, flush=True)
            self._line_is_open = False
