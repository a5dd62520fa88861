// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * UltraChip IL0371, IL0373, UC8159, UC8176 and UC8179.
 *
 * What the two RAM planes hold, with the polarities that the tables set:
 *
 *			DTM1			DTM2
 *	black/white	old, 1 is white		new, 1 is white
 *	red		1 is white		0 is red
 *	four greys	high bit		low bit
 *	nibbles		two pixels a byte	-
 *
 * A window applies to RAM writes and refreshes between PTIN and PTOUT.
 */

#include <linux/bitops.h>
#include <linux/math.h>

#include "controllers/ultrachip.h"

#define UC_VCOM_STEP_MV		50
#define UC_VCOM_MIN_MV		100

static u8 *uc_put(u8 *out, unsigned int value, bool one_byte)
{
	if (!one_byte)
		*out++ = value >> 8;
	*out++ = value;

	return out;
}

static void uc_init(struct epaper_link *link)
{
	const struct epaper_panel *panel = link->panel;
	u8 *out = link->bus->buffer;

	epaper_link_sequence(link, panel->init);

	out = uc_put(out, panel->width, panel->quirks & EPAPER_QUIRK_NARROW_WINDOW);
	out = uc_put(out, panel->height, false);
	epaper_link_flush(link, UC_TRES, out - link->bus->buffer);

	if (link->bus->external_sensor)
		epaper_link_byte(link, UC_TSE, UC_TSE_EXTERNAL);
}

static void uc_vcom_range(const struct epaper_panel *panel, unsigned int *low, unsigned int *high)
{
	*low = UC_VCOM_MIN_MV;
	*high = panel->quirks & EPAPER_QUIRK_NIBBLES ? 4000 : 3000;
}

static void uc_prepare(struct epaper_link *link)
{
	unsigned int mv = link->bus->vcom_mv;

	if (!mv)
		return;

	/* The IL0371 counts from 0 V, the others from -0.1 V. */
	if (!(link->panel->quirks & EPAPER_QUIRK_NIBBLES))
		mv -= UC_VCOM_MIN_MV;

	epaper_link_byte(link, UC_VDCS, DIV_ROUND_CLOSEST(mv, UC_VCOM_STEP_MV));
}

static void uc_power_on(struct epaper_link *link)
{
	epaper_link_run_short(link, UC_PON, link->panel->power_ms);
}

static void uc_power_off(struct epaper_link *link)
{
	epaper_link_run_short(link, UC_POF, link->panel->power_ms);
}

static void uc_sleep(struct epaper_link *link)
{
	epaper_link_byte(link, UC_DSLP, UC_DSLP_CHECK);
}

static struct epaper_rect uc_min_window(const struct epaper_panel *panel, struct epaper_rect rect)
{
	if (!(panel->quirks & EPAPER_QUIRK_NARROW_WINDOW))
		return rect;

	rect.x2 = max(rect.x2, 2);
	rect.x1 = min(rect.x1, rect.x2 - 2);
	rect.y2 = max(rect.y2, 2);
	rect.y1 = min(rect.y1, rect.y2 - 2);

	return rect;
}

static void uc_leave_window(struct epaper_link *link)
{
	if (!epaper_rect_empty(link->window))
		epaper_link_flush(link, UC_PTOUT, 0);

	link->window = (struct epaper_rect){};
}

static void uc_set_window(struct epaper_link *link, struct epaper_rect rect)
{
	const struct epaper_panel *panel = link->panel;
	bool narrow = panel->quirks & EPAPER_QUIRK_NARROW_WINDOW;
	u8 *out = link->bus->buffer;

	if (epaper_rect_area(rect) == panel->width / 8 * panel->height) {
		uc_leave_window(link);
		return;
	}

	if (epaper_rect_equal(rect, link->window))
		return;

	if (epaper_rect_empty(link->window))
		epaper_link_flush(link, UC_PTIN, 0);

	out = uc_put(out, 8 * rect.x1, narrow);
	out = uc_put(out, 8 * rect.x2 - 1, narrow);
	out = uc_put(out, rect.y1, false);
	out = uc_put(out, rect.y2 - 1, false);
	*out++ = panel->quirks & EPAPER_QUIRK_SCANS_ALL ? 0 : UC_PTL_PT_SCAN;
	epaper_link_flush(link, UC_PTL, out - link->bus->buffer);
	link->window = rect;
}

/* Moves each bit of a byte to the lowest bit of a nibble. */
static u32 uc_spread(u32 bits)
{
	bits = (bits | bits << 12) & 0x000f000f;
	bits = (bits | bits << 6) & 0x03030303;

	return (bits | bits << 3) & 0x11111111;
}

