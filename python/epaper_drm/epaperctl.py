# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs epaperctl, which does all the rendering and talks to the driver."""

import os
import shutil
import subprocess
import warnings

from .errors import Error
from .notices import Notices

_ERRORS = {error.exit_code: error for error in Error.__subclasses__()}


def program() -> str:
    # cron leaves out the folder that "make install" uses.
    found = shutil.which("epaperctl") or shutil.which("epaperctl", path="/usr/local/bin")
    if found is None:
        raise Error("epaperctl is not on PATH; install the package epaperctl")
    return os.path.realpath(found)


def check(exit_code: int, said: str) -> None:
    """Makes an exception of what epaperctl said or, if it succeeded, a warning."""
    message = said.strip().removeprefix("epaperctl: ")
    if exit_code < 0:
        raise Error(f"epaperctl was ended by signal {-exit_code}")
    if exit_code != 0:
        raise _ERRORS.get(exit_code, Error)(
            message.removesuffix("\nRun with --help for more information.")
        )
    if message:
        warnings.warn(message)


def run(*arguments: str) -> str:
    """Returns what it prints."""
    done = subprocess.run(
        [program(), *arguments],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    check(done.returncode, done.stderr)
    return done.stdout


def run_waiting(notices: Notices, *arguments: str) -> None:
    """Runs a command that may wait for the glass, and passes its notices on as they come."""
    with subprocess.Popen(
        [program(), *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        errors="replace",
    ) as process:
        try:
            said = [line for line in process.stderr or () if not notices.take(line.rstrip("\n"))]
            process.wait()
        except BaseException:
            # Otherwise an exception from a signal's handler would have to sit out the wait.
            process.kill()
            process.wait()
            raise
    check(process.returncode, "".join(said))


def describe(panel: str) -> dict[str, list[str]]:
    """The words after each unindented key in a known panel's description."""
    lines = run("export", "--", panel).splitlines()
    return {line.split()[0]: line.split()[1:] for line in lines if line[:1].isalpha()}
