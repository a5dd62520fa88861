// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Which ink a pixel gets on coloured glass: one of a mixture, or a solid one.
 */

#include <linux/minmax.h>

#include "picture/dither.h"
#include "picture/inks.h"
#include "picture/luma.h"

/* The least difference between a pixel's channels that gives it a hue: in text, and alone. */
#define EPAPER_CHROMA_TEXT	32
#define EPAPER_CHROMA_ALONE	96
/* Text is light on dark if its window reaches below the first, and not up to the second. */
#define EPAPER_BLACK_BACKDROP	48
#define EPAPER_WHITE_BACKDROP	238
/* A flat area is solid if of 64 pixels of its pattern so many have one ink, and so few white. */
#define EPAPER_MOSTLY		42
#define EPAPER_HARDLY		10

/**
 * struct epaper_place - one of the 64 places of the ordered matrix
 * @rank: in each byte, its rank, with the top bit set
 * @nudge: in each channel, what it adds before the colour is rounded down to a node
 */
struct epaper_place {
	u64 rank;
	u32 nudge;
};

/**
 * struct epaper_chooser - what the pixels of a row share
 * @inks: the inks
 * @pure: the colour that stands for each pixel code
 * @invert: 1 to exchange black and white
 * @size: the bytes of a node
 * @used: a 1 in as many bytes
 * @places: of the pixels of a group
 */
struct epaper_chooser {
	const struct epaper_inks *inks;
	const u32 *pure;
	u8 invert;
	u32 size;
	u64 used;
	struct epaper_place places[8];
};

/*
 * Between nodes a colour is dithered too, by the rank's low bits in reverse,
 * which spread evenly over any run of ranks. All channels get the same, so that
 * a grey takes only the nodes of greys.
 */
static struct epaper_place epaper_place_of(int rank)
{
	u32 nudge = (rank & 1) << 3 | (rank & 2) << 1 | (rank & 4) >> 1 | (rank & 8) >> 3;

	return (struct epaper_place){ EPAPER_BYTES(rank | 0x80), nudge * 0x010101 };
}

static __always_inline const u8 *epaper_node(const struct epaper_chooser *c, u32 colour, u32 nudge)
{
	u32 at = (colour >> 1 & 0x7f7f7f) + (colour & 0x010101) + nudge;

	return c->inks->mixtures + c->size * (((at >> 20) * EPAPER_INK_NODES + (at >> 12 & 15)) *
					      EPAPER_INK_NODES + (at >> 4 & 15));
}

static __always_inline u8 epaper_mix(const struct epaper_chooser *c, u32 colour,
				     const struct epaper_place *place)
{
	u64 passed = (place->rank - epaper_load64(epaper_node(c, colour, place->nudge))) >> 7;

	return c->inks->codes[EPAPER_BYTES(passed & c->used) >> 56];
}

/* The coloured ink that has most of a colour's mixture, or 0. */
static u8 epaper_main_ink(const struct epaper_chooser *c, u32 colour)
{
	const u8 *shares = epaper_node(c, colour, 0x080808);
	unsigned int i;

	for (i = 1; i < c->size && shares[0] <= EPAPER_HARDLY; i++)
		if (shares[i] - shares[i - 1] >= EPAPER_MOSTLY)
			return c->inks->codes[i];

	return 0;
}

static int epaper_hue(int red, int green, int blue, int most, int chroma)
{
	int sixths = most == red ? 6 * chroma + green - blue :
		     most == green ? 2 * chroma + blue - red : 4 * chroma + red - green;

	return (EPAPER_HUES / 6 * sixths + chroma / 2) / chroma % EPAPER_HUES;
}

/* The coloured ink for a solid pixel, or 0. With @backdrop of EPAPER_BACKDROPS, only a pure one. */
static u8 epaper_solid_ink(const struct epaper_chooser *c, u32 colour, int backdrop, bool alone)
{
	int red = colour >> 16, green = colour >> 8 & 0xff, blue = colour & 0xff;
	int most = max(red, max(green, blue)), chroma = most - min(red, min(green, blue));
	int code;

	for (code = 2; chroma == 0xff && code < EPAPER_INK_CODES; code++)
		if (c->pure[code] == colour)
			return code;

	if (backdrop == EPAPER_BACKDROPS || chroma < EPAPER_CHROMA_TEXT ||
	    (alone && (chroma < EPAPER_CHROMA_ALONE || 2 * chroma < most)))
		return 0;

	return c->inks->by_hue[backdrop][epaper_hue(red, green, blue, most, chroma)];
}

/* Only one side of a stroke's edge may be coloured, or the other would get a fringe. */
static int epaper_backdrop(const struct epaper_chooser *c, bool light, u8 least, u8 most)
{
	bool on_black = least < EPAPER_BLACK_BACKDROP && most < EPAPER_WHITE_BACKDROP;

	if (light != on_black)
		return EPAPER_BACKDROPS;

	return on_black != c->invert ? EPAPER_ON_BLACK : EPAPER_ON_WHITE;
}

static __always_inline u32 epaper_colour_at(const u8 *pixels, int n)
{
	return epaper_load64(pixels + n / 2 * 8) >> n % 2 * 32 & 0xffffff;
}

/**
 * struct epaper_cells - what has been found of the four cells of a group, a byte for each
 * @thresholds: see &epaper_strokes.threshold
 * @least: half the least luma around it
 * @most: half the greatest
 * @flat: its top bit says that it lies in an area of one luma
 */
struct epaper_cells {
	u32 thresholds;
	u32 least;
	u32 most;
	u32 flat;
};

