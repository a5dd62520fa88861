// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Panels with Solomon controllers. All of them refresh from their own OTP.
 *
 * Documentation/panels.md gives the evidence for each. Where only the fast
 * refresh has a published duration, the full one is taken to last 3 s.
 */

#include "controllers/solomon.h"
#include "panels/sequence.h"

/* 0xf7, and 0xd7, which uses the temperature register as it was written. */
#define SSD_RUN_FULL		(SSD_RUN_FAST | SSD_STAGE_READ_SENSOR)
#define SSD_RUN_FAST		(SSD_STAGES_ON | SSD_STAGE_LOAD_LUT | SSD_STAGE_DISPLAY | \
				 SSD_STAGES_OFF)
/* 0xfc, which leaves high voltage on for the next one, and 0xff. */
#define SSD_RUN_PARTIAL		(SSD_RUN_PARTIAL_OFF & ~SSD_STAGES_OFF)
#define SSD_RUN_PARTIAL_OFF	(SSD_RUN_FULL | SSD_STAGE_MODE_2)

static const struct epaper_cmd ssd_borders[EPAPER_BORDERS] = {
	[EPAPER_BORDER_WHITE] = EPAPER_CMD(SSD_BORDER, SSD_BORDER_LUT(1)),
	[EPAPER_BORDER_BLACK] = EPAPER_CMD(SSD_BORDER, SSD_BORDER_LUT(0)),
};

static const struct epaper_cmd ssd_follow_borders[EPAPER_BORDERS] = {
	[EPAPER_BORDER_WHITE] = EPAPER_CMD(SSD_BORDER, SSD_BORDER_FOLLOW | SSD_BORDER_LUT(1)),
	[EPAPER_BORDER_BLACK] = EPAPER_CMD(SSD_BORDER, SSD_BORDER_FOLLOW | SSD_BORDER_LUT(0)),
	[EPAPER_BORDER_RED] = EPAPER_CMD(SSD_BORDER, SSD_BORDER_FOLLOW | SSD_BORDER_LUT(2)),
};

static const struct epaper_cmd ssd1680_init[] = {
	EPAPER_CMD(SSD_UPDATE_CONTROL_1, 0x00, SSD1680_SOURCES_8_TO_167),
	{}
};

static const struct epaper_cmd ssd_at_100_celsius[] = {
	EPAPER_CMD(SSD_WRITE_TEMPERATURE, 100),
	{}
};

static const struct epaper_cmd ssd_ignore_old_plane[] = {
	EPAPER_CMD(SSD_UPDATE_CONTROL_1, SSD_BYPASS_RED_RAM, 0x00),
	{}
};

static const struct epaper_cmd ssd_use_old_plane[] = {
	EPAPER_CMD(SSD_UPDATE_CONTROL_1, 0x00, 0x00),
	{}
};

const struct epaper_panel epaper_gdem035t81 = {
	.name = "gdem035t81",
	.family = &epaper_solomon,
	.width = 184,
	.height = 384,
	.width_mm = 38,
	.height_mm = 80,
	.palette = EPAPER_PALETTE_MONO,
	.quirks = EPAPER_QUIRK_READABLE | EPAPER_QUIRK_LISTED_STAGES,
	.max_speed_hz = 20000000,
	.interval_s = 150,
	.ghost_limit = 5,
	.power_ms = 150,
	.borders = ssd_borders,
	/* What has run on glass has zeros in the RED RAM, which the bypass stands in for. */
	.waveforms[EPAPER_WAVEFORM_FULL] = {
		.setup = EPAPER_SEQUENCE(EPAPER_CMD(SSD_UPDATE_CONTROL_1, SSD_BYPASS_RED_RAM)),
		.ms = 2000,
		.max_ms = 4000,
		.stages = SSD_RUN_FULL,
	},
	.waveforms[EPAPER_WAVEFORM_PARTIAL] = {
		.setup = EPAPER_SEQUENCE(EPAPER_CMD(SSD_BORDER,
						    SSD_BORDER_VCOM | SSD_BORDER_FOLLOW),
					 EPAPER_CMD(SSD_UPDATE_CONTROL_1, 0x00,
						    SSD1685_184_SOURCES)),
		.ms = 300,
		.max_ms = 1500,
		.stages = SSD_RUN_PARTIAL_OFF,
	},
};

const struct epaper_panel epaper_gdey029t71h = {
	.name = "gdey029t71h",
	.family = &epaper_solomon,
	.width = 168,
	.height = 384,
	.width_mm = 29,
	.height_mm = 67,
	.palette = EPAPER_PALETTE_MONO,
	.quirks = EPAPER_QUIRK_READABLE | EPAPER_QUIRK_LISTED_STAGES | EPAPER_QUIRK_SOURCE_OFFSET,
	.max_speed_hz = 20000000,
	.power_ms = 150,
	.borders = ssd_follow_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = {
		.setup = ssd_ignore_old_plane,
		.ms = 3000,
		.stages = SSD_RUN_FULL,
	},
	.waveforms[EPAPER_WAVEFORM_FAST] = {
		.setup = EPAPER_SEQUENCE(EPAPER_CMD(SSD_UPDATE_CONTROL_1, SSD_BYPASS_RED_RAM, 0x00),
					 EPAPER_CMD(SSD_WRITE_TEMPERATURE, 110, 0)),
		.ms = 1698,
		.stages = SSD_RUN_FAST,
	},
	.waveforms[EPAPER_WAVEFORM_PARTIAL] = {
		.setup = ssd_use_old_plane,
		.ms = 353,
		.stages = SSD_RUN_PARTIAL_OFF,
	},
};

