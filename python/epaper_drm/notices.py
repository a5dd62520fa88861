# SPDX-License-Identifier: GPL-2.0-or-later
"""Passes on what epaperctl says about a wait, and about a refresh that the driver replaced.

These lines go straight to standard error. As warnings, Python's filter would show only the first
of them, and a program that turns warnings into errors would fail because it had to wait.
"""

import re
import sys
import time

#: As in "epaperctl: the wear budget is used up, 129 s left; wait, or accept more wear with ...".
_WAIT = re.compile(r"epaperctl: [^;]*?(?:(\d+) s left)?; wait, or ")
_REPLACED = re.compile(r"epaperctl: (.* refresh that was asked for|the driver chooses the refresh)")

#: The notes about replaced refreshes that this process has printed, without their numbers.
_said: set[str] = set()


def _without_numbers(line: str) -> str:
    return re.sub(r"\d+", "", line)


def _print(line: str) -> None:
    # A daemon may have no standard error, and print() would then use standard output.
    if sys.stderr is not None:
        print(line, file=sys.stderr, flush=True)


class Notices:
    """One for each panel. It remembers the last wait, since several commands can report it."""

    def __init__(self) -> None:
        self._cause = ""
        self._end = 0.0

    def take(self, line: str) -> bool:
        """Prints the line if it is news. Returns False if it is not one of these notices."""
        cause = _without_numbers(line)
        if wait := _WAIT.match(line):
            now = time.monotonic()
            if cause != self._cause or now >= self._end:
                self._cause, self._end = cause, now + int(wait[1] or 1)
                _print(line)
        elif _REPLACED.match(line):
            if cause not in _said:
                _said.add(cause)
                _print(line)
        else:
            return False
        return True

    def wait_is_over(self) -> None:
        self._cause = ""