static struct epaper_cells epaper_cells_of(const struct epaper_strokes *strokes, int group)
{
	const struct epaper_extremes *windows = epaper_strokes_windows(strokes);
	int word = 1 + group / 2, shift = group % 2 * 32;
	u64 flat = epaper_is_zero(windows->least[word] ^ windows->most[word]) &
		   epaper_from_bits(strokes->near[word + 1]) & EPAPER_BYTES(0x80);

	return (struct epaper_cells){
		strokes->threshold[word] >> shift, windows->least[word] >> shift,
		windows->most[word] >> shift, flat >> shift
	};
}

/* The code of pixel @n of a group that has text or a flat area. */
static u8 epaper_choose(const struct epaper_chooser *c, const struct epaper_cells *cells, int n,
			u32 colour, u8 luma)
{
	u8 threshold = cells->thresholds >> n / 2 * 8;
	u8 least = cells->least >> n / 2 * 8 << 1, most = cells->most >> n / 2 * 8 << 1 | 1;
	bool light = luma >= threshold;

	if (!threshold)
		return (cells->flat >> n / 2 * 8 & 0x80 ? epaper_main_ink(c, colour) : 0) ?:
		       epaper_mix(c, colour, &c->places[n]);

	if (!((colour ^ colour >> 8) & 0xffff))
		return light;

	/* A clean ground lies wholly to one side of its threshold. */
	if (threshold <= least || threshold > most)
		return epaper_solid_ink(c, colour, EPAPER_ON_NOTHING, true) ?: light;

	return epaper_solid_ink(c, colour, epaper_backdrop(c, light, least, most), false) ?: light;
}

/* Whether a group needs no more than black and white, as most of a screen of text does. */
static __always_inline bool epaper_is_plain(const u8 *pixels, u32 thresholds)
{
	u64 mixed = 0;
	int at;

	if (epaper_is_zero(thresholds) & 0x80808080)
		return false;

	for (at = 0; at < 32; at += 8)
		mixed |= epaper_load64(pixels + at) ^ epaper_load64(pixels + at) >> 8;

	return !(mixed & EPAPER_BOTH(0xffff));
}

/* These give the codes of a group, as the bytes of a word. */
static u64 epaper_mix_group(const struct epaper_chooser *c, const u8 *pixels)
{
	u64 codes = 0;
	int n;

	for (n = 6; n >= 0; n -= 2) {
		u64 two = epaper_load64(pixels + 4 * n);

		codes = codes << 8 | epaper_mix(c, two, &c->places[n]) |
			(u64)epaper_mix(c, two >> 32, &c->places[n + 1]) << 32;
	}

	return codes;
}

static u64 epaper_choose_group(const struct epaper_chooser *c, const u8 *pixels,
			       const struct epaper_cells *cells, u64 luma)
{
	u64 codes = 0;
	int n;

	for (n = 0; n < 8; n++)
		codes |= (u64)epaper_choose(c, cells, n, epaper_colour_at(pixels, n),
					    luma >> epaper_shift_of(n)) << epaper_shift_of(n);

	return codes;
}

static u64 epaper_round_group(const struct epaper_chooser *c, const u8 *pixels, u8 white)
{
	u64 codes = 0;
	int n;

	for (n = 0; n < 8; n++) {
		u32 colour = epaper_colour_at(pixels, n);
		u64 code = epaper_solid_ink(c, colour, EPAPER_ON_NOTHING, true);

		codes |= (code ?: (white >> (7 - n) & 1) ^ c->invert) << epaper_shift_of(n);
	}

	return codes;
}

/**
 * epaper_choose_inks() - the part of epaper_dither_finish() for coloured glass
 * @dither: the settings and working memory, whose first plane has the row in black and white
 * @y: the row
 * @pixels: its pixels
 * @luma: their luma in EPAPER_DITHER_AUTO
 */
void epaper_choose_inks(struct epaper_dither *dither, int y, const u8 *pixels, const u64 *luma)
{
	const struct epaper_inks *inks = &epaper_inks[dither->palette];
	struct epaper_chooser c = {
		.inks = inks,
		.pure = epaper_pure_colours[dither->palette],
		.invert = dither->invert,
		.size = inks->count - 1,
		.used = EPAPER_BYTES(1) >> 8 * (9 - inks->count),
	};
	struct epaper_cells cells = {};
	int i;

	for (i = 0; i < 8; i++)
		c.places[i] = epaper_place_of(dither->ranks[y & 7][i]);

	for (i = 0; i < dither->groups; i++, pixels += 32) {
		u64 codes;

		if (dither->mode == EPAPER_DITHER_AUTO)
			cells = epaper_cells_of(&dither->strokes, i);

		if (epaper_is_plain(pixels, cells.thresholds)) {
			dither->planes[1][i] = 0;
			dither->planes[2][i] = 0;
			continue;
		}

		if (dither->mode == EPAPER_DITHER_THRESHOLD)
			codes = epaper_round_group(&c, pixels, dither->planes[0][i]);
		else if (cells.thresholds | cells.flat)
			codes = epaper_choose_group(&c, pixels, &cells, luma[i]);
		else
			codes = epaper_mix_group(&c, pixels);

		codes ^= ~(codes >> 1 | codes >> 2) & EPAPER_BYTES(c.invert);
		dither->planes[0][i] = epaper_gather(codes << 7);
		dither->planes[1][i] = epaper_gather(codes << 6);
		dither->planes[2][i] = epaper_gather(codes << 5);
	}
}
