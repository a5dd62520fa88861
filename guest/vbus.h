/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A virtual board for test guests: an SPI host and a GPIO chip whose wires
 * lead to a program.
 */

#ifndef VBUS_H
#define VBUS_H

#include <linux/completion.h>
#include <linux/gpio/driver.h>
#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "vbus_protocol.h"

/**
 * struct vbus_port - one open file
 * @setup: what it asked for
 * @board: the board that it is attached to, or NULL
 * @own_board: the device of @board, if it was made for this port
 * @lookup: the GPIOs of the panel on @own_board
 * @selects: the chip selects of @own_board that are GPIOs
 * @properties: the properties of that panel
 * @node: holds @properties
 * @call_lock: allows one event at a time to wait for its reply
 * @lock: guards the members below
 * @events: events that have not been read
 * @readable: woken when there are some
 * @tx: the data of the event that waits
 * @rx: where the data of its reply goes
 * @rx_len: the size of @rx
 * @waiting: an event waits for its reply
 * @closed: no reply will ever come
 * @result: the result in the reply
 * @answered: completed with the reply
 */
struct vbus_port {
	struct vbus_attach setup;
	struct vbus_board *board;
	struct platform_device *own_board;
	struct gpiod_lookup_table *lookup;
	struct gpio_desc *selects[VBUS_SELECTS];
	struct property_entry properties[VBUS_MAX_PROPERTIES + 1];
	struct software_node node;

	struct mutex call_lock; /* see above */
	struct mutex lock; /* see above */
	DECLARE_KFIFO(events, struct vbus_event, 256);
	wait_queue_head_t readable;
	const void *tx;
	void *rx;
	size_t rx_len;
	bool waiting;
	bool closed;
	s32 result;
	struct completion answered;
};

/**
 * struct vbus_board - the SPI host and the GPIO chip
 * @host: the SPI host
 * @gpio: the GPIO chip
 * @irq_base: the interrupt of line 0
 * @outputs: the lines that are driven
 * @levels: the levels that they are driven to
 * @port_lock: held for reading while @port is in use
 * @port: where the wires lead, or NULL
 */
struct vbus_board {
	struct spi_controller *host;
	struct gpio_chip gpio;
	int irq_base;
	unsigned long outputs;
	unsigned long levels;
	struct rw_semaphore port_lock;
	struct vbus_port *port;
};

extern struct platform_driver vbus_board_driver;

void vbus_board_connect(struct vbus_board *board, struct vbus_port *port);
int vbus_port_send(struct vbus_port *port, struct vbus_event event, const void *tx, void *rx);

#endif
