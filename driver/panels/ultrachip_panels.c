// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Panels with UltraChip controllers.
 *
 * Documentation/panels.md gives the evidence for each. All uploaded waveforms
 * are the figures that Waveshare publishes with its drivers. A group of six
 * bytes is four 2-bit levels, the frames that each lasts, and a repeat count.
 */

#include "controllers/ultrachip.h"
#include "panels/sequence.h"

#define UC_PSR_MONO_OTP		(UC_PSR_RUN | UC_PSR_BW)
#define UC_PSR_MONO_UPLOADED	(UC_PSR_MONO_OTP | UC_PSR_REG_EN)

#define UC_LUT(code, ...)	EPAPER_TABLE(code, 42, __VA_ARGS__)
#define UC_LUT_VCOM(...)	EPAPER_TABLE(UC_LUTC, 44, __VA_ARGS__)

/* From Waveshare's 4.2" driver; GxEPD2_4G sends the same to the 2.9". */
#define UC_GREY_SEQUENCE(...) \
	EPAPER_SEQUENCE(__VA_ARGS__, \
			UC_LUT_VCOM(0x00, 10, 0, 0, 0, 1,  0x60, 20, 20, 0, 0, 1, \
				    0x00, 20, 0, 0, 0, 1,  0x00, 19, 10, 1, 0, 1), \
			UC_LUT(UC_LUTWW, 0x40, 10, 0, 0, 0, 1,  0x90, 20, 20, 0, 0, 1, \
			       0x10, 20, 10, 0, 0, 1,  0xa0, 19, 1, 0, 0, 1), \
			UC_LUT(UC_LUTBW, 0x40, 10, 0, 0, 0, 1,  0x90, 20, 20, 0, 0, 1, \
			       0x00, 20, 10, 0, 0, 1,  0x99, 12, 1, 3, 4, 1), \
			UC_LUT(UC_LUTWB, 0x40, 10, 0, 0, 0, 1,  0x90, 20, 20, 0, 0, 1, \
			       0x00, 20, 10, 0, 0, 1,  0x99, 11, 4, 4, 1, 1), \
			UC_LUT(UC_LUTBB, 0x80, 10, 0, 0, 0, 1,  0x90, 20, 20, 0, 0, 1, \
			       0x20, 20, 10, 0, 0, 1,  0x50, 19, 1, 0, 0, 1))

static const struct epaper_cmd uc_mono_borders[EPAPER_BORDERS] = {
	[EPAPER_BORDER_WHITE] = EPAPER_CMD(UC_CDI, UC_CDI_BYTE(2, 1)),
	[EPAPER_BORDER_BLACK] = EPAPER_CMD(UC_CDI, UC_CDI_BYTE(1, 1)),
};

