# SPDX-License-Identifier: GPL-2.0-or-later
"""The stand-ins for waveshare_epd, on a PNG file."""

import importlib
import inspect
import time

import epaper_drm
import pytest
from epaper_drm.stand_ins import screen
from epaper_drm.stand_ins.waveshare_modules import MODULES
from PIL import Image
from support import BLACK, BLUE, DARK, GREEN, LIGHT, ORANGE, RED, TOP, WHITE, YELLOW
from support import assert_same, photograph, row, speckled

pytestmark = pytest.mark.usefixtures("glass", "stand_ins")


def epd_of(name):
    return importlib.import_module(f"waveshare_epd.{name}").EPD()


def described(name, key):
    lines = (TOP / f"panels/waveshare-{name}.panel").read_text().splitlines()
    return next(line.split()[1:] for line in lines if line.startswith(key + " "))


@pytest.mark.parametrize("name", MODULES)
def test_each_module_shows_its_own_buffers_on_its_panel(name, monkeypatch):
    shown = []
    monkeypatch.setattr(epaper_drm.Panel, "show", lambda _, picture, **how: shown.append(picture))
    size = tuple(map(int, described(name, "size")))
    inks = [ink for ink in described(name, "inks") if "grey" not in ink]
    picture = speckled(size, " ".join(inks))
    epd = epd_of(name)
    planes = [picture]
    if len(inks) == 3:
        red, _, blue = picture.split()
        planes = [red, Image.composite(blue, Image.new("L", size, 255), red)]
    assert len(inspect.getfullargspec(epd.display).args) == 1 + len(planes)
    assert hasattr(epd, "display_4Gray") == ("dark-grey" in described(name, "inks"))
    turn = 0 if size[0] == size[1] else -90
    epd.display(*[bytes(epd.getbuffer(plane.rotate(turn, expand=True))) for plane in planes])
    # The epd3in52 shows nothing before this call, and the others ignore it.
    epd.refresh()
    assert_same(shown[0], picture)


@pytest.mark.parametrize(
    "name, kind, length, colours, start",
    [
        ("epd2in9_V2", list, 4736, [BLACK, WHITE, BLACK], [0x5F, 0xFF]),
        ("epd2in13", list, 4000, [BLACK], [0x7F] + [0xFF] * 16),
        ("epd2in13_V4", bytearray, 4000, [BLACK], [0x7F] + [0xFF] * 14 + [0xC0, 0xFF]),
        ("epd2in13_V2", list, 4000, [WHITE, WHITE, BLACK], [0xFF] * 15 + [0x7F]),
        ("epd7in5_V2", bytearray, 48000, [BLACK, WHITE, BLACK], [0xA0, 0x00]),
        ("epd7in5b_V2", bytearray, 48000, [BLACK], [0x80, 0x00]),
        ("epd5in83", list, 67200, [BLACK, WHITE, BLACK], [0x33, 0xFF]),
        ("epd7in5", list, 122880, [BLACK, WHITE, WHITE, BLACK], [0x03, 0x30, 0x33]),
        ("epd2in13g", list, 7750, [BLACK, WHITE, YELLOW, RED], [0x1B] + [0x55] * 29 + [0x50]),
        ("epd7in3e", list, 192000, [BLACK, YELLOW, RED, BLUE, GREEN], [0x02, 0x35, 0x61, 0x11]),
        ("epd5in65f", list, 134400, [GREEN, BLUE, RED, YELLOW, ORANGE], [0x23, 0x45, 0x61]),
    ],
)
def test_getbuffer_has_the_layout_of_the_module(name, kind, length, colours, start):
    epd = epd_of(name)
    picture = Image.new("RGB", (epd.width, epd.height), WHITE)
    picture.putdata(colours)
    buffer = epd.getbuffer(picture)
    assert isinstance(buffer, kind)
    assert (len(buffer), list(buffer[: len(start)])) == (length, start)


