/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Talking to a controller: commands, pixel data, reset and BUSY.
 */

#ifndef EPAPER_LINK_H
#define EPAPER_LINK_H

#include "core/bus.h"
#include "core/panel.h"

#define EPAPER_SHORT_TIMEOUT_MS	1500

enum epaper_fault {
	EPAPER_FAULT_NONE,
	/* BUSY stayed asserted after a reset. */
	EPAPER_FAULT_STUCK,
	/* BUSY outlasted an operation by far. */
	EPAPER_FAULT_TIMEOUT,
	/* BUSY was never asserted during a refresh. */
	EPAPER_FAULT_SILENT,
	/* A transfer, or reading BUSY, failed. */
	EPAPER_FAULT_IO,
};

/**
 * struct epaper_link - the conversation with one controller
 * @bus: the wires
 * @panel: what is on them
 * @fault: the first thing that went wrong. While it is set nothing is sent,
 *	so a sequence needs no check after each command.
 * @error: the error code behind EPAPER_FAULT_IO
 * @answered: BUSY was seen asserted in the last epaper_link_run()
 * @started_ms: when the last epaper_link_run() had sent its command
 * @bytes: all bytes sent and read
 * @window: the RAM window that is set, or empty; kept by the family's code
 */
struct epaper_link {
	struct epaper_bus *bus;
	const struct epaper_panel *panel;
	enum epaper_fault fault;
	int error;
	bool answered;
	u64 started_ms;
	u64 bytes;
	struct epaper_rect window;
};

size_t epaper_buffer_size(const struct epaper_panel *panel);

void epaper_link_flush(struct epaper_link *link, u8 code, size_t len);
void epaper_link_send(struct epaper_link *link, u8 code, const u8 *data, size_t len);
void epaper_link_sequence(struct epaper_link *link, const struct epaper_cmd *cmds);
void epaper_link_plane(struct epaper_link *link, u8 code, const struct epaper_frame *frame,
		       struct epaper_rect rect, unsigned int planes, u8 invert);
u32 epaper_link_read(struct epaper_link *link, int code, size_t skip, size_t len);
void epaper_link_run(struct epaper_link *link, u8 code, size_t len, unsigned int allow_ms,
		     unsigned int timeout_ms);
void epaper_link_reset(struct epaper_link *link);

static inline void epaper_link_byte(struct epaper_link *link, u8 code, u8 value)
{
	epaper_link_send(link, code, &value, 1);
}

/* For the short operations, which may come and go without BUSY showing it. */
static inline void epaper_link_run_short(struct epaper_link *link, u8 code, unsigned int allow_ms)
{
	epaper_link_run(link, code, 0, allow_ms, EPAPER_SHORT_TIMEOUT_MS);
}

#endif
