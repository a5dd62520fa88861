# SPDX-License-Identifier: GPL-2.0-or-later
"""The classes and functions of waveshare_epd's modules.

The driver chooses the waveform and puts the panel to sleep, so the many spellings of a call
all come to the same. Every module has all spellings.
"""

import time
import warnings
from collections.abc import Iterable
from typing import ClassVar, NoReturn

from PIL import Image, ImageChops

from ..errors import UsageError
from ..panel import PURE_COLOURS
from . import screen
from . import waveshare_modules as modules
from .layouts import GREY, INVERTED, MONO, Layout, Size

Buffer = Iterable[int]

_PINS = {"RST_PIN": 17, "DC_PIN": 25, "CS_PIN": 8, "BUSY_PIN": 24, "PWR_PIN": 18}
_GREYS = {"GRAY1": 0xFF, "GRAY2": 0xC0, "GRAY3": 0x80, "GRAY4": 0x00}


class _Remembering:
    """A buffer that knows its picture. Unless the program changes it, epaperctl gets that."""

    picture: Image.Image | None = None
    packed = b""


class _List(_Remembering, list[int]):
    pass


class _Bytes(_Remembering, bytearray):
    pass


def _upright(image: Image.Image, size: Size, how: Image.Transpose) -> Image.Image:
    if image.size == size:
        return image
    if image.size == size[::-1]:
        return image.transpose(how)
    raise UsageError(
        f"the picture has {image.width}x{image.height} pixels, "
        f"and not {size[0]}x{size[1]} or {size[1]}x{size[0]}"
    )


