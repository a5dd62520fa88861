# SPDX-License-Identifier: GPL-2.0-or-later
"""A panel of the driver, or a PNG file in its place."""

import json
import os
from collections.abc import Mapping
from typing import Literal, get_args

from PIL import Image

from . import epaperctl, library
from .errors import UsageError
from .notices import Notices

Colour = tuple[int, int, int]
Path = str | os.PathLike[str]
Value = int | str | None
#: From the weakest to the strongest. With "auto" the driver chooses.
Refresh = Literal["auto", "partial", "fast", "full", "erase", "deep"]
REFRESHES: tuple[Refresh, ...] = get_args(Refresh)

#: A picture of the panel's size in the colours of its inks arrives pixel for pixel.
PURE_COLOURS: Mapping[str, Colour] = {
    "black": (0, 0, 0),
    "white": (255, 255, 255),
    "red": (255, 0, 0),
    "yellow": (255, 255, 0),
    "green": (0, 255, 0),
    "blue": (0, 0, 255),
    "orange": (255, 128, 0),
    "dark-grey": (85, 85, 85),
    "light-grey": (170, 170, 170),
    **{f"grey-{level}": (17 * level, 17 * level, 17 * level) for level in range(1, 15)},
}


def _options(**values: object) -> list[str]:
    return [
        "--" + name.replace("_", "-") + ("" if value is True else f"={value}")
        for name, value in values.items()
        if value is not None and value is not False
    ]


def _colour(colour: str | Colour) -> str:
    if isinstance(colour, str):
        return colour
    if len(colour) != 3 or not all(isinstance(c, int) and 0 <= c <= 255 for c in colour):
        raise UsageError(f"{colour!r} is not red, green and blue from 0 to 255")
    return bytes(colour).hex()


def _refresh(refresh: Refresh | None) -> Refresh | None:
    if refresh is not None and refresh not in REFRESHES:
        raise UsageError(f"refresh cannot be {refresh!r}; it takes {', '.join(REFRESHES)}")
    return None if refresh == "auto" else refresh


def _rotation(rotate: int | str | None) -> str | None:
    """Any multiple of 90 degrees will do, as it does for Pillow: -90 is the same as 270."""
    if rotate is None:
        return None
    if rotate == "auto":
        return "auto"
    try:
        if float(rotate) % 90 == 0:
            return str(int(float(rotate)) % 360)
    except (TypeError, ValueError):
        pass
    raise UsageError(f"rotate cannot be {rotate!r}; it takes a multiple of 90 degrees, or 'auto'")


def _dither(dither: str | bool | Image.Dither | None) -> str | None:
    if dither is None or isinstance(dither, str):
        return dither
    if isinstance(dither, bool):
        return "auto" if dither else "threshold"
    names = {
        Image.Dither.NONE: "threshold",
        Image.Dither.ORDERED: "ordered",
        Image.Dither.FLOYDSTEINBERG: "diffuse",
    }
    # epaperctl refuses anything else, and lists what it takes.
    return names.get(dither, repr(dither))


class Panel:
    """Made by open(). It holds nothing open, so there is nothing to close."""

    def __init__(self, device: str | None) -> None:
        self._device = device
        self._notices = Notices()
        status = self.status()
        self._device = str(status["device"])
        self.name = str(status["panel"])
        self.width = int(str(status["width"]))
        self.height = int(str(status["height"]))
        self.size = (self.width, self.height)
        #: The overlay's, in degrees counter-clockwise. The size allows for it.
        self.rotation = int(str(status["rotation"]))

    def __repr__(self) -> str:
        return f"<{self.name}, {self.width}x{self.height}, on {self._device}>"

    @property
    def inks(self) -> tuple[str, ...]:
        """The names of those in use, which the setting grey changes."""
        return tuple(str(self.get("colours")).split())

    def show(
        self,
        image: Image.Image | Path,
        *,
        fit: bool = False,
        fill: bool = False,
        centre: bool = False,
        rotate: int | str | None = None,
        mirror: bool = False,
        margin: int | None = None,
        background: str | Colour | None = None,
        dither: str | bool | Image.Dither | None = None,
        gamma: float | None = None,
        saturation: float | None = None,
        inks: Mapping[str, str | Colour] | None = None,
        linear_light: bool = False,
        linked_files: bool = False,
        refresh: Refresh | None = None,
        wait: bool = True,
        timeout: float | None = None,
    ) -> None:
        """Puts up a PIL picture or a file. The options are those of "epaperctl show"."""
        options = _options(
            fit=fit,
            fill=fill,
            centre=centre,
            rotate=_rotation(rotate),
            mirror=mirror,
            margin=margin,
            background=None if background is None else _colour(background),
            dither=_dither(dither),
            gamma=gamma,
            saturation=saturation,
            linear_light=linear_light,
            linked_files=linked_files,
            inks=",".join(f"{ink}={_colour(real)}" for ink, real in (inks or {}).items()) or None,
            refresh=_refresh(refresh),
        )
        if isinstance(image, Image.Image):
            library.draw(image, self._notices, *self._command(False, timeout), "-", *options)
            if wait:
                # In a process of its own, which a signal can end.
                self.wait(timeout=timeout)
        elif isinstance(image, (str, os.PathLike)):
            self._run_waiting(wait, *self._command(wait, timeout), os.path.abspath(image), *options)
        else:
            raise TypeError(f"show() takes a PIL image or a path, not {type(image).__name__}")

    def clear(self, *, wait: bool = True, timeout: float | None = None) -> None:
        """Makes the glass white with a full refresh, even if it is white already."""
        self.show(Image.new("1", self.size, 1), refresh="full", wait=wait, timeout=timeout)

    def refresh(
        self, *, deep: bool = False, wait: bool = True, timeout: float | None = None
    ) -> None:
        """Runs a full refresh, which removes ghosts. With `deep`, a cleaning cycle comes first."""
        options = _options(device=self._device, deep=bool(deep), no_wait=not wait, timeout=timeout)
        self._run_waiting(wait, "refresh", *options)

    def wait(self, *, timeout: float | None = None) -> None:
        """Returns when the glass shows the newest picture."""
        self._run_waiting(True, "wait", *_options(device=self._device, timeout=timeout))

    def screenshot(self) -> Image.Image:
        """What the driver holds to be on the glass, in pure colours."""
        import tempfile

        with tempfile.NamedTemporaryFile(suffix=".png") as file:
            self._run("screenshot", file.name)
            with Image.open(file.name) as image:
                return image.convert("RGB")

    def status(self) -> dict[str, Value]:
        """Every setting, state and counter, as "epaperctl status --json" has them."""
        return dict(json.loads(self._run("status", "--json")))

    def get(self, key: str) -> Value:
        """One setting, state or counter."""
        value = self._run("get", "--", key).strip()
        return int(value) if value.removeprefix("-").isdigit() else value

    def set(self, key: str, value: int | str) -> None:
        """Changes a setting until the driver is reloaded."""
        self._run("set", "--", key, str(int(value) if isinstance(value, bool) else value))

    def _command(self, wait: bool, timeout: float | None) -> list[str]:
        """That which draws. Even if it does not wait, it refuses a wrong timeout."""
        return ["show", *_options(device=self._device, no_wait=not wait, timeout=timeout)]

    def _run(self, *arguments: str) -> str:
        return epaperctl.run(*_options(device=self._device), *arguments)

    def _run_waiting(self, wait: bool, *arguments: str) -> None:
        epaperctl.run_waiting(self._notices, *arguments)
        if wait:
            self._notices.wait_is_over()


