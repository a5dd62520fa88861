// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * From a client's picture to a frame: fetch, dither, rotate, store.
 *
 * The source is always read along its rows, and it is the bits that get
 * rotated. With W and H the frame's size, source pixel (x, y) goes to:
 *
 *	  0: (x, y)		180: (W - 1 - x, H - 1 - y)
 *	 90: (y, H - 1 - x)	270: (W - 1 - y, x)
 */

#include <linux/math.h>

#include "core/convert.h"
#include "core/word.h"

/* Leaves room for the neighbours and for rounding out to groups at both ends. */
#define EPAPER_BAND_PIXELS	((EPAPER_DITHER_GROUPS - 2) * 8)

/**
 * struct epaper_band - one pass down a part of the source
 * @converter: settings and working memory
 * @source: the client's picture
 * @frame: the destination
 * @change: gains what is changed in @frame
 * @size: the bounds of @source
 * @rect: the pixels to convert
 * @x: the first pixel of the first group that is read
 * @groups: how many groups are read
 */
struct epaper_band {
	struct epaper_converter *converter;
	const struct epaper_source *source;
	struct epaper_frame *frame;
	struct epaper_change *change;
	struct epaper_rect size;
	struct epaper_rect rect;
	int x;
	int groups;
};

static u32 epaper_from_rgb565(u32 pixel)
{
	u32 red_blue = (pixel & 0xf800) << 8 | (pixel & 0x001f) << 3;
	u32 green = (pixel & 0x07e0) << 5;

	return red_blue | (red_blue >> 5 & 0x070007) | green | (green >> 6 & 0x000300);
}

static const u8 *epaper_fetch(const struct epaper_band *band, int y)
{
	const struct epaper_source *source = band->source;
	__le32 *line = band->converter->line;
	int end = band->x + 8 * band->groups;
	int x2 = min(end, band->size.x2);
	int x1 = max(band->x, 0);
	const u8 *row;
	int x;

	if (y < 0 || y >= band->size.y2)
		return NULL;

	row = source->pixels + y * source->pitch;
	if (source->format == EPAPER_FORMAT_XRGB8888 && x1 == band->x && x2 == end)
		return row + 4 * x1;

	for (x = band->x; x < x1; x++)
		*line++ = cpu_to_le32(EPAPER_DITHER_NEUTRAL);

	switch (source->format) {
	case EPAPER_FORMAT_XRGB8888:
		memcpy(line, row + 4 * x1, 4 * (x2 - x1));
		line += x2 - x1;
		break;
	case EPAPER_FORMAT_RGB565:
		for (x = x1; x < x2; x++)
			*line++ = cpu_to_le32(epaper_from_rgb565(row[2 * x] | row[2 * x + 1] << 8));
		break;
	case EPAPER_FORMAT_R8:
		for (x = x1; x < x2; x++)
			*line++ = cpu_to_le32(row[x] * 0x010101);
		break;
	}

	for (x = x2; x < end; x++)
		*line++ = cpu_to_le32(EPAPER_DITHER_NEUTRAL);

	return (const u8 *)band->converter->line;
}

/**
 * struct epaper_run - bytes on their way to a row or a column of one plane
 * @bytes: the new bytes
 * @count: how many
 * @x: the column of the first in the frame
 * @y: its row
 * @dx: the step to the next in x
 * @dy: the step to the next in y
 * @mask: the bits of each that are to be stored
 */
struct epaper_run {
	const u8 *bytes;
	int count;
	int x, y;
	int dx, dy;
	u8 mask;
};

static struct epaper_rect epaper_run_cell(const struct epaper_run *run, int i)
{
	int x = run->x + i * run->dx, y = run->y + i * run->dy;

	return (struct epaper_rect){ x, y, x + 1, y + 1 };
}