static u32 uc_nibbles(const struct epaper_frame *frame, enum epaper_palette palette, int x, int y)
{
	u32 first = uc_spread(epaper_frame_row(frame, 0, y)[x]);
	u32 second;

	if (palette == EPAPER_PALETTE_MONO)
		return first * UC_NIBBLE_WHITE;

	second = uc_spread(epaper_frame_row(frame, 1, y)[x]);
	if (palette == EPAPER_PALETTE_RED)
		return (first & ~second) * UC_NIBBLE_WHITE | second * UC_NIBBLE_RED;

	return first | second << 1 | uc_spread(epaper_frame_row(frame, 2, y)[x]) << 2;
}

static void uc_write_nibbles(struct epaper_link *link, struct epaper_rect rect,
			     const struct epaper_frame *frame)
{
	u8 *out = link->bus->buffer;
	int x, y;

	for (y = rect.y1; y < rect.y2; y++) {
		for (x = rect.x1; x < rect.x2; x++) {
			u32 nibbles = uc_nibbles(frame, link->panel->palette, x, y);

			out = uc_put(out, nibbles >> 16, false);
			out = uc_put(out, nibbles, false);
		}
	}

	epaper_link_flush(link, UC_DTM1, out - link->bus->buffer);
}

static void uc_write(struct epaper_link *link, enum epaper_waveform_id id, struct epaper_rect rect,
		     const struct epaper_frame *old, const struct epaper_frame *picture)
{
	rect = uc_min_window(link->panel, rect);
	uc_set_window(link, rect);

	if (link->panel->quirks & EPAPER_QUIRK_NIBBLES) {
		uc_write_nibbles(link, rect, picture);
		return;
	}

	/* Where the copy mends it afterwards, a full refresh treats every pixel as changing. */
	if (id == EPAPER_WAVEFORM_FULL && (link->panel->quirks & EPAPER_QUIRK_COPIES_PLANE))
		epaper_link_plane(link, UC_DTM1, picture, rect, BIT(0), 0xff);
	else if (old)
		epaper_link_plane(link, UC_DTM1, old, rect, BIT(0), 0);

	if (link->panel->palette == EPAPER_PALETTE_RED)
		epaper_link_plane(link, UC_DTM2, picture, rect, BIT(1), 0xff);
	else if (id == EPAPER_WAVEFORM_GREY)
		epaper_link_plane(link, UC_DTM2, picture, rect, BIT(0) | BIT(1), 0);
	else
		epaper_link_plane(link, UC_DTM2, picture, rect, BIT(0), 0);
}

static bool uc_refresh(struct epaper_link *link, const struct epaper_waveform *waveform,
		       struct epaper_rect rect)
{
	uc_set_window(link, rect);
	epaper_link_run_refresh(link, UC_DRF, waveform);
	uc_leave_window(link);

	return true;
}

static int uc_millicelsius(const struct epaper_link *link, u32 answer)
{
	if (link->bus->external_sensor)
		return sign_extend32(answer >> 5, 10) * 125;

	if (link->panel->quirks & EPAPER_QUIRK_NIBBLES)
		return sign_extend32(answer >> 7, 7) * 500;

	return sign_extend32(answer >> 8, 7) * 1000;
}

static void uc_read(struct epaper_link *link, struct epaper_readings *readings)
{
	epaper_link_run_short(link, UC_TSC, 20);
	readings->millicelsius = uc_millicelsius(link,
						 epaper_link_read(link, EPAPER_NO_CODE, 0, 2));
	readings->has_temperature = true;

	readings->low_supply = !(epaper_link_read(link, UC_LPD, 0, 1) & UC_LPD_NORMAL);
	readings->status = epaper_link_read(link, UC_FLG, 0, 1);

	/* Only the IL0371's datasheet has this command. */
	if (link->panel->quirks & EPAPER_QUIRK_NIBBLES) {
		readings->revision = epaper_link_read(link, UC_REV, 0, 3);
		readings->has_revision = true;
	}
}

const struct epaper_family epaper_ultrachip = {
	.busy_level = 0,
	.keeps_waveform = true,
	.has_thermometer = true,
	.read_speed_hz = 6666666,
	.vcom_range = uc_vcom_range,
	.init = uc_init,
	.prepare = uc_prepare,
	.power_on = uc_power_on,
	.power_off = uc_power_off,
	.sleep = uc_sleep,
	.write = uc_write,
	.refresh = uc_refresh,
	.min_window = uc_min_window,
	.read = uc_read,
};
