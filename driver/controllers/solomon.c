// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Solomon SSD1677, SSD1680, SSD1681, SSD1683 and SSD1685.
 *
 * The BW RAM holds the new picture, 1 for white. The RED RAM holds the old
 * picture on black-and-white glass, and 1 for red on red glass.
 *
 * A window applies to RAM writes alone. A refresh always scans the whole glass,
 * and switches high voltage on and off as its stages say.
 */

#include <linux/math.h>

#include "controllers/solomon.h"

#define SSD_VCOM_STEP_MV	25

/* For operations that take a millisecond or two. */
#define SSD_BRIEF_MS		10

static u8 *ssd_put(u8 *out, unsigned int value, bool one_byte)
{
	*out++ = value;
	if (!one_byte)
		*out++ = value >> 8;

	return out;
}

static void ssd_init(struct epaper_link *link)
{
	const struct epaper_panel *panel = link->panel;
	u8 output[3] = {};

	epaper_link_run_short(link, SSD_SW_RESET, SSD_BRIEF_MS);

	ssd_put(output, panel->height - 1, false);
	epaper_link_send(link, SSD_DRIVER_OUTPUT, output, sizeof(output));
	epaper_link_byte(link, SSD_ENTRY_MODE, SSD_ENTRY_X_INCREMENT |
			 (panel->quirks & EPAPER_QUIRK_ROWS_REVERSED ? 0 : SSD_ENTRY_Y_INCREMENT));
	epaper_link_byte(link, SSD_SENSOR_CONTROL,
			 link->bus->external_sensor ? SSD_SENSOR_EXTERNAL : SSD_SENSOR_INTERNAL);
	epaper_link_sequence(link, panel->init);
}

static void ssd_vcom_range(const struct epaper_panel *panel, unsigned int *low, unsigned int *high)
{
	*low = 200;
	*high = 3000;
}

static void ssd_activate(struct epaper_link *link, u8 stages)
{
	epaper_link_byte(link, SSD_UPDATE_CONTROL_2, stages);
	epaper_link_run_short(link, SSD_MASTER_ACTIVATION, link->panel->power_ms);
}

static void ssd_power_on(struct epaper_link *link)
{
	ssd_activate(link, SSD_STAGES_ON);
}

static void ssd_power_off(struct epaper_link *link)
{
	bool listed = link->panel->quirks & EPAPER_QUIRK_LISTED_STAGES;

	ssd_activate(link, SSD_STAGES_OFF | (listed ? 0 : SSD_STAGE_CLOCK_ON));
}

static void ssd_sleep(struct epaper_link *link)
{
	epaper_link_byte(link, SSD_DEEP_SLEEP, SSD_DEEP_SLEEP_MODE_1);
}

/* Sets the window unless it is set, and puts the address counter at its start. */
static void ssd_seek(struct epaper_link *link, struct epaper_rect rect)
{
	const struct epaper_panel *panel = link->panel;
	bool in_bytes = !(panel->quirks & EPAPER_QUIRK_X_IN_PIXELS);
	bool reversed = panel->quirks & EPAPER_QUIRK_ROWS_REVERSED;
	int offset = !!(panel->quirks & EPAPER_QUIRK_SOURCE_OFFSET);
	int unit = in_bytes ? 1 : 8, x_len = in_bytes ? 1 : 2;
	u8 x[4], y[4];

	ssd_put(x, (offset + rect.x1) * unit, in_bytes);
	ssd_put(x + x_len, (offset + rect.x2) * unit - 1, in_bytes);
	ssd_put(y, reversed ? panel->height - 1 - rect.y1 : rect.y1, false);
	ssd_put(y + 2, reversed ? panel->height - rect.y2 : rect.y2 - 1, false);

	if (!epaper_rect_equal(rect, link->window)) {
		epaper_link_send(link, SSD_RAM_X_RANGE, x, 2 * x_len);
		epaper_link_send(link, SSD_RAM_Y_RANGE, y, 4);
		link->window = rect;
	}

	epaper_link_send(link, SSD_RAM_X_COUNTER, x, x_len);
	epaper_link_send(link, SSD_RAM_Y_COUNTER, y, 2);
}

static void ssd_write(struct epaper_link *link, enum epaper_waveform_id id, struct epaper_rect rect,
		      const struct epaper_frame *old, const struct epaper_frame *picture)
{
	bool red = link->panel->palette == EPAPER_PALETTE_RED;

	ssd_seek(link, rect);
	epaper_link_plane(link, SSD_WRITE_BW_RAM, picture, rect, BIT(0), 0);

	/* Having filled the window, the address counter is back at its start. */
	if (old)
		epaper_link_plane(link, SSD_WRITE_RED_RAM, old, rect, red ? BIT(1) : BIT(0), 0);
}

static bool ssd_refresh(struct epaper_link *link, const struct epaper_waveform *waveform,
			struct epaper_rect rect)
{
	u8 stages = waveform->stages;

	/*
	 * Loading a waveform from OTP also loads its VCOM, so ours has to follow
	 * that. And the SSD1685 lists no single step without the sensor.
	 */
	if (link->bus->vcom_mv || ((link->panel->quirks & EPAPER_QUIRK_LISTED_STAGES) &&
				   !(stages & SSD_STAGE_READ_SENSOR))) {
		stages |= SSD_STAGES_OFF;
		ssd_activate(link, stages & ~(SSD_STAGE_ANALOG_ON | SSD_STAGE_DISPLAY |
					      SSD_STAGE_ANALOG_OFF));
		stages &= ~(SSD_STAGE_READ_SENSOR | SSD_STAGE_LOAD_LUT);
	}

	if (link->bus->vcom_mv)
		epaper_link_byte(link, SSD_WRITE_VCOM,
				 DIV_ROUND_CLOSEST(link->bus->vcom_mv, SSD_VCOM_STEP_MV));

	epaper_link_byte(link, SSD_UPDATE_CONTROL_2, stages);
	epaper_link_run_refresh(link, SSD_MASTER_ACTIVATION, waveform);

	return !(stages & SSD_STAGE_ANALOG_OFF);
}

static void ssd_read(struct epaper_link *link, struct epaper_readings *readings)
{
	link->bus->buffer[0] = SSD_VCI_LEVEL_2V3;
	epaper_link_run(link, SSD_VCI_DETECTION, 1, SSD_BRIEF_MS, EPAPER_SHORT_TIMEOUT_MS);

	readings->status = epaper_link_read(link, SSD_READ_STATUS, 0, 1);
	readings->low_supply = readings->status & SSD_STATUS_VCI_LOW;

	/* The waveform version is in the last four of eleven bytes. */
	readings->revision = epaper_link_read(link, SSD_READ_DISPLAY_OPTION, 7, 4);
	readings->has_revision = true;
}

const struct epaper_family epaper_solomon = {
	.busy_level = 1,
	.scans_all = true,
	.refresh_powers_on = true,
	.read_speed_hz = 2500000,
	.vcom_range = ssd_vcom_range,
	.init = ssd_init,
	.power_on = ssd_power_on,
	.power_off = ssd_power_off,
	.sleep = ssd_sleep,
	.write = ssd_write,
	.refresh = ssd_refresh,
	.read = ssd_read,
};