static void epaper_store(const struct epaper_band *band, int plane, const struct epaper_run *run)
{
	const struct epaper_frame *frame = band->frame;
	int at = epaper_frame_row(frame, plane, run->y) + run->x - frame->bits;
	int step = run->dy * frame->pitch + run->dx;
	int i, count = run->count, first = count, last = -1;
	struct epaper_change *change = band->change;
	const u8 *bytes = run->bytes;
	u8 *bits = frame->bits;
	u8 mask = run->mask;
	u32 hash = 0;

	for (i = 0; i < count; i++, at += step) {
		u32 flipped = (bits[at] ^ bytes[i]) & mask;
		u32 mixed;

		if (!flipped)
			continue;

		bits[at] ^= flipped;
		mixed = ((u32)at << 8 | flipped) * 0x9e3779b1;
		hash += mixed ^ mixed >> 15;
		first = min(first, i);
		last = i;
	}

	if (last < 0)
		return;

	change->hash += hash;
	change->bounds = epaper_rect_union(change->bounds, epaper_run_cell(run, first));
	change->bounds = epaper_rect_union(change->bounds, epaper_run_cell(run, last));
}

/* The bits of the byte in @column that belong to the pixels from @x1 up to @x2. */
static u8 epaper_mask(int column, int x1, int x2)
{
	return (0xff >> max(x1 - 8 * column, 0)) & (0xff << max(8 * column + 8 - x2, 0));
}

static void epaper_mirror_bytes(u8 *bytes, int count)
{
	int i;

	for (i = 0; i < count; i += 8) {
		u64 w = epaper_load64(bytes + i);

		w = (w >> 4 & EPAPER_BYTES(0x0f)) | (w & EPAPER_BYTES(0x0f)) << 4;
		w = (w >> 2 & EPAPER_BYTES(0x33)) | (w & EPAPER_BYTES(0x33)) << 2;
		w = (w >> 1 & EPAPER_BYTES(0x55)) | (w & EPAPER_BYTES(0x55)) << 1;
		epaper_store64(bytes + i, w);
	}
}

/* For 0 and 180 degrees: a source row is a frame row. */
static void epaper_emit_row(const struct epaper_band *band, int plane, int y, u8 *bytes)
{
	const struct epaper_frame *frame = band->frame;
	bool flip = band->converter->rotation == 180;
	int x1 = flip ? frame->width - band->rect.x2 : band->rect.x1;
	int x2 = flip ? frame->width - band->rect.x1 : band->rect.x2;
	int left = (x2 - 1) / 8 - x1 / 8 + 1;
	struct epaper_run run = {
		.bytes = bytes + (band->rect.x1 - band->x) / 8,
		.x = flip ? (x2 - 1) / 8 : x1 / 8,
		.y = flip ? frame->height - 1 - y : y,
		.dx = flip ? -1 : 1,
	};

	if (flip)
		epaper_mirror_bytes(bytes, band->groups);

	/* A ragged byte at either end goes by itself, and all between them as one. */
	while (left) {
		int far = run.x + (left - 1) * run.dx;

		run.mask = epaper_mask(run.x, x1, x2);
		run.count = run.mask != 0xff ? 1 : left - (epaper_mask(far, x1, x2) != 0xff);
		epaper_store(band, plane, &run);
		run.bytes += run.count;
		run.x += run.count * run.dx;
		left -= run.count;
	}
}

/* Mirrors 8x8 bits, a row a byte, in the diagonal through bit 7 of byte 0. */
static u64 epaper_transpose(u64 w)
{
	u64 t;

	t = (w ^ w >> 9) & 0x0055005500550055ULL;
	w ^= t ^ t << 9;
	t = (w ^ w >> 18) & 0x0000333300003333ULL;
	w ^= t ^ t << 18;
	t = (w ^ w >> 36) & 0x000000000f0f0f0fULL;

	return w ^ t ^ t << 36;
}

