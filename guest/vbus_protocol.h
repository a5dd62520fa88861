/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Between the virtual bus in a guest's kernel and the mock in its userspace.
 *
 * The mock opens /dev/epaper-vbus and makes one VBUS_ATTACH. It then reads
 * events, each a struct vbus_event and its data, and writes a reply to all but
 * VBUS_SET_LINE and VBUS_SET_BIAS: a signed 32-bit result, and for VBUS_READ
 * and VBUS_EXCHANGE the bytes.
 */

#ifndef VBUS_PROTOCOL_H
#define VBUS_PROTOCOL_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define VBUS_LINES		28
#define VBUS_SELECTS		2
#define VBUS_MAX_DATA		(256 * 1024)
#define VBUS_MAX_PROPERTIES	24

enum vbus_event_type {
	/* The host drives @line to @value. */
	VBUS_SET_LINE,
	/* The result is the level of @line. */
	VBUS_GET_LINE,
	/*
	 * @len bytes at @value Hz, in words of @bits, to chip select @line. If the
	 * chip selects are GPIOs, the bytes go wherever those lines are low.
	 */
	VBUS_WRITE,
	VBUS_READ,
	/* Both at once. */
	VBUS_EXCHANGE,
	/* The machine stops once this is answered. */
	VBUS_SHUTDOWN,
	/* The host pulls @line up if @value is 1, and otherwise down or not at all. */
	VBUS_SET_BIAS,
};

struct vbus_event {
	__u64 time_ns;		/* CLOCK_MONOTONIC; never less than in the event before */
	__u32 type;
	__u32 line;
	__u32 value;
	__u32 bits;
	__u32 len;
	__u16 stays_selected;	/* the chip select does not rise after it */
	__u16 word_by_word;	/* it rises after each word */
};

enum vbus_property_type {
	VBUS_FLAG,
	VBUS_NUMBER,
	VBUS_STRING,
};

struct vbus_property {
	char name[48];
	char string[48];
	__u32 type;
	__u32 number;
};

/* A line that the device's description leaves out. */
#define VBUS_NO_LINE		0xffffffff

struct vbus_attach {
	/* The SPI host and the GPIO chip */
	__u32 max_transfer;	/* 0 for VBUS_MAX_DATA */
	__u32 no_interrupt;
	__u32 no_9_bit_words;
	/* Returned: the number of the SPI bus */
	__u32 bus;

	/* With an empty name, the bus of the device tree is taken and the rest is unused. */
	char name[32];
	__u32 speed_hz;
	__u32 bidirectional;
	__u32 second_select;
	__u32 select_lines[VBUS_SELECTS];	/* VBUS_NO_LINE for the host's own */
	__u32 dc_line;
	__u32 reset_line;
	__u32 busy_line;
	__u32 property_count;
	struct vbus_property properties[VBUS_MAX_PROPERTIES];
};

#define VBUS_ATTACH		_IOWR('V', 0xe0, struct vbus_attach)
/* Raises the interrupt of the line that is the argument. */
#define VBUS_EDGE		_IO('V', 0xe1)
/* Removes the devices while their last words can still be answered. */
#define VBUS_DETACH		_IO('V', 0xe2)
/* Keeps the calling thread running while the system suspends. */
#define VBUS_STAY_AWAKE		_IO('V', 0xe3)

#endif
