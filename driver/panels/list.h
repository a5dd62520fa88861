/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Every panel, as the two halves of its compatible. Include this file with
 * EPAPER_PANEL() defined to what is wanted of each.
 */

EPAPER_PANEL(gooddisplay, gdeh0154d67)
EPAPER_PANEL(gooddisplay, gdem029c90)
EPAPER_PANEL(gooddisplay, gdem035t81)
EPAPER_PANEL(gooddisplay, gdeq0426t82)
EPAPER_PANEL(gooddisplay, gdew0213z16)
EPAPER_PANEL(gooddisplay, gdew029t5)
EPAPER_PANEL(gooddisplay, gdew042t2)
EPAPER_PANEL(gooddisplay, gdew075t7)
EPAPER_PANEL(gooddisplay, gdew075t8)
EPAPER_PANEL(gooddisplay, gdew075z09)
EPAPER_PANEL(gooddisplay, gdey0213b74)
EPAPER_PANEL(gooddisplay, gdey029t71h)
EPAPER_PANEL(gooddisplay, gdey029t94)
EPAPER_PANEL(gooddisplay, gdey042t81)
EPAPER_PANEL(waveshare, acep565)