def test_a_program_may_build_its_buffer_and_invert_it(glass):
    epd = epd_of("epd2in9")
    buffer = [~0x80] + [0xFF] * (16 * 296 - 1)
    for each in (buffer, tuple(buffer), bytes(value & 0xFF for value in buffer)):
        epd.display(each)
        assert row(glass.picture(), 2) == [BLACK, WHITE]


def test_a_photograph_is_rendered_by_epaperctl_until_its_buffer_is_changed(glass):
    glass.has_pure("black white red yellow")
    epd = epd_of("epd1in54g")
    picture = photograph((200, 200))
    epaper_drm.open(panel="epd1in54g").show(picture)
    expected = glass.picture()
    buffer = epd.getbuffer(picture)
    picture.paste(WHITE, (0, 0, 200, 200))
    epd.display(buffer)
    assert_same(glass.picture(), expected)
    buffer[0] = 0b11100100
    epd.display(buffer)
    assert row(glass.picture(), 4) == [RED, YELLOW, WHITE, BLACK]


@pytest.mark.parametrize("panel, ink", [("inky-phat_red", "red"), ("inky-phat_yellow", "yellow")])
def test_the_second_picture_is_in_the_third_ink_and_on_top(glass, panel, ink):
    glass.is_a(panel)
    glass.has_pure(f"black white {ink}")
    rest = [0xFF] * (13 * 212 - 1)
    epd_of("epd2in13bc").display(blackimage=[0x3F] + rest, ryimage=[0x5F] + rest)
    third = RED if ink == "red" else YELLOW
    assert row(glass.picture(), 4) == [third, BLACK, third, WHITE]


def test_four_greys(glass):
    glass.has_pure("black white dark-grey light-grey")
    epd = epd_of("epd2in7")
    picture = Image.new("L", (176, 264), 255)
    picture.putdata([epd.GRAY4, epd.GRAY3, epd.GRAY2, epd.GRAY1])
    epd.Init_4Gray()
    buffer = epd.getbuffer_4Gray(picture)
    assert buffer[:2] == [0x1B, 0xFF]
    epd.display_4Gray(buffer)
    assert row(glass.picture(), 4) == [BLACK, DARK, LIGHT, WHITE]


def test_more_than_four_greys_are_rendered_and_the_librarys_own_stay_solid(glass):
    glass.has_pure("black white dark-grey light-grey")
    epd = epd_of("epd2in7")
    picture = Image.new("L", (176, 264), 255)
    for n, grey in enumerate([epd.GRAY3, epd.GRAY2, 0xD8]):
        picture.paste(grey, (0, 60 * n, 176, 60 * n + 40))
    epd.display_4Gray(epd.getbuffer_4Gray(picture))
    bands = [glass.picture().crop((8, 60 * n + 8, 168, 60 * n + 32)) for n in range(3)]
    inks = [{colour for _, colour in band.getcolors()} for band in bands]
    assert inks == [{DARK}, {LIGHT}, {LIGHT, WHITE}]


def test_an_option_sends_the_pixels_of_the_library(glass):
    epaper_drm.use_stand_ins(vendor_pixels=True)
    epd = epd_of("epd1in54_V2")
    epd.display(epd.getbuffer(photograph((200, 200))))
    assert_same(glass.picture(), photograph((200, 200)).convert("1"))

    glass.has_pure("black white red yellow green blue orange")
    epd = epd_of("epd4in01f")
    picture = Image.new("RGB", (640, 400), WHITE)
    picture.putdata([ORANGE, (255, 129, 0), (255, 255, 254), BLUE])
    epd.display(epd.getbuffer(picture))
    assert row(glass.picture(), 5) == [ORANGE, BLACK, BLACK, BLUE, WHITE]


def test_greys_are_dithered_on_glass_that_has_none(glass):
    glass.is_a("epd2in9")
    with pytest.warns(UserWarning, match="greys are dithered"):
        epd_of("epd2in9_V2").display_4Gray([0x55] * (32 * 296))
    assert {colour for _, colour in glass.picture().getcolors()} == {BLACK, WHITE}


