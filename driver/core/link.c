// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Talking to a controller: commands, pixel data, reset and BUSY.
 */

#include <linux/math.h>
#include <linux/string.h>

#include "core/family.h"

/* On early Waveshare boards RES# also switches the supply, so this must stay short. */
#define EPAPER_RESET_PULSE_US		2000
#define EPAPER_RESET_RECOVERY_US	10000
#define EPAPER_RESET_TIMEOUT_MS		1000

/* BUSY may be asserted this long after the command. */
#define EPAPER_BUSY_LATE_MS		20

/**
 * epaper_buffer_size() - the most data that one command takes
 * @panel: the panel
 *
 * Return: the size that &epaper_bus.buffer needs.
 */
size_t epaper_buffer_size(const struct epaper_panel *panel)
{
	size_t plane = (size_t)DIV_ROUND_UP(panel->width, 8) * panel->height;

	return panel->quirks & EPAPER_QUIRK_NIBBLES ? 4 * plane : plane;
}

static bool epaper_link_check(struct epaper_link *link, int ret)
{
	if (ret < 0) {
		link->fault = EPAPER_FAULT_IO;
		link->error = ret;
	}

	return ret >= 0;
}

/**
 * epaper_link_flush() - send a command whose data is in the bus's buffer
 * @link: the link
 * @code: the command
 * @len: the number of data bytes
 */
void epaper_link_flush(struct epaper_link *link, u8 code, size_t len)
{
	if (!link->fault && epaper_link_check(link, link->bus->ops->write(link->bus, code, len)))
		link->bytes += 1 + len;
}

/**
 * epaper_link_send() - send a command
 * @link: the link
 * @code: the command
 * @data: its parameters, anywhere in memory
 * @len: their number
 */
void epaper_link_send(struct epaper_link *link, u8 code, const u8 *data, size_t len)
{
	memcpy(link->bus->buffer, data, len);
	epaper_link_flush(link, code, len);
}

/**
 * epaper_link_sequence() - send a sequence from a panel table
 * @link: the link
 * @cmds: the sequence, or NULL
 */
void epaper_link_sequence(struct epaper_link *link, const struct epaper_cmd *cmds)
{
	for (; cmds && cmds->data && !link->fault; cmds++) {
		epaper_link_send(link, cmds->code, cmds->data, cmds->len);
		if (cmds->delay_ms)
			link->bus->ops->delay_us(link->bus, cmds->delay_ms * 1000);
	}
}

/**
 * epaper_link_plane() - send a window of one bit a pixel
 * @link: the link
 * @code: the command that writes the RAM
 * @frame: the picture
 * @rect: the window
 * @planes: a bit for each plane of @frame that goes into the result, by exclusive or
 * @invert: 0xff to invert the result, or 0
 */
void epaper_link_plane(struct epaper_link *link, u8 code, const struct epaper_frame *frame,
		       struct epaper_rect rect, unsigned int planes, u8 invert)
{
	int plane, x, y, width = rect.x2 - rect.x1;
	u8 *out = link->bus->buffer;

	for (y = rect.y1; y < rect.y2; y++, out += width) {
		if (planes == BIT(0) && !invert) {
			memcpy(out, epaper_frame_row(frame, 0, y) + rect.x1, width);
			continue;
		}

		memset(out, invert, width);
		for (plane = 0; plane < frame->planes; plane++) {
			const u8 *in = epaper_frame_row(frame, plane, y) + rect.x1;

			for (x = 0; x < width && (planes & BIT(plane)); x++)
				out[x] ^= in[x];
		}
	}

	epaper_link_flush(link, code, epaper_rect_area(rect));
}

/**
 * epaper_link_read() - fetch the answer to a command
 * @link: the link
 * @code: the command, or EPAPER_NO_CODE for the last one sent
 * @skip: bytes at its start that are of no interest
 * @len: the bytes after those, up to four
 *
 * Return: those @len bytes with the first as the highest, or 0 after a fault.
 */
u32 epaper_link_read(struct epaper_link *link, int code, size_t skip, size_t len)
{
	u32 value = 0;
	size_t i;

	if (link->fault ||
	    !epaper_link_check(link, link->bus->ops->read(link->bus, code, skip + len)))
		return 0;

	link->bytes += (code != EPAPER_NO_CODE) + skip + len;
	for (i = 0; i < len; i++)
		value = value << 8 | link->bus->buffer[skip + i];

	return value;
}

/*
 * An idle line means "done" only once it has been seen busy. Until then it may
 * be late, or not connected at all, and the whole of @allow_ms is sat out.
 */
static void epaper_link_wait(struct epaper_link *link, unsigned int allow_ms,
			     unsigned int timeout_ms)
{
	struct epaper_bus *bus = link->bus;
	u64 start = bus->ops->now_ms(bus);
	bool seen = false, edge = false;

	for (;;) {
		unsigned int elapsed = bus->ops->now_ms(bus) - start;
		int level = bus->ops->busy_level(bus);
		/* Without the line there is only the clock to go by. */
		bool readable = epaper_link_check(link, level);

		if (level == link->panel->family->busy_level) {
			seen = true;
			if (elapsed > timeout_ms) {
				link->fault = EPAPER_FAULT_TIMEOUT;
				break;
			}
		} else if (elapsed >= allow_ms || (seen && readable)) {
			break;
		} else if (edge && readable && elapsed > EPAPER_BUSY_LATE_MS) {
			/* The whole pulse fell between two looks. */
			break;
		}

		/* Polling is 3% late at most; an interrupt cuts the sleep short. */
		edge |= bus->ops->wait_edge(bus, clamp(elapsed / 32, 1U, 200U));
	}

	link->answered = seen || edge;
}

/**
 * epaper_link_run() - send a command that makes the controller busy, and wait
 * @link: the link
 * @code: the command
 * @len: the number of data bytes, which are in the bus's buffer
 * @allow_ms: how long to wait if BUSY shows nothing
 * @timeout_ms: how long BUSY may stay asserted
 */
void epaper_link_run(struct epaper_link *link, u8 code, size_t len, unsigned int allow_ms,
		     unsigned int timeout_ms)
{
	if (link->fault)
		return;

	link->bus->ops->wait_edge(link->bus, 0);
	epaper_link_flush(link, code, len);
	link->started_ms = link->bus->ops->now_ms(link->bus);

	/*
	 * After an error the command may have got through all the same. A line
	 * that showed the last operation would soon show this one.
	 */
	if (link->fault && link->answered)
		allow_ms = 2 * EPAPER_BUSY_LATE_MS;

	epaper_link_wait(link, allow_ms, timeout_ms);
}

/**
 * epaper_link_reset() - pulse RES#, which also switches high voltage off
 * @link: the link
 */
void epaper_link_reset(struct epaper_link *link)
{
	struct epaper_bus *bus = link->bus;

	if (link->fault)
		return;

	bus->ops->set_reset(bus, true);
	bus->ops->delay_us(bus, EPAPER_RESET_PULSE_US);
	bus->ops->set_reset(bus, false);
	bus->ops->delay_us(bus, EPAPER_RESET_RECOVERY_US);
	link->window = (struct epaper_rect){};

	epaper_link_wait(link, 0, EPAPER_RESET_TIMEOUT_MS);
	if (link->fault == EPAPER_FAULT_TIMEOUT)
		link->fault = EPAPER_FAULT_STUCK;
}
