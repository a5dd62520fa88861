# SPDX-License-Identifier: GPL-2.0-or-later
"""How the lines of epaperctl reach the user. Here a script takes the place of epaperctl."""

import io
import json
import sys

import epaper_drm
import pytest
from support import write

WAIT = "epaperctl: the wear budget is used up, {} s left; wait, or accept more wear"
REPLACED = "epaperctl: the kind of refresh that was asked for did not run: {}"


@pytest.fixture
def says(tmp_path, monkeypatch):
    """Sets the shell commands that the panel's next calls run."""

    def says(commands):
        write(tmp_path / "epaperctl", f"#!/bin/sh\n{commands}").chmod(0o755)

    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    monkeypatch.delenv("EPAPER_DEVICE", raising=False)
    monkeypatch.setattr("epaper_drm.notices._said", set())
    status = {"device": "spi0.0", "panel": "mine", "width": 8, "height": 8, "rotation": 0}
    says(f"echo '{json.dumps(status)}'")
    return says


def test_a_wait_is_reported_while_it_lasts(says, tmp_path, monkeypatch):
    class Stderr(io.StringIO):
        def flush(self):
            (tmp_path / "seen").touch()

    panel = epaper_drm.open()
    monkeypatch.setattr(sys, "stderr", Stderr())
    # The wait ends when its line has been seen, and otherwise times out.
    until_seen = f"until [ -e {tmp_path}/seen ]; do sleep 0.01; done"
    says(f"echo '{WAIT.format(129)}' >&2; timeout 30 sh -c '{until_seen}' || exit 8")
    panel.wait()
    assert sys.stderr.getvalue() == WAIT.format(129) + "\n"


def test_each_wait_is_reported_once(says, capsys):
    panel = epaper_drm.open()
    says(f"echo '{WAIT.format(180)}' >&2")
    for _ in range(2):
        panel.show("in.png", wait=False)
        panel.show("in.png", wait=False)
        panel.wait()
    panel.refresh()
    assert capsys.readouterr().err.splitlines() == [WAIT.format(180)] * 3


def test_a_replaced_refresh_is_reported_once_for_each_cause(says, capsys):
    panel = epaper_drm.open()
    for cause in ("it follows in 170 s", "it follows in 9 s", "too cold", "it follows in 50 s"):
        says(f"echo '{REPLACED.format(cause)}' >&2")
        panel.wait()
    expected = [REPLACED.format(cause) for cause in ("it follows in 170 s", "too cold")]
    assert capsys.readouterr().err.splitlines() == expected


def test_an_error_after_a_wait_is_raised_and_not_printed(says, capsys):
    panel = epaper_drm.open()
    says(f"echo '{WAIT.format(5)}' >&2; echo 'epaperctl: timed out: 4 s left' >&2; exit 8")
    with pytest.raises(epaper_drm.WaitTimeoutError, match="^timed out: 4 s left$"):
        panel.wait(timeout=1)
    assert capsys.readouterr().err == WAIT.format(5) + "\n"
