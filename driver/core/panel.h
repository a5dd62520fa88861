/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the driver knows of a panel.
 */

#ifndef EPAPER_PANEL_H
#define EPAPER_PANEL_H

#include <linux/bits.h>

#include "core/frame.h"

struct epaper_family;

/* One command of a sequence. A sequence ends with an entry that has no data. */
struct epaper_cmd {
	u8 code;
	u8 len;
	u8 delay_ms;
	const u8 *data;
};

enum epaper_waveform_id {
	EPAPER_WAVEFORM_FULL,
	/* A shorter full refresh, which the controller keeps for high temperatures. */
	EPAPER_WAVEFORM_FAST,
	/* Drives only the pixels that differ between the old and the new plane. */
	EPAPER_WAVEFORM_PARTIAL,
	EPAPER_WAVEFORM_GREY,
	EPAPER_WAVEFORMS
};

/**
 * struct epaper_waveform - one way to refresh
 * @setup: commands that select or upload it, or NULL
 * @ms: its usual duration; 0 if the panel does not have it
 * @max_ms: a longer duration that the datasheet allows at room temperature, or 0
 * @stages: Solomon: the display update sequence that runs it
 */
struct epaper_waveform {
	const struct epaper_cmd *setup;
	u16 ms;
	u16 max_ms;
	u8 stages;
};

enum epaper_border {
	EPAPER_BORDER_WHITE,
	EPAPER_BORDER_BLACK,
	EPAPER_BORDER_RED,
	EPAPER_BORDERS
};

/* A refresh covers the whole glass, even if only a window was written. */
#define EPAPER_QUIRK_SCANS_ALL		BIT(0)
/* The datasheet has commands for reading back. */
#define EPAPER_QUIRK_READABLE		BIT(1)
/* The controller is set to copy the new plane to the old one after a refresh. */
#define EPAPER_QUIRK_COPIES_PLANE	BIT(2)
/* Early glass of this name lacks the partial waveform. */
#define EPAPER_QUIRK_HAS_EARLY_GLASS	BIT(3)
/* UltraChip: one plane of four bits a pixel. */
#define EPAPER_QUIRK_NIBBLES		BIT(4)
/* UltraChip: x takes one byte, and a window's ends must be past its starts. */
#define EPAPER_QUIRK_NARROW_WINDOW	BIT(5)
/* Solomon: x is given in pixels, not in bytes. */
#define EPAPER_QUIRK_X_IN_PIXELS	BIT(6)
/* Solomon: RAM row 0 is at the bottom of the glass. */
#define EPAPER_QUIRK_ROWS_REVERSED	BIT(7)
/* Solomon: the glass starts at the second byte of a RAM row. */
#define EPAPER_QUIRK_SOURCE_OFFSET	BIT(8)
/* Solomon: send only the update sequences that the SSD1685's datasheet lists. */
#define EPAPER_QUIRK_LISTED_STAGES	BIT(9)
/* No window is known to work, not even for writing. */
#define EPAPER_QUIRK_NO_WINDOW		BIT(10)
/* The grey waveform is known to work in a window. */
#define EPAPER_QUIRK_GREY_WINDOW	BIT(11)

/**
 * struct epaper_panel - one table entry
 * @name: the part number
 * @family: the code for its controller
 * @width: pixels along a RAM row
 * @height: RAM rows
 * @width_mm: the active area along @width
 * @height_mm: the active area along @height
 * @palette: all the colours it can show; grey is used only when asked for
 * @quirks: EPAPER_QUIRK_* bits
 * @max_speed_hz: the rated write clock, if not the usual 10 MHz
 * @interval_s: the rated time between refreshes, if not the usual 180 s
 * @ghost_limit: partial refreshes before a clean-up, if not the usual 10
 * @power_ms: an allowance for switching high voltage on or off
 * @init: commands that follow a reset
 * @borders: the command for each &enum epaper_border that it has
 * @waveforms: by &enum epaper_waveform_id
 */
struct epaper_panel {
	const char *name;
	const struct epaper_family *family;
	u16 width;
	u16 height;
	u16 width_mm;
	u16 height_mm;
	enum epaper_palette palette;
	unsigned int quirks;
	u32 max_speed_hz;
	u16 interval_s;
	u16 ghost_limit;
	u16 power_ms;
	const struct epaper_cmd *init;
	const struct epaper_cmd *borders;
	struct epaper_waveform waveforms[EPAPER_WAVEFORMS];
};

extern const struct epaper_panel epaper_acep565;
extern const struct epaper_panel epaper_gdeh0154d67;
extern const struct epaper_panel epaper_gdem029c90;
extern const struct epaper_panel epaper_gdem035t81;
extern const struct epaper_panel epaper_gdeq0426t82;
extern const struct epaper_panel epaper_gdew0213z16;
extern const struct epaper_panel epaper_gdew029t5;
extern const struct epaper_panel epaper_gdew042t2;
extern const struct epaper_panel epaper_gdew075t7;
extern const struct epaper_panel epaper_gdew075t8;
extern const struct epaper_panel epaper_gdew075z09;
extern const struct epaper_panel epaper_gdey0213b74;
extern const struct epaper_panel epaper_gdey029t71h;
extern const struct epaper_panel epaper_gdey029t94;
extern const struct epaper_panel epaper_gdey042t81;

#endif
