# SPDX-License-Identifier: GPL-2.0-or-later
"""Hands a PIL picture to the code of epaperctl, in this process."""

import ctypes
import functools
import os
import threading
from collections.abc import Iterator
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_void_p

from PIL import Image

from . import epaperctl, modes
from .errors import BadPictureError, Error
from .notices import Notices

#: The layouts that the library takes, by its numbers, and the mode that each is made from.
_LAYOUTS = (("L", "L"), ("RGBX", "RGB"), ("RGBA", "RGBA"))
#: So few stay in the processor's cache, and need no fresh pages of memory.
_STRIP_PIXELS = 32000
#: A signal's handler is due; nothing was drawn.
_INTERRUPTED = 9

# The child of a fork would keep the panel that another thread has open.
_drawing = threading.RLock()
os.register_at_fork(
    before=_drawing.acquire, after_in_parent=_drawing.release, after_in_child=_drawing.release
)


@functools.cache
def _load() -> ctypes.CDLL:
    prefix = os.path.dirname(os.path.dirname(epaperctl.program()))
    try:
        library = ctypes.CDLL(os.path.join(prefix, "lib/epaper-drm/libepaperctl.so"))
    except OSError as error:
        raise Error(f"{error}; install an epaperctl that is as new as this package") from None
    library.epaperctl_new_raster.restype = c_void_p
    library.epaperctl_add_rows.argtypes = [c_void_p, c_char_p, c_size_t]
    library.epaperctl_free_raster.argtypes = [c_void_p]
    library.epaperctl_draw.argtypes = [c_void_p, c_int, POINTER(c_char_p), c_char_p, c_size_t]
    return library


def _layout_for(picture: Image.Image) -> int:
    if modes.has_transparency(picture):
        return 2
    return 0 if picture.mode in ("1", "L") else 1


def _strips(picture: Image.Image, layout: str, mode: str) -> Iterator[bytes]:
    width, height = picture.size
    rows = max(1, _STRIP_PIXELS // max(1, width))
    for top in range(0, height if width else 0, rows):
        strip = picture.crop((0, top, width, min(top + rows, height)))
        yield (strip if strip.mode == mode else strip.convert(mode)).tobytes("raw", layout)


def draw(picture: Image.Image, notices: Notices, *arguments: str) -> None:
    """The arguments are those of "show --no-wait" or of "preview"; their file is not read."""
    library = _load()
    words = [os.fsencode(word) for word in ("epaperctl", *arguments)]
    picture = modes.ordinary(picture)
    layout = _layout_for(picture)
    raster = library.epaperctl_new_raster(*picture.size, layout)
    if raster is None:
        raise BadPictureError(f"there is no memory for {picture.width}x{picture.height} pixels")
    try:
        for strip in _strips(picture, *_LAYOUTS[layout]):
            library.epaperctl_add_rows(raster, strip, len(strip))
        argv = (c_char_p * len(words))(*words)
        exit_code = _INTERRUPTED
        while exit_code == _INTERRUPTED:
            said = ctypes.create_string_buffer(4096)
            with _drawing:
                exit_code = library.epaperctl_draw(raster, len(words), argv, said, len(said))
    finally:
        library.epaperctl_free_raster(raster)
    lines = said.value.decode(errors="replace").splitlines()
    epaperctl.check(exit_code, "\n".join(line for line in lines if not notices.take(line)))
