// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A controller's power states and RAM, whatever its family.
 *
 * Nobody knows for sure whether a differential refresh copies, swaps or keeps
 * the two RAM planes. Where they were equal it makes no difference. Where they
 * were not, they are written again before they are next relied on.
 */

#include <linux/math.h>

#include "core/controller.h"

static struct epaper_rect epaper_whole(const struct epaper_panel *panel)
{
	return (struct epaper_rect){ 0, 0, DIV_ROUND_UP(panel->width, 8), panel->height };
}

/**
 * epaper_controller_power_off() - switch high voltage off, if it is on
 * @ctrl: the controller
 */
void epaper_controller_power_off(struct epaper_controller *ctrl)
{
	if (ctrl->power != EPAPER_POWER_HIGH_VOLTAGE)
		return;

	ctrl->link.panel->family->power_off(&ctrl->link);
	ctrl->power = EPAPER_POWER_STANDBY;
}

static void epaper_controller_power_on(struct epaper_controller *ctrl)
{
	if (ctrl->power == EPAPER_POWER_HIGH_VOLTAGE)
		return;

	ctrl->link.panel->family->power_on(&ctrl->link);
	ctrl->power = EPAPER_POWER_HIGH_VOLTAGE;
}

static void epaper_controller_wake(struct epaper_controller *ctrl)
{
	epaper_controller_power_off(ctrl);
	epaper_link_reset(&ctrl->link);
	ctrl->link.panel->family->init(&ctrl->link);

	ctrl->power = EPAPER_POWER_STANDBY;
	ctrl->configured = true;
	ctrl->loaded = NULL;
	ctrl->stale = (struct epaper_region){ 1, { epaper_whole(ctrl->link.panel) } };
}

static void epaper_controller_load(struct epaper_controller *ctrl,
				   const struct epaper_update *update)
{
	struct epaper_link *link = &ctrl->link;
	const struct epaper_panel *panel = link->panel;
	const struct epaper_waveform *waveform = &panel->waveforms[update->waveform];
	bool partial = update->waveform == EPAPER_WAVEFORM_PARTIAL;
	bool other = ctrl->loaded != waveform;

	/* A partial waveform's set-up replaces all of what any other one sets. */
	if (!ctrl->configured ||
	    (ctrl->loaded && other && !partial && panel->family->keeps_waveform))
		epaper_controller_wake(ctrl);

	if (!partial) {
		const struct epaper_cmd *border = &panel->borders[update->border];

		epaper_link_send(link, border->code, border->data, border->len);
	}

	if (ctrl->loaded != waveform) {
		epaper_link_sequence(link, waveform->setup);
		if (panel->family->prepare)
			panel->family->prepare(link);
		ctrl->loaded = waveform;
	}

	/* These may load the waveform in a step of their own, which stops the clock. */
	if (!panel->family->refresh_powers_on)
		epaper_controller_power_on(ctrl);
	else if (link->bus->vcom_mv || update->waveform == EPAPER_WAVEFORM_FAST)
		epaper_controller_power_off(ctrl);
}

/* The part of the glass that the refresh takes in. */
static struct epaper_rect epaper_scan_window(const struct epaper_panel *panel,
					     const struct epaper_update *update)
{
	struct epaper_rect bounds = epaper_region_bounds(&update->changed);

	if (update->whole || panel->family->scans_all || (panel->quirks & EPAPER_QUIRK_SCANS_ALL))
		return epaper_whole(panel);

	return panel->family->min_window ? panel->family->min_window(panel, bounds) : bounds;
}

static void epaper_controller_write(struct epaper_controller *ctrl, enum epaper_waveform_id id,
				    const struct epaper_region *region,
				    const struct epaper_frame *old,
				    const struct epaper_frame *picture)
{
	unsigned int i;

	for (i = 0; i < region->count; i++)
		ctrl->link.panel->family->write(&ctrl->link, id, region->rects[i], old, picture);
}