class _File(Panel):
    """Shows by "epaperctl preview". Of the settings only grey has an effect."""

    def __init__(self, path: str, panel: str) -> None:
        description = epaperctl.describe(panel)
        self._path = os.path.abspath(path)
        self._inks = description["inks"]
        sixteen = "16" in self._inks
        if sixteen:
            self._inks = ["black", "white", *(f"grey-{level}" for level in range(1, 15))]
        self._values: dict[str, Value] = {
            "device": self._path,
            "panel": description["name"][0],
            "width": int(description["size"][0]),
            "height": int(description["size"][1]),
            "rotation": 0,
            "state": "idle",
            "grey": int(sixteen),
        }
        self._has_grey_mode = "dark-grey" in self._inks
        self._greys = (1,) if sixteen else (0, int(self._has_grey_mode))
        super().__init__(self._path)

    def refresh(
        self, *, deep: bool = False, wait: bool = True, timeout: float | None = None
    ) -> None:
        """A file has no ghosts."""

    def wait(self, *, timeout: float | None = None) -> None:
        """The file is written when show() returns."""

    def screenshot(self) -> Image.Image:
        raise UsageError(f"there is no glass; {self._path} has the picture in real ink colours")

    def status(self) -> dict[str, Value]:
        mono = self._has_grey_mode and not self._values["grey"]
        return self._values | {"colours": "black white" if mono else " ".join(self._inks)}

    def get(self, key: str) -> Value:
        if key not in self.status():
            raise UsageError(f"a PNG file has no '{key}', only {', '.join(self.status())}")
        return self.status()[key]

    def set(self, key: str, value: int | str) -> None:
        value = int(value) if isinstance(value, int) or value.isdigit() else value
        if key in ("device", "panel", "width", "height", "rotation", "colours"):
            raise UsageError(f"'{key}' is not a setting")
        if key == "grey" and value not in self._greys:
            raise UsageError(f"grey cannot be '{value}' on the {self.name}")
        self._values[key] = value

    def _command(self, wait: bool, timeout: float | None) -> list[str]:
        grey = self._values["grey"] == 1
        return ["preview", *_options(panel=self.name, grey=grey, output=self._path)]


def is_file(device: str | None) -> bool:
    return device is not None and device.lower().endswith(".png")


def open(device: Path | None = None, *, panel: str | None = None) -> Panel:
    """The first panel, or the one with that card, framebuffer device, SPI device or name.

    A `device` that ends in .png is a file to draw in, as the known panel `panel` would look.
    EPAPER_DEVICE and EPAPER_PANEL in the environment give the defaults.
    """
    name = os.fspath(device) if device else os.environ.get("EPAPER_DEVICE") or None
    if name is None or not is_file(name):
        if panel is not None:
            raise UsageError("panel= goes with a PNG file; the overlay names a connected panel")
        return Panel(name)
    panel = panel or os.environ.get("EPAPER_PANEL")
    if not panel:
        raise UsageError(f"{name} needs a panel to imitate: give panel= or set EPAPER_PANEL")
    return _File(name, panel)
