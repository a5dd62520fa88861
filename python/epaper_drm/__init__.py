# SPDX-License-Identifier: GPL-2.0-or-later
"""Shows PIL pictures on a panel of the epaper DRM driver.

    epaper_drm.open().show(image)
"""

from .errors import (
    BadPictureError,
    Error,
    InUseError,
    NoPanelError,
    NoPermissionError,
    PanelFaultError,
    UsageError,
    WaitTimeoutError,
    WrongPanelError,
)
from .panel import PURE_COLOURS, Panel, open
from .stand_ins import use_stand_ins

__all__ = [
    "BadPictureError",
    "Error",
    "InUseError",
    "NoPanelError",
    "NoPermissionError",
    "PURE_COLOURS",
    "Panel",
    "PanelFaultError",
    "UsageError",
    "WaitTimeoutError",
    "WrongPanelError",
    "open",
    "use_stand_ins",
]
