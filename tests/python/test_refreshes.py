# SPDX-License-Identifier: GPL-2.0-or-later
"""Which refreshes the stand-ins ask for.

The kinds that are expected of single calls are those that the mock ran when it replayed the
traffic of Waveshare's own modules.
"""

import importlib

import epaper_drm
import pytest
from epaper_drm.stand_ins import screen
from PIL import Image
from support import WHITE, speckled

pytestmark = pytest.mark.usefixtures("glass", "stand_ins")


@pytest.fixture
def asked(monkeypatch):
    """Each picture that is shown, as its refresh and, if it is plain, its grey level."""
    asked = []

    def show(panel, picture, *, refresh, wait):
        plain = picture.convert("L").getcolors(1)
        asked.append(f"{refresh}:{plain[0][1]}" if plain else refresh)

    monkeypatch.setattr(epaper_drm.Panel, "show", show)
    monkeypatch.setattr(screen, "CLEAR_DELAY_SECONDS", 600)
    return asked


def run(module, calls):
    """In `calls`, b is the buffer of a picture, and black and white those of plain ones."""
    epd = importlib.import_module(f"waveshare_epd.{module}").EPD()
    size = (epd.width, epd.height)
    names = {name: getattr(epd, name) for name in dir(epd)}
    names["b"] = epd.getbuffer(speckled(size).convert("1"))
    for colour in ("black", "white"):
        names[colour] = epd.getbuffer(Image.new("1", size, colour))
    exec(calls, names)
    epd.sleep()


@pytest.mark.parametrize(
    "module, calls, kinds",
    [
        ("epd2in13_V4", "display(b); display(b)", "full full"),
        ("epd2in13_V4", "displayPartBaseImage(b); displayPartial(b)", "full partial"),
        ("epd2in13_V4", "displayPartial(b); display(b)", "partial full"),
        ("epd2in13_V4", "init_fast(); display_fast(b); display(b)", "fast full"),
        ("epd2in13_V3", "displayPartial(b); display(b)", "partial partial"),
        ("epd2in13_V3", "displayPartial(b); init(); display(b)", "partial full"),
        ("epd2in13_V2", "init(PART_UPDATE); displayPartial(b); Clear()", "partial partial:255"),
        ("epd2in13_V2", "init(update=1); display(b); init(0); display(b)", "partial full"),
        ("epd1in54_V2", "init(0); displayPart(b); init(True); displayPart(b)", "full partial"),
        ("epd2in9", "init(lut_partial_update); display(b)", "partial"),
        ("epd2in9", "init(lut=lut_full_update); display(b)", "full"),
        ("epd2in9", "init([0x10] * 30); display(b)", "auto"),
        ("epd1in02", "Partial_Init(); DisplayPartial(old_Image=white, Image=b)", "partial"),
        ("epd7in5_V2", "init_fast(); display(b); Clear()", "fast fast:255"),
        ("epd7in5_V2", "init(); display_Partial(b, 0, 0, 800, 480)", "full"),
        ("epd7in5_V2", "init_part(); display_Partial(b, 0, 0, 80, 8)", "partial"),
        ("epd4in2_V2", "init_fast(Seconds_1S); display_Fast(b)", "fast"),
        ("epd4in2", "init_Partial(); Clear(); sleep(); display(b)", "partial:255 full"),
        ("epd2in7_V2", "init_Fast(); Init_4Gray(); display_4Gray(b + b)", "full"),
        ("epd2in7_V2", "display_Base_color(0xFF)", "auto:255"),
        ("epd2in9b_V4", "init_Fast(); display_Fast(b, b); display(b, b)", "fast full"),
        ("epd3in7", "init(1); Clear(0xFF, 0); sleep(); display_1Gray(b)", "full:255 partial"),
        ("epd3in52", "display(b); lut_DU(); refresh(); lut_GC(); refresh()", "partial full"),
        ("epd3in97", "init_Fast(); display_Fast(b)", "full"),
        ("epd5in0", "display_Partial(b); display_Fast(b)", "partial full"),
        ("epd1in54g", "init_Fast(); display(b)", "fast"),
        ("epd7in3f", "Clear(0x77); Clear(0x77); display([0x77] * len(b))", "erase:255 " * 3),
    ],
)
def test_a_call_asks_for_the_refresh_that_the_library_runs(asked, module, calls, kinds):
    run(module, calls)
    assert asked == kinds.split()


@pytest.mark.parametrize(
    "calls, kinds",
    [
        ("display(b); Clear(); display(b)", "full full"),
        ("Clear(); displayPartial(b); displayPartial(b)", "full partial"),
        ("Clear(); Clear(); Clear(); display(b)", "full:255 " * 3 + "full"),
        ("Clear(0x00); Clear(0xFF); Clear(0x00); display(b)", "full:0 full:255 full:0 full"),
        ("Clear(); display(black); Clear(); display(b)", "full:255 full:0 full:255 full"),
        ("display(black); display(white); display(white)", "full:0 full:255 full:255"),
    ],
)
def test_a_clear_shares_a_refresh_with_a_picture_but_not_with_cleaning(asked, calls, kinds):
    run("epd2in13_V4", calls)
    assert asked == kinds.split()


def test_an_option_leaves_the_choice_to_the_driver(asked):
    epaper_drm.use_stand_ins(auto_refresh=True)
    # A program's own call does not undo the option.
    epaper_drm.use_stand_ins()
    run("epd2in13_V4", "Clear(0); Clear(); display(b); displayPartial(b); Clear()")
    assert asked == ["auto", "auto", "auto:255"]


def test_inky_erases_for_each_picture_that_is_all_clean(asked):
    from inky.inky_uc8159 import CLEAN, Inky

    display = Inky()
    # As in Pimoroni's example, the last row and column stay black.
    for y in range(display.height - 1):
        for x in range(display.width - 1):
            display.set_pixel(x, y, CLEAN)
    display.show()
    display.show()
    display.set_pixel(9, 9, display.RED)
    display.show()
    display.set_image(Image.new("P", display.resolution, CLEAN))
    display.show()
    display.set_image(Image.new("RGB", display.resolution, WHITE))
    display.show()
    assert asked == ["erase:255", "erase:255", "full", "erase:255", "full:255"]