const struct epaper_panel epaper_gdew029t5 = {
	.name = "gdew029t5",
	.family = &epaper_ultrachip,
	.width = 128,
	.height = 296,
	.width_mm = 29,
	.height_mm = 67,
	.palette = EPAPER_PALETTE_GREY,
	.quirks = EPAPER_QUIRK_NARROW_WINDOW | EPAPER_QUIRK_READABLE | EPAPER_QUIRK_GREY_WINDOW,
	.power_ms = 100,
	.init = EPAPER_SEQUENCE(EPAPER_CMD(UC_BTST, 0x17, 0x17, 0x17)),
	.borders = uc_mono_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = {
		.setup = EPAPER_SEQUENCE(EPAPER_CMD(UC_PSR, UC_PSR_MONO_OTP)),
		.ms = 2057,
		.max_ms = 8000,
	},
	/* The tables are from Waveshare's 2.9" (D) driver. */
	.waveforms[EPAPER_WAVEFORM_PARTIAL] = {
		.setup = EPAPER_SEQUENCE(EPAPER_CMD(UC_PWR, 0x03, 0x00, 0x2b, 0x2b, 0x03),
					 EPAPER_CMD(UC_PSR, UC_PSR_RES(2) | UC_PSR_MONO_UPLOADED),
					 EPAPER_CMD(UC_PLL, 0x3a),
					 EPAPER_CMD(UC_VDCS, 0x08),
					 EPAPER_CMD(UC_CDI, UC_CDI_BYTE(0, 1)),
					 UC_LUT_VCOM(0x00, 25, 1, 0, 0, 1),
					 UC_LUT(UC_LUTWW, 0x00, 25, 1, 0, 0, 1),
					 UC_LUT(UC_LUTBW, 0x80, 25, 1, 0, 0, 1),
					 UC_LUT(UC_LUTWB, 0x40, 25, 1, 0, 0, 1),
					 UC_LUT(UC_LUTBB, 0x00, 25, 1, 0, 0, 1)),
		.ms = 354,
	},
	.waveforms[EPAPER_WAVEFORM_GREY] = {
		.setup = UC_GREY_SEQUENCE(EPAPER_CMD(UC_PWR, 0x03, 0x00, 0x2b, 0x2b, 0x03),
					  EPAPER_CMD(UC_PSR, UC_PSR_RES(2) | UC_PSR_MONO_UPLOADED),
					  EPAPER_CMD(UC_PLL, 0x3a),
					  EPAPER_CMD(UC_VDCS, 0x08)),
		.ms = 2057,
	},
};

const struct epaper_panel epaper_gdew0213z16 = {
	.name = "gdew0213z16",
	.family = &epaper_ultrachip,
	.width = 104,
	.height = 212,
	.width_mm = 24,
	.height_mm = 49,
	.palette = EPAPER_PALETTE_RED,
	.quirks = EPAPER_QUIRK_NARROW_WINDOW | EPAPER_QUIRK_READABLE,
	.power_ms = 100,
	.init = EPAPER_SEQUENCE(EPAPER_CMD(UC_BTST, 0x17, 0x17, 0x17),
				EPAPER_CMD(UC_PSR, UC_PSR_RES(2) | UC_PSR_RUN)),
	.borders = (const struct epaper_cmd[EPAPER_BORDERS]) {
		[EPAPER_BORDER_WHITE] = EPAPER_CMD(UC_CDI, UC_CDI_BYTE(1, 3)),
		[EPAPER_BORDER_BLACK] = EPAPER_CMD(UC_CDI, UC_CDI_BYTE(0, 3)),
		[EPAPER_BORDER_RED] = EPAPER_CMD(UC_CDI, UC_CDI_BYTE(2, 3)),
	},
	.waveforms[EPAPER_WAVEFORM_FULL] = { .ms = 14897 },
};

