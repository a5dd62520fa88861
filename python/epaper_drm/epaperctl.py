# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs epaperctl, which does all the rendering and talks to the driver."""

import os
import shutil
import subprocess
import warnings
from typing import BinaryIO

from PIL import Image

from .errors import Error

_ERRORS = {error.exit_code: error for error in Error.__subclasses__()}


def run(*arguments: str, picture: Image.Image | None = None) -> str:
    """Returns what it prints. `picture` is its standard input."""
    # cron leaves out the folder that "make install" uses.
    program = shutil.which("epaperctl") or shutil.which("epaperctl", path="/usr/local/bin")
    if program is None:
        raise Error("epaperctl is not on PATH; install the package epaperctl")
    # A pipe would have it make a copy that it can seek in.
    with open(os.memfd_create("picture"), "wb") as file:
        if picture is not None:
            _write_pnm(picture, file)
            file.seek(0)
        done = subprocess.run(
            [program, *arguments], stdin=file, capture_output=True, text=True, errors="replace"
        )
    message = done.stderr.strip().removeprefix("epaperctl: ")
    if done.returncode < 0:
        raise Error(f"epaperctl was ended by signal {-done.returncode}")
    if done.returncode != 0:
        raise _ERRORS.get(done.returncode, Error)(
            message.removesuffix("\nRun with --help for more information.")
        )
    if message:
        warnings.warn(message)
    return done.stdout


def describe(panel: str) -> dict[str, list[str]]:
    """The words after each unindented key in a known panel's description."""
    lines = run("export", "--", panel).splitlines()
    return {line.split()[0]: line.split()[1:] for line in lines if line[:1].isalpha()}


def _write_pnm(picture: Image.Image, file: BinaryIO) -> None:
    width, height = picture.size
    if picture.mode[-1] in "Aa" or "transparency" in picture.info:
        header = f"P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH 4\nMAXVAL 255\nENDHDR\n"
        mode = layout = "RGBA"
    elif picture.mode == "1":
        header, mode, layout = f"P4 {width} {height}\n", "1", "1;I"
    elif picture.mode == "L":
        header, mode, layout = f"P5 {width} {height} 255\n", "L", "L"
    elif picture.mode.startswith("I"):
        header, mode, layout = f"P5 {width} {height} 65535\n", "I", "I;16B"
    else:
        header, mode, layout = f"P6 {width} {height} 255\n", "RGB", "RGB"
    file.write(header.encode())
    file.write((picture if picture.mode == mode else picture.convert(mode)).tobytes("raw", layout))