const struct epaper_panel epaper_gdey0213b74 = {
	.name = "gdey0213b74",
	.family = &epaper_solomon,
	.width = 122,
	.height = 250,
	.width_mm = 24,
	.height_mm = 49,
	.palette = EPAPER_PALETTE_MONO,
	.power_ms = 200,
	.init = ssd1680_init,
	.borders = ssd_follow_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = { .ms = 3000, .stages = SSD_RUN_FULL },
	.waveforms[EPAPER_WAVEFORM_FAST] = {
		.setup = ssd_at_100_celsius,
		.ms = 1617,
		.stages = SSD_RUN_FAST,
	},
	.waveforms[EPAPER_WAVEFORM_PARTIAL] = { .ms = 457, .stages = SSD_RUN_PARTIAL },
};

const struct epaper_panel epaper_gdey029t94 = {
	.name = "gdey029t94",
	.family = &epaper_solomon,
	.width = 128,
	.height = 296,
	.width_mm = 29,
	.height_mm = 67,
	.palette = EPAPER_PALETTE_MONO,
	.power_ms = 200,
	.init = ssd1680_init,
	.borders = ssd_follow_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = { .ms = 3000, .stages = SSD_RUN_FULL },
	.waveforms[EPAPER_WAVEFORM_FAST] = {
		.setup = ssd_at_100_celsius,
		.ms = 1715,
		.stages = SSD_RUN_FAST,
	},
	.waveforms[EPAPER_WAVEFORM_PARTIAL] = { .ms = 362, .stages = SSD_RUN_PARTIAL },
};

const struct epaper_panel epaper_gdem029c90 = {
	.name = "gdem029c90",
	.family = &epaper_solomon,
	.width = 128,
	.height = 296,
	.width_mm = 29,
	.height_mm = 67,
	.palette = EPAPER_PALETTE_RED,
	.power_ms = 200,
	.init = ssd1680_init,
	.borders = ssd_follow_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = { .ms = 26130, .stages = SSD_RUN_FULL },
};

const struct epaper_panel epaper_gdeh0154d67 = {
	.name = "gdeh0154d67",
	.family = &epaper_solomon,
	.width = 200,
	.height = 200,
	.width_mm = 28,
	.height_mm = 28,
	.palette = EPAPER_PALETTE_MONO,
	.power_ms = 200,
	.borders = ssd_follow_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = { .ms = 2510, .stages = SSD_RUN_FULL },
	.waveforms[EPAPER_WAVEFORM_PARTIAL] = { .ms = 457, .stages = SSD_RUN_PARTIAL },
};

const struct epaper_panel epaper_gdey042t81 = {
	.name = "gdey042t81",
	.family = &epaper_solomon,
	.width = 400,
	.height = 300,
	.width_mm = 85,
	.height_mm = 64,
	.palette = EPAPER_PALETTE_MONO,
	.power_ms = 350,
	.borders = ssd_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = {
		.setup = ssd_ignore_old_plane,
		.ms = 3000,
		.stages = SSD_RUN_FULL,
	},
	.waveforms[EPAPER_WAVEFORM_FAST] = {
		.setup = EPAPER_SEQUENCE(EPAPER_CMD(SSD_UPDATE_CONTROL_1, SSD_BYPASS_RED_RAM, 0x00),
					 EPAPER_CMD(SSD_WRITE_TEMPERATURE, 110)),
		.ms = 1140,
		.stages = SSD_RUN_FAST,
	},
	.waveforms[EPAPER_WAVEFORM_PARTIAL] = {
		.setup = ssd_use_old_plane,
		.ms = 358,
		.stages = SSD_RUN_PARTIAL,
	},
};

const struct epaper_panel epaper_gdeq0426t82 = {
	.name = "gdeq0426t82",
	.family = &epaper_solomon,
	.width = 800,
	.height = 480,
	.width_mm = 93,
	.height_mm = 56,
	.palette = EPAPER_PALETTE_MONO,
	.quirks = EPAPER_QUIRK_X_IN_PIXELS | EPAPER_QUIRK_ROWS_REVERSED,
	.power_ms = 250,
	.init = EPAPER_SEQUENCE(EPAPER_CMD(SSD_SOFT_START, 0xae, 0xc7, 0xc3, 0xc0, 0x80),
				EPAPER_CMD(SSD_DRIVER_OUTPUT, 0xdf, 0x01, SSD_DRIVER_OUTPUT_SM)),
	.borders = ssd_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = {
		.setup = ssd_ignore_old_plane,
		.ms = 3000,
		.stages = SSD_RUN_FULL,
	},
	.waveforms[EPAPER_WAVEFORM_FAST] = {
		.setup = EPAPER_SEQUENCE(EPAPER_CMD(SSD_UPDATE_CONTROL_1, SSD_BYPASS_RED_RAM, 0x00),
					 EPAPER_CMD(SSD_WRITE_TEMPERATURE, 90)),
		.ms = 1567,
		.stages = SSD_RUN_FAST,
	},
	.waveforms[EPAPER_WAVEFORM_PARTIAL] = {
		.setup = ssd_use_old_plane,
		.ms = 500,
		.stages = SSD_RUN_PARTIAL,
	},
};
