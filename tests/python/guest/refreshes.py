# SPDX-License-Identifier: GPL-2.0-or-later
"""For an epd2in13_V4. It asks for each kind of refresh, and then runs out of budget."""

import epaper_drm
from PIL import Image, ImageDraw
from waveshare_epd import epd2in13_V4


def clock(minute):
    picture = Image.new("1", (122, 250), 1)
    ImageDraw.Draw(picture).text((9, 9), f"12:{minute:02}")
    return picture


panel = epaper_drm.open()
epd = epd2in13_V4.EPD()

epd.display(epd.getbuffer(clock(0)))
epd.displayPartial(epd.getbuffer(clock(1)))
epd.init()
epd.Clear()
epd.display(epd.getbuffer(clock(1)))
epd.init_fast()
epd.display_fast(epd.getbuffer(clock(1)))
epd.Clear()
epd.Clear()
panel.clear()

# The clock asks for a full refresh each minute. If it had to wait, the guest would time out.
panel.set("interval_ms", 86400000)
panel.set("budget", 1)
for minute in range(2, 5):
    epd.init()
    epd.display(epd.getbuffer(clock(minute)))
    epd.sleep()
    assert panel.screenshot().convert("1").tobytes() == clock(minute).tobytes()