/* All three sets of tables are from Waveshare's 4.2" driver. */
const struct epaper_panel epaper_gdew042t2 = {
	.name = "gdew042t2",
	.family = &epaper_ultrachip,
	.width = 400,
	.height = 300,
	.width_mm = 85,
	.height_mm = 64,
	.palette = EPAPER_PALETTE_GREY,
	.power_ms = 100,
	.init = EPAPER_SEQUENCE(EPAPER_CMD(UC_PWR, 0x03, 0x00, 0x2b, 0x2b),
				EPAPER_CMD(UC_BTST, 0x17, 0x17, 0x17),
				EPAPER_CMD(UC_PSR, UC_PSR_MONO_UPLOADED),
				EPAPER_CMD(UC_PLL, 0x3c),
				EPAPER_CMD(UC_VDCS, 0x12)),
	.borders = uc_mono_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = {
		.setup = EPAPER_SEQUENCE(UC_LUT_VCOM(0x00, 8, 8, 0, 0, 2,
						     0x00, 15, 15, 0, 0, 1,  0x00, 8, 8, 0, 0, 2),
					 UC_LUT(UC_LUTWW, 0x50, 8, 8, 0, 0, 2,
						0x90, 15, 15, 0, 0, 1,  0xa0, 8, 8, 0, 0, 2),
					 UC_LUT(UC_LUTBW, 0x50, 8, 8, 0, 0, 2,
						0x90, 15, 15, 0, 0, 1,  0xa0, 8, 8, 0, 0, 2),
					 UC_LUT(UC_LUTWB, 0xa0, 8, 8, 0, 0, 2,
						0x90, 15, 15, 0, 0, 1,  0x50, 8, 8, 0, 0, 2),
					 UC_LUT(UC_LUTBB, 0x20, 8, 8, 0, 0, 2,
						0x90, 15, 15, 0, 0, 1,  0x10, 8, 8, 0, 0, 2)),
		.ms = 1546,
	},
	.waveforms[EPAPER_WAVEFORM_PARTIAL] = {
		.setup = EPAPER_SEQUENCE(EPAPER_CMD(UC_CDI, UC_CDI_BYTE(3, 1)),
					 UC_LUT_VCOM(0x00, 1, 32, 1, 0, 1),
					 UC_LUT(UC_LUTWW, 0x00, 1, 32, 1, 0, 1),
					 UC_LUT(UC_LUTBW, 0x20, 1, 32, 1, 0, 1),
					 UC_LUT(UC_LUTWB, 0x10, 1, 32, 1, 0, 1),
					 UC_LUT(UC_LUTBB, 0x00, 1, 32, 1, 0, 1)),
		.ms = 564,
	},
	.waveforms[EPAPER_WAVEFORM_GREY] = {
		.setup = UC_GREY_SEQUENCE(EPAPER_CMD(UC_PWR, 0x03, 0x00, 0x2b, 0x2b, 0x13),
					  UC_LUT(UC_LUTBD,
						 0x40, 10, 0, 0, 0, 1,  0x90, 20, 20, 0, 0, 1,
						 0x10, 20, 10, 0, 0, 1,  0xa0, 19, 1, 0, 0, 1)),
		.ms = 1546,
		.max_ms = 2100,
	},
};

/* The UC8179's CDI is BDZ, 0, BDV[1:0], N2OCP, 0, DDX[1:0], and then the interval. */
const struct epaper_panel epaper_gdew075t7 = {
	.name = "gdew075t7",
	.family = &epaper_ultrachip,
	.width = 800,
	.height = 480,
	.width_mm = 163,
	.height_mm = 98,
	.palette = EPAPER_PALETTE_MONO,
	.quirks = EPAPER_QUIRK_COPIES_PLANE | EPAPER_QUIRK_HAS_EARLY_GLASS,
	.power_ms = 200,
	.init = EPAPER_SEQUENCE(EPAPER_CMD(UC_PWR, 0x07, 0x07, 0x3f, 0x3f),
				EPAPER_CMD(UC_BTST, 0x17, 0x17, 0x28, 0x17),
				EPAPER_CMD(UC_PSR, UC_PSR_MONO_OTP),
				EPAPER_CMD(UC_DUSPI, 0x00),
				EPAPER_CMD(UC_TCON, 0x22)),
	.borders = (const struct epaper_cmd[EPAPER_BORDERS]) {
		[EPAPER_BORDER_WHITE] = EPAPER_CMD(UC_CDI, 0x29, 0x07),
		[EPAPER_BORDER_BLACK] = EPAPER_CMD(UC_CDI, 0x19, 0x07),
	},
	.waveforms[EPAPER_WAVEFORM_FULL] = { .ms = 4108 },
	.waveforms[EPAPER_WAVEFORM_PARTIAL] = {
		.setup = EPAPER_SEQUENCE(EPAPER_CMD(UC_CCSET, UC_CCSET_TSFIX),
					 EPAPER_CMD(UC_TSSET, 0x6e),
					 EPAPER_CMD(UC_CDI, 0xa9, 0x07)),
		.ms = 400,
		.max_ms = 1600,
	},
};

