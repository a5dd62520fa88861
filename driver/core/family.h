/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the code for a family of controllers provides.
 */

#ifndef EPAPER_FAMILY_H
#define EPAPER_FAMILY_H

#include "core/link.h"

/**
 * struct epaper_readings - what a controller tells of itself
 * @valid: the other members have been read
 * @has_temperature: @millicelsius has been read
 * @has_revision: @revision has been read
 * @millicelsius: its temperature
 * @low_supply: its supply is too low
 * @revision: the version of its waveforms
 * @status: its status register
 */
struct epaper_readings {
	bool valid;
	bool has_temperature;
	bool has_revision;
	int millicelsius;
	bool low_supply;
	u32 revision;
	u8 status;
};

/**
 * struct epaper_family - command sequences, and the traits that they all share
 * @busy_level: the level of BUSY while busy
 * @scans_all: a refresh always takes in the whole RAM
 * @refresh_powers_on: @refresh switches high voltage on by itself
 * @keeps_waveform: only a reset undoes the set-up of a waveform
 * @has_thermometer: @read gives a temperature
 * @read_speed_hz: the rated read clock
 * @vcom_range: the least and the greatest magnitude of VCOM, in mV
 * @init: set the controller up after a reset, with the panel's own sequence
 * @prepare: make the waveform that was just set up ready to run; optional
 * @power_on: switch high voltage on
 * @power_off: switch high voltage off
 * @sleep: enter deep sleep
 * @write: put a window of @picture into the RAM, and of @old unless that is NULL
 * @refresh: run a waveform over a window. Returns whether high voltage stays on.
 * @min_window: grow a window to what the controller accepts; optional
 * @read: take the readings, with high voltage on
 */
struct epaper_family {
	int busy_level;
	bool scans_all;
	bool refresh_powers_on;
	bool keeps_waveform;
	bool has_thermometer;
	u32 read_speed_hz;
	void (*vcom_range)(const struct epaper_panel *panel, unsigned int *low, unsigned int *high);

	void (*init)(struct epaper_link *link);
	void (*prepare)(struct epaper_link *link);
	void (*power_on)(struct epaper_link *link);
	void (*power_off)(struct epaper_link *link);
	void (*sleep)(struct epaper_link *link);
	void (*write)(struct epaper_link *link, enum epaper_waveform_id id, struct epaper_rect rect,
		      const struct epaper_frame *old, const struct epaper_frame *picture);
	bool (*refresh)(struct epaper_link *link, const struct epaper_waveform *waveform,
			struct epaper_rect rect);
	struct epaper_rect (*min_window)(const struct epaper_panel *panel, struct epaper_rect rect);
	void (*read)(struct epaper_link *link, struct epaper_readings *readings);
};

/*
 * Starts a refresh and waits for its end. In the cold it takes three times as
 * long as usual, and that much is sat out if BUSY shows nothing.
 */
static inline void epaper_link_run_refresh(struct epaper_link *link, u8 code,
					   const struct epaper_waveform *waveform)
{
	unsigned int usual = waveform->max_ms ? waveform->max_ms : waveform->ms;
	unsigned int power = 2 * link->panel->power_ms;

	epaper_link_run(link, code, 0, 3 * usual + power, 4 * usual + power + 1000);
}

#endif