class _Common:
    _name: ClassVar[str]
    _module: ClassVar[modules.Module]

    FULL_UPDATE, PART_UPDATE = 0, 1
    Seconds_1_5S, Seconds_1S = 0, 1
    # Programs only hand these back to init().
    lut_full_update, lut_partial_update = ["full"], ["partial"]
    reset_pin, dc_pin, cs_pin, busy_pin = list(_PINS.values())[:4]

    def __init__(self) -> None:
        self._size = self._module.size
        self._layout = self._module.layout
        self.width = self._size[0] // (2 if self._has(modules.HALF_WIDTH) else 1)
        self.height = self._size[1]
        self._screen = screen.get("waveshare-" + self._name)
        inks = [*dict.fromkeys(["black", "white", *self._layout.inks])]
        if self._has(modules.TWO_PLANES):
            inks.append(self._screen.accent)
        self._screen.require(self._name, self._size, inks)

    def init(self, *mode: object, **named: object) -> int:
        return 0

    Init = init2 = init_fast = init_Fast = init_part = init_Part = init_Partial = init
    Partial_Init = init

    def _nothing(self, *arguments: object) -> None:
        """The driver sees to it."""

    reset = Reset = ReadBusy = ReadBusyH = ReadBusyL = busy = _nothing
    TurnOnDisplay = refresh = lut_GC = lut_DU = _nothing

    def send_command(self, value: object) -> None:
        warnings.warn("commands for the controller are dropped; the driver sends its own")

    send_data = send_data2 = send_command

    def sleep(self) -> None:
        self._screen.flush()

    Sleep = sleep

    def Clear(self, color: int | None = None, mode: int = 0) -> None:
        layout = self._layout
        takes_colour = (layout == MONO or not layout.is_mono) and not self._has(
            modules.TWO_PLANES | modules.CLEARS_WHITE
        )
        byte = color if takes_colour and color is not None else layout.white_byte
        self._screen.show_soon(layout.filled(byte, self._size))

    clear = Clear_Fast = Clear_Base = Clear

    def Clear_Black(self) -> None:
        self.display_Base_color(0x00)

    def display_Base_color(self, color: int) -> None:
        self._screen.show_soon(MONO.filled(color, self._size))

    def getbuffer(self, image: Image.Image) -> list[int] | bytearray:
        with self._screen.preparing():
            upright = _upright(image, self._size, Image.Transpose.ROTATE_90)
            packed = self._pack(image, upright)
            buffer: _Bytes | _List
            buffer = _Bytes(packed) if self._has(modules.BYTEARRAY) else _List(packed)
            if not self._has(modules.TWO_PLANES | modules.MIRRORED) and image.mode != "1":
                buffer.picture = upright.convert("L" if image.mode == "L" else "RGB")
                # The library takes no notice of transparency.
                buffer.picture.info = {}
                buffer.packed = packed
            return buffer

    def getbuffer_Part(self, image: Image.Image, width: int, height: int) -> bytearray:
        return bytearray(INVERTED.pack(_upright(image, (width, height), Image.Transpose.ROTATE_90)))

    def display_Partial(
        self,
        Image: Buffer,
        Xstart: int = 0,
        Ystart: int = 0,
        Xend: int | None = None,
        Yend: int | None = None,
    ) -> None:
        width, height = self._size
        box = (Xstart, Ystart, width if Xend is None else Xend, height if Yend is None else Yend)
        if not (0 <= box[0] < box[2] and 0 <= box[1] < box[3]):
            raise UsageError(f"the window from {box[:2]} to {box[2:]} is empty or negative")
        # These modules send the buffer as it is, to a controller that then takes 1 for white.
        layout = MONO if self._has(modules.TWO_PLANES) else self._layout
        if box == (0, 0, width, height):
            self._screen.show(self._picture(Image, layout))
            return
        box = (box[0] // 8 * 8, box[1], -(-box[2] // 8) * 8, box[3])
        if self._has(modules.WINDOW_BUFFER):
            part = layout.unpack(Image, (box[2] - box[0], box[3] - box[1]))
        else:
            part = self._picture(Image, layout).crop(box)
        self._screen.show_part(part, box[:2], self._size)

    def EPD_4IN2_PartialDisplay(
        self, X_start: int, Y_start: int, X_end: int, Y_end: int, Image: Buffer
    ) -> None:
        self.display_Partial(Image, X_start, Y_start, X_end, Y_end)

    def _has(self, traits: int) -> bool:
        return self._module.traits & traits != 0

    def _pack(self, image: Image.Image, upright: Image.Image) -> bytes:
        if not self._layout.is_mono or self._has(modules.BYTEARRAY) or self._layout.bits == 4:
            return self._layout.pack(upright)
        # The other modules dither before they turn the picture, and pad with white.
        bits = _upright(image.convert("1"), self._size, Image.Transpose.ROTATE_90)
        left = 0
        if self._has(modules.MIRRORED):
            bits = bits.transpose(Image.Transpose.FLIP_TOP_BOTTOM)
            if image.size == self._size:
                bits, left = bits.transpose(Image.Transpose.ROTATE_180), 1
        padded = Image.new("1", (-(-bits.width // 8) * 8, bits.height), 1)
        padded.paste(bits, (left, 0))
        return self._layout.pack(padded)

    def _picture(self, buffer: Buffer, layout: Layout) -> Image.Image:
        if (
            isinstance(buffer, (_Bytes, _List))
            and buffer.picture is not None
            and buffer.picture.size == self._size
            and buffer == type(buffer)(buffer.packed)
        ):
            return buffer.picture
        picture = layout.unpack(buffer, self._size)
        if self._has(modules.MIRRORED):
            return picture.transpose(Image.Transpose.FLIP_TOP_BOTTOM)
        return picture


class _OnePlane(_Common):
    def display(self, image: Buffer | None = None, *, imageblack: Buffer | None = None) -> None:
        buffer = imageblack if image is None else image
        if buffer is not None:
            self._screen.show(self._picture(buffer, self._layout))

    Display = display_fast = display_Fast = display_Base = display_Fast_Base = display
    displayPartial = displayPart = displayPartBaseImage = display_1Gray = display

    def DisplayPartial(self, image: Buffer, Image: Buffer | None = None) -> None:
        """The epd1in02 takes the old picture first."""
        self.display(image if Image is None else Image)

    def display_NUM(self, NUM: int) -> None:
        if NUM not in (0x00, 0xFF):
            raise UsageError("of the test patterns there are only WHITE and BLACK")
        self.Clear(NUM)


class _Greys(_OnePlane):
    Init_4Gray = init_4Gray = init_4GRAY = _Common.init

    def getbuffer_4Gray(self, image: Image.Image) -> list[int]:
        transposed = self._has(modules.GREY_TRANSPOSED)
        how = Image.Transpose.TRANSPOSE if transposed else Image.Transpose.ROTATE_90
        with self._screen.preparing():
            return list(GREY.pack(_upright(image, self._size, how)))

    def display_4Gray(self, image: Buffer) -> None:
        with self._screen.preparing():
            picture = GREY.unpack(image, self._size)
            self._screen.use_grey()
            self._screen.show(picture)

    display_4GRAY = display_4Gray


class _TwoPlanes(_Common):
    # Programs count the parameters to tell these modules from the others.
    def display(
        self, imageblack: Buffer | None = None, imagered: Buffer | None = None, **named: Buffer
    ) -> None:
        for name, buffer in named.items():
            if name.lower() == "blackimage":
                imageblack = buffer
            elif name.lower() in ("redimage", "ryimage", "yellowimage"):
                imagered = buffer
            else:
                raise TypeError(f"display() got an unexpected keyword argument '{name}'")
        picture = Image.new("RGB", self._size, "white")
        for ink, plane in (("black", imageblack), (self._screen.accent, imagered)):
            if plane is not None:
                mask = ImageChops.invert(self._layout.unpack(plane, self._size))
                picture.paste(PURE_COLOURS[ink], mask=mask)
        self._screen.show(picture)

    display_Fast = display_Base = display


def contents(name: str) -> dict[str, object]:
    """Of the module of that name."""
    module = modules.MODULES[name]
    base: type[_Common] = _OnePlane
    if module.traits & modules.TWO_PLANES:
        base = _TwoPlanes
    elif module.traits & modules.GREYS:
        base = _Greys
    # PIL takes an integer as blue, green and red, from the top.
    constants: dict[str, object] = {
        ink.upper(): int.from_bytes(PURE_COLOURS[ink], "little") for ink in module.layout.inks
    }
    if module.layout.is_mono:
        constants = dict(_GREYS, BLACK=0x00, WHITE=0xFF)
    return {
        "EPD": type("EPD", (base,), constants | {"_name": name, "_module": module}),
        "EPD_WIDTH": module.size[0] // (2 if module.traits & modules.HALF_WIDTH else 1),
        "EPD_HEIGHT": module.size[1],
        **_GREYS,
    }


def _no_wires(*arguments: object) -> NoReturn:
    raise UsageError(
        "the driver has the panel's pins and its SPI device; "
        "only Waveshare's own modules have stand-ins, under their own names"
    )


EPDCONFIG: dict[str, object] = {
    "module_init": lambda *arguments, **named: 0,
    "module_exit": lambda *arguments, **named: screen.flush(),
    "delay_ms": lambda delaytime: time.sleep(delaytime / 1000),
    **dict.fromkeys(["digital_write", "digital_read"], _no_wires),
    **dict.fromkeys(["spi_writebyte", "spi_writebyte2"], _no_wires),
    **_PINS,
}
