// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * From a row of XRGB8888 pixels to rows of bits, one for each plane.
 */

#include <linux/math.h>

#include "picture/dither.h"
#include "picture/inks.h"
#include "picture/luma.h"

/* Luma up to the toe is solid black, and from the shoulder solid white. */
#define EPAPER_TOE	16
#define EPAPER_SHOULDER	240

#define EPAPER_GREY_STEP	85

/**
 * epaper_dither_begin() - start on a band of rows
 * @dither: the settings and working memory
 * @x: the position of the band's first pixel in the picture, which may be negative
 * @groups: the length of each row, up to EPAPER_GROUPS
 */
void epaper_dither_begin(struct epaper_dither *dither, int x, int groups)
{
	static const u8 bayer[8][8] = {
		{  0, 32,  8, 40,  2, 34, 10, 42 },
		{ 48, 16, 56, 24, 50, 18, 58, 26 },
		{ 12, 44,  4, 36, 14, 46,  6, 38 },
		{ 60, 28, 52, 20, 62, 30, 54, 22 },
		{  3, 35, 11, 43,  1, 33,  9, 41 },
		{ 51, 19, 59, 27, 49, 17, 57, 25 },
		{ 15, 47,  7, 39, 13, 45,  5, 37 },
		{ 63, 31, 55, 23, 61, 29, 53, 21 },
	};
	int n, y;

	dither->groups = groups;
	dither->strokes.words = DIV_ROUND_UP(groups, 2) + 2;
	dither->strokes.row = 0;

	for (y = 0; y < 8; y++) {
		u64 levels = 0;

		for (n = 0; n < 8; n++) {
			int rank = bayer[y][(x + n) & 7];
			u64 level = EPAPER_TOE + 1 +
				    (2 * rank + 1) * (EPAPER_SHOULDER - EPAPER_TOE) / 128;

			dither->ranks[y][n] = rank;
			levels |= level << epaper_shift_of(n);
		}
		dither->levels[y] = levels;
	}
}

/* Its first group, which has two of margin before it. */
static u64 *epaper_luma_row(struct epaper_dither *dither, int y)
{
	return dither->luma[(y + EPAPER_DITHER_ROWS) % EPAPER_DITHER_ROWS] + 2;
}

/**
 * epaper_dither_feed() - take in the next row of the band, in EPAPER_DITHER_AUTO
 * @dither: the settings and working memory
 * @y: the position of the row in the picture; the first is even
 * @pixels: its pixels, or those of the nearest row if it is above or below the picture
 */
void epaper_dither_feed(struct epaper_dither *dither, int y, const u8 *pixels)
{
	u64 *luma = epaper_luma_row(dither, y);
	int i, groups = dither->groups;

	for (i = 0; i + 1 < groups; i += 2, pixels += 64) {
		luma[i] = epaper_luma8(pixels);
		luma[i + 1] = epaper_luma8(pixels + 32);
	}
	if (i < groups)
		luma[i++] = epaper_luma8(pixels);

	/* Beyond its edge a picture goes on as it ends. */
	luma[-1] = EPAPER_BYTES(luma[0] & 0xff);
	luma[-2] = luma[-1];
	for (; i < 2 * dither->strokes.words - 2; i++)
		luma[i] = EPAPER_BYTES(luma[groups - 1] >> 56);

	if (y & 1)
		epaper_strokes_feed(&dither->strokes, epaper_luma_row(dither, y - 1) - 2, luma - 2);
}

/* Two groups at a time. Inverted, a pixel is white if its luma is below 256 less its level. */
static void epaper_finish_auto(struct epaper_dither *dither, int y)
{
	u64 upright = dither->levels[y & 7];
	u64 levels = dither->invert ? ~upright + EPAPER_BYTES(1) : upright;
	const u64 *luma = epaper_luma_row(dither, y);
	u8 *bits = dither->planes[0], invert = dither->invert ? 0xff : 0;
	int i, end = dither->strokes.words - 1;

	for (i = 1; i < end; i++, luma += 2, bits += 2) {
		u64 thresholds = dither->strokes.threshold[i];
		u64 dithered = dither->strokes.dithered[i];
		u64 first = EPAPER_BOTH((u32)thresholds), second = EPAPER_BOTH(thresholds >> 32);

		if (dithered) {
			first |= levels & EPAPER_BOTH((u32)dithered);
			second |= levels & EPAPER_BOTH(dithered >> 32);
		}
		first = epaper_gather(epaper_at_least(luma[0], first));
		second = epaper_gather(epaper_at_least(luma[1], second));
		bits[0] = first ^ invert;
		bits[1] = second ^ invert;
	}
}

