# SPDX-License-Identifier: GPL-2.0-or-later
"""Pictures in each of PIL's modes, on a PNG file."""

import epaper_drm
import pytest
from PIL import Image
from support import BLACK, RED, WHITE, assert_same, photograph, row, speckled

SIZE = (122, 250)


@pytest.fixture
def shown(glass):
    def shown(picture, **options):
        epaper_drm.open(panel="epd2in13b_V4").show(picture, **options)
        return glass.picture()

    glass.has_pure("black white red")
    return shown


def with_values(mode, values):
    picture = Image.new(mode, SIZE)
    picture.putdata(values)
    return picture


@pytest.mark.parametrize(
    "steps",
    "1 L LA LA,La P P,PA RGB RGBA RGBA,RGBa RGBX CMYK YCbCr HSV LAB L,I F".split(),
)
def test_a_picture_of_any_mode_arrives_pixel_for_pixel(shown, steps):
    picture = expected = speckled(SIZE)
    for mode in steps.split(","):
        picture = picture.convert(mode)
    assert_same(shown(picture), expected)


@pytest.mark.parametrize("mode", ["I", "I;16", "I;16L", "I;16B"])
def test_sixteen_bits_of_grey_are_scaled_and_not_clipped(shown, mode):
    assert shown(Image.new(mode, SIZE, 0x2020), dither=False).getcolors() == [(122 * 250, BLACK)]
    assert shown(Image.new(mode, SIZE, 0xE0E0), dither=False).getcolors() == [(122 * 250, WHITE)]


def test_a_mode_that_pillow_may_be_unable_to_read_is_right_or_our_own_error(shown):
    try:
        glass = shown(Image.new("I;16N", SIZE), dither=False)
    except epaper_drm.BadPictureError as error:
        assert "mode I;16N" in str(error)
    else:
        assert glass.getcolors() == [(122 * 250, BLACK)]


@pytest.mark.parametrize(
    "mode, values",
    [
        ("I", [40, 220, -20, 275]),
        ("I", [9000, 60000, -900, 66000]),
        ("F", [0.2, 0.8, -0.1, 1.1]),
        ("F", [40.0, 220.0, -20.0, 275.0]),
        ("F", [9000.0, 60000.0, 0.0, 65535.0]),
    ],
)
def test_the_values_tell_the_range_of_a_mode_that_has_none(shown, mode, values):
    assert row(shown(with_values(mode, values), dither=False), 4) == [BLACK, WHITE, BLACK, WHITE]


@pytest.mark.parametrize("colour", [BLACK, WHITE, RED])
def test_a_pure_colour_in_lab_stays_pure(shown, colour):
    picture = Image.new("RGB", SIZE, colour).convert("LAB")
    assert shown(picture, dither="diffuse").getcolors() == [(122 * 250, colour)]


def test_a_very_dark_file_of_sixteen_bits_stays_dark(shown, tmp_path):
    Image.new("I;16", SIZE, 250).save(tmp_path / "in.png")
    with Image.open(tmp_path / "in.png") as picture:
        assert shown(picture, dither=False).getcolors() == [(122 * 250, BLACK)]


def test_the_background_shows_through_each_kind_of_transparency(shown):
    indexed = with_values("P", [0, 1, 2])
    indexed.putpalette([0, 0, 0, 255, 255, 255, 9, 9, 9])
    keyed = [indexed, with_values("L", [0, 255, 9]), with_values("I", [0, 65535, 4096])]
    for picture in keyed:
        picture.info["transparency"] = 0
    rgba = indexed.convert("RGBA")
    for picture in [*keyed, rgba, rgba.quantize(), rgba.convert("LA").convert("La")]:
        glass = shown(picture, background="red", dither=False)
        assert row(glass, 4) == [RED, WHITE, BLACK, RED], picture.mode


def test_a_picture_that_cannot_be_read_is_our_own_error(shown, tmp_path):
    photograph(SIZE).save(tmp_path / "in.png")
    (tmp_path / "cut.png").write_bytes((tmp_path / "in.png").read_bytes()[:999])
    with Image.open(tmp_path / "cut.png") as cut:
        for words, picture in [
            ("truncated", cut),
            ("values from 0 to 16777216", with_values("I", [1 << 24])),
            ("values from -70000", with_values("F", [-70000])),
        ]:
            with pytest.raises(epaper_drm.BadPictureError, match=words):
                shown(picture)


@pytest.mark.usefixtures("stand_ins")
def test_the_stand_ins_take_the_odd_modes_too(glass):
    from inky import InkyWHAT
    from waveshare_epd import epd2in13_V4

    epd = epd2in13_V4.EPD()
    epd.display(epd.getbuffer(speckled(SIZE).convert("LA").convert("La")))
    assert_same(glass.picture(), speckled(SIZE))
    display = InkyWHAT("black")
    grey = speckled(display.resolution).convert("L")
    display.set_image(grey.convert("I").point(lambda value: value * 256 + 255))
    display.show()
    assert_same(glass.picture(), grey)