/* For 90 and 270 degrees: eight source rows are a column of frame bytes. */
static void epaper_emit_column(const struct epaper_band *band, int plane, int y, const u8 *bytes)
{
	const struct epaper_frame *frame = band->frame;
	u8 *blocks = band->converter->blocks[plane];
	bool flip = band->converter->rotation == 270;
	int x1 = flip ? frame->width - band->rect.y2 : band->rect.y1;
	int x2 = flip ? frame->width - band->rect.y1 : band->rect.y2;
	int x = flip ? frame->width - 1 - y : y;
	int i, groups = band->groups;
	struct epaper_run run = {
		.bytes = blocks + (band->rect.x1 - band->x),
		.count = band->rect.x2 - band->rect.x1,
		.x = x / 8,
		.y = flip ? band->rect.x1 : frame->height - 1 - band->rect.x1,
		.dy = flip ? 1 : -1,
		.mask = epaper_mask(x / 8, x1, x2),
	};

	for (i = 0; i < groups; i++)
		blocks[8 * i + (x & 7)] = bytes[i];

	if ((x & 7) != (flip ? 0 : 7) && y != band->rect.y2 - 1)
		return;

	for (i = 0; i < groups; i++)
		epaper_store64(blocks + 8 * i, epaper_transpose(epaper_load64(blocks + 8 * i)));

	epaper_store(band, plane, &run);
}

static void epaper_convert_band(struct epaper_band *band)
{
	struct epaper_converter *converter = band->converter;
	struct epaper_dither *dither = &converter->dither;
	int planes = epaper_palette_planes(dither->palette);
	int reach = epaper_dither_reach(dither);
	/* Groups have to end up as whole bytes of the frame. */
	int origin = converter->rotation == 180 ? band->frame->width % 8 - 8 : 0;
	int plane, y;

	band->x = origin + round_down(max(band->rect.x1 - reach, 0) - origin, 8);
	band->groups = DIV_ROUND_UP(min(band->rect.x2 + reach, band->size.x2) - band->x, 8);
	epaper_dither_begin(dither, band->x, band->groups);

	for (y = band->rect.y1 - 2 * reach; y < band->rect.y2; y++) {
		struct epaper_dither_row *row;

		epaper_dither_feed(dither, y + reach, epaper_fetch(band, y + reach));
		if (y < band->rect.y1)
			continue;

		row = epaper_dither_resolve(dither, y);
		for (plane = 0; plane < band->frame->planes; plane++) {
			/* Glass that can do grey has a second plane, in use or not. */
			if (plane >= planes)
				memset(row->nearest[plane], 0, band->groups);

			if (converter->rotation % 180)
				epaper_emit_column(band, plane, y, row->nearest[plane]);
			else
				epaper_emit_row(band, plane, y, row->nearest[plane]);
		}
	}
}

/**
 * epaper_convert() - bring a damaged part of a picture into a frame
 * @converter: settings and working memory
 * @source: the picture
 * @damage: the pixels of @source that changed; clipped here
 * @frame: the destination
 * @change: gains what is changed in @frame
 *
 * Stores the pixels of @damage, and those close enough to depend on them.
 */
void epaper_convert(struct epaper_converter *converter, const struct epaper_source *source,
		    struct epaper_rect damage, struct epaper_frame *frame,
		    struct epaper_change *change)
{
	int reach = epaper_dither_reach(&converter->dither);
	bool sideways = converter->rotation % 180;
	struct epaper_band band = {
		.converter = converter,
		.source = source,
		.frame = frame,
		.change = change,
		.size.x2 = sideways ? frame->height : frame->width,
		.size.y2 = sideways ? frame->width : frame->height,
	};

	damage = epaper_rect_intersect(damage, band.size);
	if (epaper_rect_empty(damage))
		return;

	damage = (struct epaper_rect){
		damage.x1 - reach, damage.y1 - reach, damage.x2 + reach, damage.y2 + reach
	};
	damage = epaper_rect_intersect(damage, band.size);

	for (band.rect = damage; band.rect.x1 < damage.x2; band.rect.x1 = band.rect.x2) {
		band.rect.x2 = min(band.rect.x1 + EPAPER_BAND_PIXELS, damage.x2);
		epaper_convert_band(&band);
	}
}