/* Both libraries send the last command, which the datasheet does not have. */
static const struct epaper_cmd il0371_init[] = {
	EPAPER_CMD(UC_PWR, 0x37, 0x00),
	EPAPER_CMD(UC_PSR, UC_PSR_RES(3) | UC_PSR_RUN, 0x08),
	EPAPER_CMD(UC_BTST, 0xc7, 0xcc, 0x28),
	EPAPER_CMD(UC_PLL, 0x3c),
	EPAPER_CMD(UC_TSE, 0x00),
	EPAPER_CMD(UC_TCON, 0x22),
	EPAPER_CMD(UC_VDCS, 0x1e),
	EPAPER_CMD(UC_TSSET, 0x03),
	{}
};

static const struct epaper_cmd il0371_borders[EPAPER_BORDERS] = {
	[EPAPER_BORDER_WHITE] = EPAPER_CMD(UC_CDI, UC_CDI_NIBBLE_BYTE(UC_NIBBLE_WHITE)),
	[EPAPER_BORDER_BLACK] = EPAPER_CMD(UC_CDI, UC_CDI_NIBBLE_BYTE(UC_NIBBLE_BLACK)),
	[EPAPER_BORDER_RED] = EPAPER_CMD(UC_CDI, UC_CDI_NIBBLE_BYTE(UC_NIBBLE_RED)),
};

const struct epaper_panel epaper_gdew075t8 = {
	.name = "gdew075t8",
	.family = &epaper_ultrachip,
	.width = 640,
	.height = 384,
	.width_mm = 163,
	.height_mm = 98,
	.palette = EPAPER_PALETTE_MONO,
	.quirks = EPAPER_QUIRK_NIBBLES | EPAPER_QUIRK_READABLE,
	.power_ms = 120,
	.init = il0371_init,
	.borders = il0371_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = { .ms = 4273, .max_ms = 5000 },
};

const struct epaper_panel epaper_gdew075z09 = {
	.name = "gdew075z09",
	.family = &epaper_ultrachip,
	.width = 640,
	.height = 384,
	.width_mm = 163,
	.height_mm = 98,
	.palette = EPAPER_PALETTE_RED,
	.quirks = EPAPER_QUIRK_NIBBLES | EPAPER_QUIRK_READABLE | EPAPER_QUIRK_SCANS_ALL,
	.power_ms = 120,
	.init = il0371_init,
	.borders = il0371_borders,
	.waveforms[EPAPER_WAVEFORM_FULL] = { .ms = 31095 },
};

const struct epaper_panel epaper_acep565 = {
	.name = "acep565",
	.family = &epaper_ultrachip,
	.width = 600,
	.height = 448,
	.width_mm = 115,
	.height_mm = 86,
	.palette = EPAPER_PALETTE_SEVEN,
	.quirks = EPAPER_QUIRK_NIBBLES | EPAPER_QUIRK_NO_WINDOW,
	.power_ms = 200,
	.init = EPAPER_SEQUENCE(EPAPER_CMD(UC_PSR, UC_PSR_RES(3) | UC_PSR_REG_EN | UC_PSR_RUN,
					   0x08),
				EPAPER_CMD(UC_PWR, 0x37, 0x00, 0x23, 0x23),
				EPAPER_CMD(UC_PFS, 0x00),
				EPAPER_CMD(UC_BTST, 0xc7, 0xc7, 0x1d),
				EPAPER_CMD(UC_PLL, 0x39),
				EPAPER_CMD(UC_TSE, 0x00),
				EPAPER_CMD(UC_TCON, 0x22),
				EPAPER_CMD_DELAY(100, UC_PWS, 0xaa)),
	.borders = (const struct epaper_cmd[EPAPER_BORDERS]) {
		[EPAPER_BORDER_WHITE] = EPAPER_CMD(UC_CDI, UC_CDI_NIBBLE_BYTE(1)),
		[EPAPER_BORDER_BLACK] = EPAPER_CMD(UC_CDI, UC_CDI_NIBBLE_BYTE(0)),
		[EPAPER_BORDER_RED] = EPAPER_CMD(UC_CDI, UC_CDI_NIBBLE_BYTE(4)),
	},
	.waveforms[EPAPER_WAVEFORM_FULL] = { .ms = 11354, .max_ms = 35000 },
};