static void epaper_finish_mono(struct epaper_dither *dither, int y, const u8 *pixels)
{
	u64 invert = dither->invert ? ~0ULL : 0, levels = dither->levels[y & 7];
	int i, groups = dither->groups;
	u8 *bits = dither->planes[0];

	if (dither->mode == EPAPER_DITHER_THRESHOLD)
		for (i = 0; i < groups; i++, pixels += 32)
			bits[i] = epaper_gather(epaper_luma8(pixels) ^ invert);
	else if (dither->mode == EPAPER_DITHER_ORDERED)
		for (i = 0; i < groups; i++, pixels += 32)
			bits[i] = epaper_gather(epaper_at_least(epaper_luma8(pixels) ^ invert,
								levels));
	else
		epaper_finish_auto(dither, y);
}

/* A pixel goes up to the next grey if it is its step above one. In text only pure greys stay. */
static void epaper_finish_grey(struct epaper_dither *dither, int y, const u8 *pixels)
{
	const u64 dark = EPAPER_BYTES(EPAPER_GREY_STEP), light = 2 * dark;
	u64 invert = dither->invert ? ~0ULL : 0, steps = 0;
	bool is_auto = dither->mode == EPAPER_DITHER_AUTO;
	int i;

	for (i = 0; i < 64; i += 8)
		steps |= (u64)DIV_ROUND_UP((u8)(dither->levels[y & 7] >> i), 3) << i;
	if (dither->mode == EPAPER_DITHER_THRESHOLD)
		steps = EPAPER_BYTES(EPAPER_GREY_STEP / 2 + 1);

	for (i = 0; i < dither->groups; i++) {
		u64 luma = invert ^ (is_auto ? epaper_luma_row(dither, y)[i] :
				     epaper_luma8(pixels + 32 * i));
		u32 dithered = is_auto ? dither->strokes.dithered[1 + i / 2] >> i % 2 * 32 : ~0U;
		u8 toned = epaper_gather(EPAPER_BOTH(dithered) | epaper_is_zero(luma ^ dark) |
					 epaper_is_zero(luma ^ light));

		dither->planes[0][i] = (dither->planes[0][i] & ~toned) |
				       (epaper_gather(epaper_at_least(luma, steps + dark)) & toned);
		dither->planes[1][i] = epaper_gather(epaper_at_least(luma, steps) &
						     ~epaper_at_least(luma, steps + light)) & toned;
	}
}

/*
 * Luma less a sixteenth has the pure greys 16 apart, so its top four bits are
 * the grey whatever is added below them. Text takes the nearest.
 */
static void epaper_finish_sixteen(struct epaper_dither *dither, int y, const u8 *pixels)
{
	const u64 half = EPAPER_BYTES(8), invert = dither->invert ? ~0ULL : 0;
	bool is_auto = dither->mode == EPAPER_DITHER_AUTO;
	const u64 *row = epaper_luma_row(dither, y);
	int i, groups = dither->groups;
	u64 nudges = 0;

	for (i = 0; i < 8 && dither->mode != EPAPER_DITHER_THRESHOLD; i++)
		nudges |= (u64)(dither->ranks[y & 7][i] / 4 ^ 8) << epaper_shift_of(i);

	for (i = 0; i < groups; i++) {
		u64 luma = invert ^ (is_auto ? row[i] : epaper_luma8(pixels + 32 * i));
		u32 dithered = is_auto ? dither->strokes.dithered[1 + i / 2] >> i % 2 * 32 : ~0U;
		u64 grey = luma - (luma >> 4 & EPAPER_BYTES(0x0f)) +
			   (half ^ (nudges & EPAPER_BOTH(dithered)));
		u8 light = epaper_gather(grey);
		u8 four = light ^ epaper_gather(grey << 1);
		u8 two = light ^ epaper_gather(grey << 2);
		u8 one = light ^ epaper_gather(grey << 3);

		/* Black and white are their own sketch. */
		dither->planes[EPAPER_SKETCH_PLANE][i] = (dither->planes[0][i] ^ light) &
							 (one | two | four);
		dither->planes[0][i] = light;
		dither->planes[1][i] = one;
		dither->planes[2][i] = two;
		dither->planes[3][i] = four;
	}
}

/**
 * epaper_dither_finish() - put a row into &epaper_dither.planes
 * @dither: the settings and working memory
 * @y: the row. The last one fed is epaper_dither_reach() past the even one of its pair.
 * @pixels: its pixels, if epaper_dither_needs_pixels()
 */
void epaper_dither_finish(struct epaper_dither *dither, int y, const u8 *pixels)
{
	epaper_finish_mono(dither, y, pixels);

	if (dither->palette == EPAPER_PALETTE_GREY)
		epaper_finish_grey(dither, y, pixels);
	else if (dither->palette == EPAPER_PALETTE_SIXTEEN)
		epaper_finish_sixteen(dither, y, pixels);
	else if (dither->palette != EPAPER_PALETTE_MONO)
		epaper_choose_inks(dither, y, pixels, epaper_luma_row(dither, y));
}
