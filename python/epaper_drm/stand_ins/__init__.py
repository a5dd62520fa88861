# SPDX-License-Identifier: GPL-2.0-or-later
"""Stand-ins for Waveshare's waveshare_epd and Pimoroni's inky."""

import sys

from ..errors import UsageError


def use_stand_ins() -> None:
    """Makes later imports of waveshare_epd and inky give the stand-ins, wherever a copy lies."""
    from .finder import Finder

    if any(isinstance(finder, Finder) for finder in sys.meta_path):
        return
    for name in ("waveshare_epd", "inky"):
        if name in sys.modules:
            raise UsageError(f"{name} is already imported; call use_stand_ins() before that")
    sys.meta_path.insert(0, Finder())
