# SPDX-License-Identifier: GPL-2.0-or-later
"""python3 -m epaper_drm.run, and use_stand_ins(), in processes of their own."""

import zipapp

import pytest
from support import BLACK, python, write

pytestmark = pytest.mark.usefixtures("glass")

OWN_COPY = "EPD_WIDTH = 1\nraise SystemExit('the real library was imported')"


def run(*arguments, **options):
    return python("-m", "epaper_drm.run", *arguments, **options)


def test_a_script_gets_its_name_its_arguments_its_neighbours_and_its_exit_status(tmp_path):
    write(tmp_path / "neighbour.py", "")
    script = write(
        tmp_path / "script.py",
        """
        import sys, neighbour
        print(__name__, __file__, *sys.argv)
        sys.exit(42)
        """,
    )
    done = run(script, "--help", "-m")
    assert (done.returncode, done.stdout) == (42, f"__main__ {script} {script} --help -m\n")


@pytest.mark.parametrize(
    "words, printed",
    [
        ([], "False False"),
        (["--auto-refresh"], "True False"),
        (["--vendor-pixels", "--auto-refresh"], "True True"),
    ],
)
def test_options_come_before_the_script(tmp_path, words, printed):
    text = "from epaper_drm.stand_ins.options import *; print(auto_refresh, vendor_pixels)"
    assert run(*words, write(tmp_path / "script.py", text), "--vendor-pixels").stdout == (
        printed + "\n"
    )


def test_a_module_is_run(tmp_path):
    write(tmp_path / "app/__main__.py", "import sys, inky; print(__name__, sys.argv[1:])")
    assert run("-m", "app", "x", cwd=tmp_path).stdout == "__main__ ['x']\n"


@pytest.mark.parametrize("zipped", [False, True])
def test_copies_of_the_libraries_give_way_and_the_programs_own_modules_do_not(tmp_path, zipped):
    for copy in [
        "waveshare_epd/__init__.py",
        "waveshare_epd/epd2in7.py",
        "lib/waveshare_epd/epd2in9.py",
        "lib/epd1in54.py",
        "lib/epdconfig.py",
        "epd4in2.py",
        "inky/__init__.py",
        "lib/inky/__init__.py",
        "lib/inky/phat.py",
    ]:
        write(tmp_path / copy, OWN_COPY)
    for own in ["waveshare_epd/fonts.py", "screens/epd2in7.py", "screens/inky.py"]:
        write(tmp_path / own, "OWN = 'own'")
    script = write(
        tmp_path / "__main__.py",
        """
        import sys
        import epd4in2, inky, screens.epd2in7, screens.inky
        from lib import epd1in54, epdconfig
        from lib.inky.phat import InkyPHAT
        from lib.waveshare_epd import epd2in9
        from waveshare_epd import epd2in7, fonts
        print(*(each.EPD().width for each in (epd2in7, epd2in9, epd1in54, epd4in2)))
        print(inky.InkyWHAT().width, InkyPHAT().width, epdconfig.module_init())
        print(fonts.OWN, screens.epd2in7.OWN, screens.inky.OWN)
        print(*{"RPi", "gpiozero", "spidev", "smbus", "smbus2", "gpiod", "numpy"} & {*sys.modules})
        """,
    )
    if zipped:
        script = tmp_path.with_suffix(".pyz")
        zipapp.create_archive(tmp_path, script)
    done = run(script)
    assert (done.stderr, done.stdout) == ("", "176 128 200 400\n400 212 0\nown own own\n\n")


@pytest.mark.parametrize("call", ["epd.Clear(0)", "later.append(epd)"])
def test_one_call_does_the_same_and_a_last_clear_is_not_lost(glass, call):
    done = python(
        "-c",
        "import atexit; later = []; atexit.register(lambda: [epd.Clear(0) for epd in later])\n"
        "import epaper_drm; epaper_drm.use_stand_ins()\n"
        f"from waveshare_epd import epd1in54; epd = epd1in54.EPD(); {call}",
    )
    assert done.stderr == ""
    assert glass.picture().getcolors() == [(40000, BLACK)]


def test_that_call_after_the_import_is_an_error(tmp_path):
    write(tmp_path / "inky/__init__.py", "")
    done = python("-c", "import inky, epaper_drm; epaper_drm.use_stand_ins()", cwd=tmp_path)
    assert "inky is already imported" in done.stderr


def test_the_wrong_panel_is_one_line_even_if_the_script_swallows_ioerror(glass, tmp_path):
    glass.is_a("epd7in3e")
    script = write(
        tmp_path / "script.py",
        """
        from waveshare_epd import epd2in7
        try:
            epd2in7.EPD()
        except IOError:
            pass
        """,
    )
    done = run(script)
    assert (done.returncode, done.stderr.count("\n")) == (4, 1)
    assert done.stderr.startswith("epaper_drm: epd2in7 is for 176x264")


def test_a_last_clear_that_fails_fails_the_program(tmp_path, monkeypatch):
    monkeypatch.setenv("EPAPER_DEVICE", str(tmp_path / "missing/glass.png"))
    done = run(write(tmp_path / "script.py", "import epd2in7; epd2in7.EPD().Clear()"))
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "missing/glass.png" in done.stderr


@pytest.mark.parametrize("arguments", [[], ["-m"], ["--fast"], ["--auto-refresh"], ["none.py"]])
def test_a_wrong_command_line(arguments):
    done = run(*arguments)
    assert done.returncode == 2
    assert done.stderr.startswith(("usage:", "epaper_drm: there is no file none.py"))
