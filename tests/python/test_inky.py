# SPDX-License-Identifier: GPL-2.0-or-later
"""The stand-ins for inky, on a PNG file."""

import epaper_drm
import pytest
from PIL import Image
from support import BLACK, BLUE, GREEN, ORANGE, RED, TOP, WHITE, YELLOW
from support import assert_same, photograph, row, speckled

pytestmark = pytest.mark.usefixtures("glass", "stand_ins")


def auto_on(glass, panel):
    from inky.auto import auto

    glass.is_a(panel)
    glass.has_pure(" ".join(epaper_drm.open().inks))
    return auto()


@pytest.mark.parametrize("panel", sorted(path.stem for path in TOP.glob("panels/inky-*")))
def test_auto_takes_a_landscape_picture_on_every_board(glass, panel):
    display = auto_on(glass, panel)
    assert display.resolution == (display.width, display.height) == (display.WIDTH, display.HEIGHT)
    assert display.width > display.height
    assert type(display).__name__.startswith("Inky")
    picture = Image.new("RGB", display.resolution, WHITE)
    picture.paste(speckled((50, 50), " ".join(epaper_drm.open().inks)))
    display.set_image(picture)
    display.show()
    shown = glass.picture()
    assert_same(shown, picture.rotate(0 if shown.size == picture.size else -90, expand=True))


@pytest.mark.parametrize(
    "panel, colour, by_number, by_pixel",
    [
        ("inky-what_red", "red", [WHITE, BLACK, RED], None),
        ("inky-ssd1683_yellow", "yellow", [WHITE, BLACK, YELLOW], None),
        ("inky-what_black", "black", [WHITE, BLACK, BLACK], None),
        ("inky-jd79668", "red/yellow", [BLACK, WHITE, YELLOW, RED], None),
        ("acep565", "multi", [BLACK, WHITE, GREEN, BLUE, RED, YELLOW, ORANGE, WHITE], None),
        (
            "inky-e673",
            "multi",
            [BLACK, WHITE, YELLOW, RED, BLUE, GREEN],
            [BLACK, WHITE, YELLOW, RED, BLUE, BLUE, GREEN],
        ),
    ],
)
def test_numbers_stand_for_inks(glass, panel, colour, by_number, by_pixel):
    display = auto_on(glass, panel)
    assert display.colour == colour
    picture = Image.new("P", display.resolution, display.WHITE)
    picture.putdata(range(len(by_number)))
    display.set_image(picture)
    by_pixel = by_pixel or by_number
    for number in range(len(by_pixel)):
        display.set_pixel(number, 1, number)
    display.show()
    assert row(glass.picture(), len(by_number)) == by_number
    assert row(glass.picture(), len(by_pixel), y=1) == by_pixel


def test_set_pixel_takes_the_low_bits_with_seven_inks_and_ignores_a_fourth_of_three(glass):
    for panel, number, colour in [("acep565", 0x44, RED), ("inky-what_red", 9, WHITE)]:
        display = auto_on(glass, panel)
        display.set_pixel(0, 0, number)
        display.show()
        assert row(glass.picture(), 1) == [colour]


def test_spectra_goes_by_the_colours_of_a_palette(glass):
    display = auto_on(glass, "inky-e673")
    picture = Image.new("P", display.resolution)
    picture.putpalette([250, 250, 250, 0, 0, 200, 200, 0, 0, 0, 200, 0, 220, 220, 0, 9, 9, 9])
    picture.putdata(range(6))
    display.set_image(picture)
    display.show()
    assert row(glass.picture(), 6) == [WHITE, BLUE, RED, GREEN, YELLOW, BLACK]


def test_a_photograph_is_rendered_by_epaperctl(glass):
    display = auto_on(glass, "inky-jd79668")
    epaper_drm.open().show(photograph((400, 300)))
    expected = glass.picture()
    glass.path.unlink()
    display.set_image(photograph((400, 300)), saturation=0.7)
    display.show()
    assert_same(glass.picture(), expected)


def test_an_option_dithers_with_the_palette_of_the_library(glass):
    epaper_drm.use_stand_ins(vendor_pixels=True)
    display = auto_on(glass, "inky-jd79668")
    # Halfway between the library's two palettes.
    halfway = Image.new("P", (1, 1))
    halfway.putpalette([6, 6, 6, 163, 163, 163, 168, 158, 5, 148, 6, 5])
    expected = photograph((400, 300)).quantize(palette=halfway)
    expected.putpalette([*BLACK, *WHITE, *YELLOW, *RED])
    display.set_image(photograph((400, 300)))
    display.show()
    assert_same(glass.picture(), expected)


def test_a_grey_picture_that_holds_only_numbers_of_inks_is_taken_so(glass):
    display = auto_on(glass, "inky-what_red")
    picture = Image.new("L", display.resolution, display.WHITE)
    picture.putdata([display.BLACK, display.RED])
    display.set_image(picture)
    display.show()
    assert row(glass.picture(), 3) == [BLACK, RED, WHITE]


def test_the_renderer_gets_the_colours_for_black_and_white_glass_too(glass):
    display = auto_on(glass, "inky-what_black")
    picture = photograph((400, 300))
    picture.paste(WHITE, (0, 0, 400, 100))
    picture.paste(YELLOW, (20, 50, 380, 52))
    epaper_drm.open().show(picture)
    expected = glass.picture()
    display.set_image(picture)
    display.show()
    assert_same(glass.picture(), expected)


def test_flips_and_the_border(glass):
    import inky

    display = inky.InkyWHAT("black")
    display.set_pixel(0, 0, inky.BLACK)
    display.h_flip = True
    display.show()
    assert glass.picture().getpixel((0, 299)) == BLACK
    assert "border" not in display._screen.panel.status()
    display.v_flip = True
    display.set_border(inky.BLACK)
    display.show()
    assert glass.picture().getpixel((399, 299)) == BLACK
    assert display._screen.panel.get("border") == "black"


def test_auto_is_a_function_and_a_module_and_the_eeprom_describes_the_panel(glass):
    import inky
    from inky.auto import auto
    from inky.eeprom import read_eeprom

    glass.is_a("inky-e640")
    assert inky.auto is auto
    eeprom = read_eeprom()
    assert (eeprom.width, eeprom.height, eeprom.display_variant) == (600, 400, 25)
    assert eeprom.get_color() == "spectra6"


def test_a_class_or_a_picture_that_does_not_fit_is_an_error(glass):
    import inky

    glass.is_a("inky-what_black")
    for words, call in [
        ("InkyPHAT is for 212x104", lambda: inky.InkyPHAT("black")),
        ("white black red, but", lambda: inky.InkyWHAT("red")),
        ("orange, but", inky.Inky7Colour),
    ]:
        with pytest.raises(epaper_drm.WrongPanelError, match=words):
            call()
    with pytest.raises(ValueError, match="not green"):
        inky.InkyWHAT("green")
    with pytest.raises(ValueError, match="9x9 pixels, and not 800x480"):
        auto_on(glass, "inky-e673").set_image(speckled((9, 9)))