/* Makes the RAM right within @scan, sending no more than it takes. */
static void epaper_controller_fill(struct epaper_controller *ctrl,
				   const struct epaper_update *update, struct epaper_rect scan,
				   const struct epaper_frame *old,
				   const struct epaper_frame *picture)
{
	struct epaper_region both = ctrl->stale, fresh = update->changed;
	unsigned int i;

	if (update->whole)
		epaper_region_add(&both, scan);
	epaper_region_clip(&both, scan);
	epaper_region_subtract(&ctrl->stale, scan);

	if (update->waveform != EPAPER_WAVEFORM_PARTIAL) {
		for (i = 0; i < fresh.count; i++)
			epaper_region_add(&both, fresh.rects[i]);
		epaper_controller_write(ctrl, update->waveform, &both, picture, picture);
		return;
	}

	for (i = 0; i < both.count; i++)
		epaper_region_subtract(&fresh, both.rects[i]);
	epaper_controller_write(ctrl, update->waveform, &both, old, picture);
	epaper_controller_write(ctrl, update->waveform, &fresh, NULL, picture);
}

/**
 * epaper_controller_update() - bring a picture to the glass
 * @ctrl: the controller, in any power state
 * @update: what to do
 * @old: what the glass shows; read only for a partial waveform
 * @picture: what it is to show
 */
void epaper_controller_update(struct epaper_controller *ctrl, const struct epaper_update *update,
			      const struct epaper_frame *old, const struct epaper_frame *picture)
{
	struct epaper_link *link = &ctrl->link;
	const struct epaper_panel *panel = link->panel;
	struct epaper_rect scan = epaper_scan_window(panel, update);
	unsigned int i;

	epaper_controller_load(ctrl, update);
	epaper_controller_fill(ctrl, update, scan, old, picture);

	ctrl->driven = !link->fault;
	if (panel->family->refresh(link, ctrl->loaded, scan))
		ctrl->power = EPAPER_POWER_HIGH_VOLTAGE;
	else
		ctrl->power = EPAPER_POWER_STANDBY;

	if (update->waveform == EPAPER_WAVEFORM_GREY)
		epaper_region_add(&ctrl->stale, scan);

	if (update->waveform != EPAPER_WAVEFORM_PARTIAL ||
	    (panel->quirks & EPAPER_QUIRK_COPIES_PLANE))
		return;

	/* If the next refresh is sure to take these in, mend them while nobody waits. */
	if (panel->family->scans_all)
		epaper_controller_write(ctrl, update->waveform, &update->changed, picture, picture);
	else
		for (i = 0; i < update->changed.count; i++)
			epaper_region_add(&ctrl->stale, update->changed.rects[i]);
}

/**
 * epaper_controller_probe() - see whether the controller answers, and read it
 * @ctrl: the controller, in any power state
 * @readings: where to put the readings, or NULL to take none
 *
 * The glass is not touched. Without @readings, link.answered tells whether
 * BUSY moved.
 */
void epaper_controller_probe(struct epaper_controller *ctrl, struct epaper_readings *readings)
{
	if (!ctrl->configured || !readings)
		epaper_controller_wake(ctrl);

	epaper_controller_power_on(ctrl);

	if (readings) {
		ctrl->link.panel->family->read(&ctrl->link, readings);
		readings->valid = !ctrl->link.fault;
	}
}

/**
 * epaper_controller_sleep() - enter deep sleep
 * @ctrl: the controller, in any power state but that
 */
void epaper_controller_sleep(struct epaper_controller *ctrl)
{
	if (ctrl->power == EPAPER_POWER_UNKNOWN)
		epaper_link_reset(&ctrl->link);

	epaper_controller_power_off(ctrl);
	ctrl->link.panel->family->sleep(&ctrl->link);
	ctrl->power = EPAPER_POWER_ASLEEP;
	ctrl->configured = false;
}

/**
 * epaper_controller_recover() - make the panel safe after a fault
 * @ctrl: the controller, whose link.fault is cleared
 *
 * The reset switches high voltage off even if SPI no longer works.
 */
void epaper_controller_recover(struct epaper_controller *ctrl)
{
	struct epaper_link *link = &ctrl->link;

	ctrl->power = EPAPER_POWER_UNKNOWN;
	ctrl->configured = false;

	/* That fault comes straight after a reset; another would tell nothing new. */
	if (link->fault != EPAPER_FAULT_STUCK) {
		link->fault = EPAPER_FAULT_NONE;
		epaper_controller_sleep(ctrl);
	}

	/* Left in doubt, so that there is something to retry even with no frame to show. */
	ctrl->power = EPAPER_POWER_UNKNOWN;
	link->fault = EPAPER_FAULT_NONE;
}
