// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Passing an event from a board to the program at its port.
 */

#include "vbus.h"

/**
 * vbus_port_send() - pass an event to the program
 * @port: the port
 * @event: the event, but for its time
 * @tx: its data, or NULL
 * @rx: room for the data of its reply, or NULL
 *
 * Setting a line does not wait, so that a pulse is as long as its maker meant.
 *
 * Return: the result in the reply, or a negative error code.
 */
int vbus_port_send(struct vbus_port *port, struct vbus_event event, const void *tx, void *rx)
{
	bool call = event.type != VBUS_SET_LINE && event.type != VBUS_SET_BIAS;
	int ret = 0;

	mutex_lock(&port->call_lock);
	mutex_lock(&port->lock);

	event.time_ns = ktime_get_ns();
	if (port->closed || WARN_ON(!kfifo_put(&port->events, event))) {
		ret = -ENODEV;
	} else if (call) {
		port->tx = tx;
		port->rx = rx;
		port->rx_len = rx ? event.len : 0;
		port->waiting = true;
	}

	mutex_unlock(&port->lock);
	wake_up(&port->readable);

	if (call && !ret) {
		wait_for_completion(&port->answered);
		ret = port->result;
	}

	mutex_unlock(&port->call_lock);

	return ret;
}
