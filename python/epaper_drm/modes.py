# SPDX-License-Identifier: GPL-2.0-or-later
"""Converts a PIL picture of any mode to one that Pillow can turn into L, RGB or RGBA correctly."""

from typing import Any, cast

from PIL import Image

from .errors import BadPictureError

#: For these modes, Pillow's own convert() gives the right result.
_ORDINARY = ("1", "L", "LA", "P", "PA", "RGB", "RGBX", "RGBA", "RGBa", "CMYK", "YCbCr", "HSV")
_SIXTEEN_BITS = 65535
#: cmsFLAGS_NOOPTIMIZE of Little CMS.
_NO_TABLE = 0x100


def has_transparency(picture: Image.Image) -> bool:
    """A palette can have an alpha channel too, as it has after quantize() of an RGBA picture."""
    if picture.mode == "P" and picture.palette and picture.palette.mode == "RGBA":
        return True
    return picture.mode[-1] in "Aa" or "transparency" in picture.info


def ordinary(picture: Image.Image) -> Image.Image:
    """Returns the picture itself if its mode needs no care, and otherwise a copy with 8 bits."""
    try:
        # A file that Pillow reads only now may turn out to have another size or mode.
        picture.load()
        if picture.mode in _ORDINARY:
            return picture
        if picture.mode[0] in "IF":
            return _scaled_to_8_bits(picture)
        if picture.mode == "LAB":
            return _lab_to_rgb(picture)
        return picture.convert("LA" if picture.mode == "La" else "RGB")
    except (OSError, ValueError, ImportError) as error:
        raise BadPictureError(f"cannot read the picture of mode {picture.mode}: {error}") from error


def _lab_to_rgb(picture: Image.Image) -> Image.Image:
    """Pillow's convert() uses a coarse table, with which pure blue comes back as 1607fc."""
    from PIL import ImageCms

    cms: Any = ImageCms
    profiles = cms.createProfile("LAB"), cms.createProfile("sRGB")
    rgb: Image.Image = cms.profileToProfile(picture, *profiles, outputMode="RGB", flags=_NO_TABLE)
    return rgb


def _scaled_to_8_bits(picture: Image.Image) -> Image.Image:
    """Pillow's convert() would clip every value above 255."""
    if picture.mode.startswith("I;16"):
        # For I;16N, convert() clips in some versions. Pillow 9 cannot read that mode at all.
        packing = picture.mode.removesuffix("L")
        values = Image.frombytes("I", picture.size, picture.tobytes(), "raw", packing)
        white = _SIXTEEN_BITS
    else:
        values, white = picture, _white_of(picture)
    scale = 255 / white
    # Pillow rounds towards zero.
    grey = values.point(lambda value: value * scale + 0.5).convert("L")
    grey.info = {}
    transparent = picture.info.get("transparency")
    if isinstance(transparent, int) and values.mode == "I":
        opacity = [0 if value == transparent else 255 for value in range(_SIXTEEN_BITS + 1)]
        grey.putalpha(values.point(opacity, "L"))
    return grey


def _white_of(picture: Image.Image) -> int:
    """The modes I and F have no fixed range, so this takes the smallest usual one that fits.

    Values may overshoot a range by nearly its size, as they do at sharp edges after resize().
    """
    if picture.format == "PNG" or 0 in picture.size:
        # Pillow 9 gives a PNG file the mode I if it has 16 bits, however dark it is.
        return _SIXTEEN_BITS
    low, high = cast(Any, picture).getextrema()
    for white in (1, 255, _SIXTEEN_BITS) if picture.mode == "F" else (255, _SIXTEEN_BITS):
        if -white < low and high < 2 * white:
            return white
    raise BadPictureError(
        f"the picture of mode {picture.mode} has values from {low} to {high}; "
        "scale them to the range from 0 to 255"
    )
