# SPDX-License-Identifier: GPL-2.0-or-later
"""For red glass of 104x212 pixels that has a black border."""

from inky.auto import auto

display = auto(ask_user=True)
display.set_border(display.BLACK)
display.set_pixel(0, 0, display.RED)
display.set_pixel(211, 0, display.BLACK)
display.show()