@pytest.mark.parametrize("name", ["epd2in7_V2", "epd7in5_V2"])
def test_a_partial_call_changes_its_window_rounded_out_to_bytes(glass, name):
    epd = epd_of(name)
    size = (epd.width, epd.height)
    expected, new = speckled(size), speckled(size, seed=2)
    epd.display_Base(epd.getbuffer(expected))
    part = new.crop((8, 20, 56, 30))
    window = part.convert("1").tobytes("raw", "1;I")
    epd.display_Partial(window if name == "epd7in5_V2" else epd.getbuffer(new), 10, 20, 50, 30)
    expected.paste(part, (8, 20))
    assert_same(glass.picture(), expected)


def test_a_partial_call_leaves_the_red_around_it(glass):
    glass.has_pure("black white red")
    epd = epd_of("epd2in9b_V4")
    epd.display_Base([0xFF] * 4736, [0x00] * 4736)
    epd.display_Partial([0x7F] * 4736, 8, 0, 16, 1)
    assert row(glass.picture(), 17) == [RED] * 8 + [BLACK] + [WHITE] * 7 + [RED]


def test_a_clear_that_a_picture_follows_is_not_shown(glass, monkeypatch):
    monkeypatch.setattr(screen, "CLEAR_DELAY_SECONDS", 600)
    epd = epd_of("epd1in54_V2")
    epd.Clear(0xFF)
    epd.init(0)
    buffer = epd.getbuffer(speckled((200, 200)))
    assert not glass.path.exists()
    epd.display(buffer)
    epd.sleep()
    assert_same(glass.picture(), speckled((200, 200)))


def test_a_clear_is_shown_by_sleep_and_by_module_exit(glass):
    from waveshare_epd import epd1in54g

    glass.has_pure("black white red yellow")
    epd = epd1in54g.EPD()
    epd.Clear()
    epd.sleep()
    assert glass.picture().getcolors() == [(40000, WHITE)]
    epd.Clear(0xFF)
    epd1in54g.epdconfig.module_exit(cleanup=True)
    assert glass.picture().getcolors() == [(40000, RED)]


def test_a_clear_that_nothing_follows_is_shown_after_a_while(glass, monkeypatch):
    monkeypatch.setattr(screen, "CLEAR_DELAY_SECONDS", 0.01)
    epd = epd_of("epd1in54")
    epd.Clear(0x00)
    deadline = time.monotonic() + 60
    while not glass.path.exists():
        assert time.monotonic() < deadline
        time.sleep(0.01)
    epd.sleep()
    assert glass.picture().getcolors() == [(40000, BLACK)]


@pytest.mark.parametrize(
    "name, panel, words",
    [
        ("epd2in13_V4", "epd7in5_V2", "epd2in13_V4 is for 122x250 .* waveshare-epd7in5_V2 .* 800x"),
        ("epd7in3e", "epd7in5_V2", "yellow red blue green, but .* in black white;"),
        ("epd7in5b_V2", "epd7in5_V2", "black white red, but"),
        ("epd7in3f", "epd7in3e", "orange, but"),
    ],
)
def test_a_module_that_does_not_fit_the_panel_is_an_error(glass, name, panel, words):
    glass.is_a(panel)
    with pytest.raises(epaper_drm.WrongPanelError, match=words):
        epd_of(name)


def test_misuse_is_named():
    from waveshare_epd import epdconfig

    epd = epd_of("epd2in7_V2")
    for words, call in [
        ("10x10 pixels, and not 176x264", lambda: epd.getbuffer(speckled((10, 10)))),
        ("3 bytes, but 176x264 pixels take 5808", lambda: epd.display([0, 0, 0])),
        ("through getbuffer", lambda: epd.display(speckled((176, 264)))),
        ("window", lambda: epd.display_Partial([0] * 5808, 16, 0, 8, 8)),
        ("the driver has the panel's pins", lambda: epdconfig.spi_writebyte([0x12])),
    ]:
        with pytest.raises(epaper_drm.UsageError, match=words):
            call()
    with pytest.warns(UserWarning, match="dropped"):
        epd.send_command(0x50)
    with pytest.raises(ModuleNotFoundError):
        epd_of("epd9in9")
