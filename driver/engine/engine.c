// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The portable core of the driver: one panel, from pictures to the wires.
 */

#include <linux/errno.h>
#include <linux/string.h>

#include "engine/engine.h"

static void epaper_engine_configure(struct epaper_engine *engine)
{
	struct epaper_dither *dither = &engine->converter->dither;
	const u32 *settings = engine->sched.settings;
	bool mirror = settings[EPAPER_SET_MIRROR_X];
	unsigned int rotation = engine->rotation;

	/* Turning a picture and then mirroring it is mirroring it and turning it the other way. */
	if (engine->panel->traits & EPAPER_HAS_MIRROR) {
		mirror = !mirror;
		rotation = 360 - rotation;
	}

	/* Mirroring from left to right is half a turn of the picture upside down. */
	engine->flip = mirror != settings[EPAPER_SET_MIRROR_Y];
	engine->converter->rotation = (rotation + mirror * 180) % 360;

	if (engine->tiles.hashes)
		epaper_tiles_forget(&engine->tiles);

	dither->mode = settings[EPAPER_SET_DITHER];
	dither->invert = settings[EPAPER_SET_INVERT];
	dither->palette = engine->panel->palette;
	if (epaper_has_greys(dither->palette) && !settings[EPAPER_SET_GREY])
		dither->palette = EPAPER_PALETTE_MONO;
}

static size_t epaper_engine_tiles_size(const struct epaper_panel *panel)
{
	return panel->family->tcon ? epaper_tiles_size(panel->width, panel->height) : 0;
}

/**
 * epaper_engine_size() - the memory that an engine needs
 * @panel: the panel
 *
 * Return: a size in bytes.
 */
size_t epaper_engine_size(const struct epaper_panel *panel)
{
	return sizeof(struct epaper_converter) + epaper_engine_tiles_size(panel) +
	       epaper_plan_size(panel);
}

/**
 * epaper_engine_init() - set up an engine, without touching the wires
 * @engine: the engine
 * @ctrl: the controller, as epaper_controller_meet() left it
 * @rotation: 0, 90, 180 or 270 degrees counter-clockwise
 * @memory: epaper_engine_size() bytes, aligned for any type
 */
void epaper_engine_init(struct epaper_engine *engine, const struct epaper_controller *ctrl,
			unsigned int rotation, u8 *memory)
{
	const struct epaper_panel *panel = ctrl->link.panel;
	size_t tiles_size = epaper_engine_tiles_size(panel);

	memset(engine, 0, sizeof(*engine));
	engine->panel = panel;
	engine->rotation = rotation;
	engine->ctrl = *ctrl;
	engine->power = ctrl->power;
	engine->converter = memset(memory, 0, sizeof(*engine->converter));
	memory += sizeof(*engine->converter);

	engine->tiles = (struct epaper_tiles){
		.hashes = tiles_size ? (u64 *)memory : NULL,
		.size.x2 = rotation % 180 ? panel->height : panel->width,
		.size.y2 = rotation % 180 ? panel->width : panel->height,
	};

	epaper_plan_init(&engine->plan, panel, memory + tiles_size);
	epaper_settings_init(engine->sched.settings, panel);
	epaper_engine_configure(engine);
}

/**
 * epaper_engine_set() - change a setting
 * @engine: the engine
 * @id: the setting
 * @value: its new value
 * @now: the time
 *
 * A setting for conversion applies to what is drawn from now on.
 *
 * Return: 0, or -EINVAL with nothing changed.
 */
int epaper_engine_set(struct epaper_engine *engine, enum epaper_setting id, u32 value, u64 now)
{
	if (!epaper_setting_valid(engine->panel, id, value))
		return -EINVAL;

	/* Only a full refresh drives the border. */
	if (id == EPAPER_SET_BORDER && value != engine->sched.settings[id])
		epaper_engine_request_clean(engine);

	epaper_schedule_set(&engine->sched, id, value, now);
	epaper_engine_configure(engine);

	return 0;
}

static void epaper_engine_convert(struct epaper_engine *engine, const struct epaper_source *view,
				  struct epaper_rect damage, struct epaper_change *change)
{
	struct epaper_change part = {};

	epaper_convert(engine->converter, view, damage, &engine->plan.next, &part);
	if (epaper_rect_empty(part.bounds))
		return;

	epaper_plan_touch(&engine->plan, part.bounds);
	change->bounds = epaper_rect_union(change->bounds, part.bounds);
	change->hash += part.hash;
}

/**
 * epaper_engine_draw() - convert one damaged part of a commit
 * @engine: the engine
 * @source: the client's picture
 * @damage: the part
 * @change: zeroed before the commit's first part; gains what this one changes
 */
void epaper_engine_draw(struct epaper_engine *engine, const struct epaper_source *source,
			struct epaper_rect damage, struct epaper_change *change)
{
	int height = engine->tiles.size.y2;
	struct epaper_source view = *source;
	struct epaper_region changed;
	unsigned int i;

	if (engine->flip) {
		view.pixels += (height - 1) * view.pitch;
		view.pitch = -view.pitch;
		damage = (struct epaper_rect){
			damage.x1, height - damage.y2, damage.x2, height - damage.y1
		};
	}

	if (!engine->tiles.hashes) {
		epaper_engine_convert(engine, &view, damage, change);
		return;
	}

	changed = epaper_tiles_changed(&engine->tiles, &view, damage);
	for (i = 0; i < changed.count; i++) {
		epaper_engine_convert(engine, &view, changed.rects[i], change);
		epaper_tiles_confirm(&engine->tiles, &view, changed.rects[i]);
	}
}

/**
 * epaper_engine_commit() - finish a commit
 * @engine: the engine
 * @change: what epaper_engine_draw() gathered
 * @now: the time
 *
 * Return: false if the commit made no difference.
 */
bool epaper_engine_commit(struct epaper_engine *engine, const struct epaper_change *change, u64 now)
{
	if (engine->has_picture && epaper_rect_empty(change->bounds))
		return false;

	if (engine->sched.unsent)
		engine->counters[EPAPER_COUNT_MERGED]++;

	engine->has_picture = true;
	epaper_schedule_changed(&engine->sched, change, now);

	return true;
}

/**
 * epaper_engine_request_clean() - ask for a full refresh
 * @engine: the engine
 *
 * Return: 0, or -ENODATA if nothing has been drawn. The driver cannot read
 * the glass, so a refresh would wipe whatever is on it.
 */
int epaper_engine_request_clean(struct epaper_engine *engine)
{
	if (!engine->has_picture)
		return -ENODATA;

	engine->sched.clean_requested = true;

	return 0;
}

/**
 * epaper_engine_request_readings() - ask for new readings, unless they are fresh
 * @engine: the engine
 * @now: the time
 *
 * Return: true if they are worth a short wait, as nothing holds them up.
 */
bool epaper_engine_request_readings(struct epaper_engine *engine, u64 now)
{
	if (now < engine->measured_until)
		return false;

	engine->sched.probe_requested = true;

	return !engine->fault && !epaper_action_is_refresh(engine->job.action);
}

/**
 * epaper_engine_set_phase() - start, or prepare to stop
 * @engine: the engine
 * @phase: the new phase
 *
 * In any phase but EPAPER_PHASE_RUNNING, the panel is as safe as it can be made
 * once epaper_engine_begin() has nothing to do.
 */
void epaper_engine_set_phase(struct epaper_engine *engine, enum epaper_phase phase)
{
	engine->sched.phase = phase;

	if (phase == EPAPER_PHASE_WIPING) {
		epaper_frame_clear(&engine->plan.next);
		epaper_plan_touch(&engine->plan, epaper_frame_bounds(&engine->plan.next));
		engine->has_picture = true;
		engine->sched.clean_requested = true;
	}
}

/**
 * epaper_engine_forget() - trust neither the glass nor the controller's state
 * @engine: the engine, with no job in hand
 *
 * For when another system may have had the panel. The picture is shown again.
 */
void epaper_engine_forget(struct epaper_engine *engine)
{
	engine->plan.glass_known = false;
	engine->ctrl.loaded = NULL;
	engine->ctrl.power = EPAPER_POWER_UNKNOWN;
	engine->power = EPAPER_POWER_UNKNOWN;
}

static bool epaper_engine_is_cold(const struct epaper_engine *engine)
{
	return engine->climate == EPAPER_CLIMATE_COLD || engine->climate == EPAPER_CLIMATE_TOO_COLD;
}

static void epaper_engine_choose(struct epaper_engine *engine, enum epaper_action action,
				 struct epaper_update *update)
{
	const u32 *settings = engine->sched.settings;
	bool shortcuts = settings[EPAPER_SET_PROFILE] != EPAPER_PROFILE_DATASHEET;
	bool warm = !epaper_engine_is_cold(engine);
	struct epaper_allowed allowed = {
		.window = shortcuts && action != EPAPER_ACTION_CLEAN,
		.partial = warm && engine->can_differ && !engine->ctrl.link.bus->early_glass,
		.fast = shortcuts && warm && settings[EPAPER_SET_FAST_REFRESH],
		.ghosts = settings[EPAPER_SET_GHOST_HARD_LIMIT] - 1,
		.hurried = engine->sched.first_change_at <= engine->sched.ended_at,
	};

	if (action == EPAPER_ACTION_TIDY)
		allowed.tidy = EPAPER_TIDY_ALL;
	else if (action == EPAPER_ACTION_TIDY_RESTED)
		allowed.tidy = EPAPER_TIDY_RESTED;

	epaper_plan_choose(&engine->plan, allowed, update);
	update->border = settings[EPAPER_SET_BORDER];
}

static bool epaper_engine_measures_first(const struct epaper_engine *engine)
{
	const struct epaper_bus *bus = engine->ctrl.link.bus;

	return bus->has_ambient || bus->check_high_voltage ||
	       (bus->readable && (engine->panel->traits & EPAPER_HAS_THERMOMETER));
}

static struct epaper_decision epaper_engine_decide(struct epaper_engine *engine, u64 now)
{
	struct epaper_update update;
	struct epaper_need need = {
		.has_picture = engine->has_picture,
		.ghosts = engine->plan.worst_ghost,
		.partials = engine->plan.partials,
		.power = engine->power,
		.readings_old = epaper_engine_measures_first(engine) &&
				now >= engine->measured_until,
		.silent = engine->fault == EPAPER_FAULT_SILENT,
	};

	epaper_engine_choose(engine, EPAPER_ACTION_REFRESH, &update);
	need.differs = update.changed.count || !engine->plan.glass_known;
	need.partial = !epaper_plan_is_paid(&engine->plan, &update);
	need.refresh_ms = engine->panel->waveforms[update.waveform].ms;
	need.rough = update.waveform == EPAPER_WAVEFORM_PARTIAL && engine->plan.sketch.rough.count;

	if (need.rough) {
		epaper_engine_choose(engine, EPAPER_ACTION_TIDY_RESTED, &update);
		need.rested = update.changed.count;
	}

	if (!need.differs)
		engine->sched.unsent = 0;

	return epaper_schedule_decide(&engine->sched, &need, now);
}

/**
 * epaper_engine_status() - see how the glass stands against the newest frame
 * @engine: the engine
 * @now: the time
 *
 * Return: the status.
 */
struct epaper_status epaper_engine_status(struct epaper_engine *engine, u64 now)
{
	struct epaper_decision decision = epaper_engine_decide(engine, now);
	const struct epaper_job *job = &engine->job;
	struct epaper_status status = {};
	u64 until;

	if (epaper_action_is_refresh(job->action)) {
		status.state = EPAPER_STATE_REFRESHING;
		status.reason = EPAPER_REASON_GLASS;
		until = job->began_at + engine->panel->waveforms[job->update.waveform].ms;
	} else {
		status.state = decision.reason ? EPAPER_STATE_PENDING : EPAPER_STATE_IDLE;
		status.reason = decision.reason;
		until = decision.until;
	}

	status.wait_ms = until > now ? until - now : 0;
	if (engine->fault)
		status.state = EPAPER_STATE_FAULT;

	status.cleanup = decision.cleanup;
	if (decision.cleanup && decision.cleanup_at > now)
		status.cleanup_ms = decision.cleanup_at - now;

	return status;
}

/**
 * epaper_engine_begin() - take on the next job, if one is due
 * @engine: the engine
 * @now: the time
 *
 * Return: the decision. If it has an action, run and end must follow.
 */
struct epaper_decision epaper_engine_begin(struct epaper_engine *engine, u64 now)
{
	struct epaper_decision decision = epaper_engine_decide(engine, now);
	struct epaper_job *job = &engine->job;

	*job = (struct epaper_job){
		.action = decision.action,
		.began_at = now,
		.measure = now >= engine->measured_until,
		.silent = engine->fault == EPAPER_FAULT_SILENT,
	};

	if (epaper_action_is_refresh(job->action)) {
		epaper_engine_choose(engine, job->action, &job->update);
		epaper_plan_take(&engine->plan, &job->update);
		if (!job->update.tidy)
			engine->sched.unsent = 0;
		if (job->update.whole)
			engine->sched.clean_requested = false;
		if (epaper_plan_cleans(&engine->plan, &job->update))
			engine->sched.cleaned_at = now;
		if (job->update.tidy && !job->update.more)
			epaper_schedule_tidied(&engine->sched, job->action == EPAPER_ACTION_TIDY,
					       now);
	}

	return decision;
}

static void epaper_engine_probe(struct epaper_engine *engine, struct epaper_job *job)
{
	struct epaper_bus *bus = engine->ctrl.link.bus;

	if (job->measure && bus->has_ambient)
		job->has_ambient = !bus->ops->ambient(bus, &job->ambient);

	if (job->silent)
		epaper_controller_probe(&engine->ctrl, NULL);
	else if (job->measure && bus->readable)
		epaper_controller_probe(&engine->ctrl, &job->readings);
}

/**
 * epaper_engine_run() - do the job, which may take half a minute
 * @engine: the engine, not locked
 */
void epaper_engine_run(struct epaper_engine *engine)
{
	struct epaper_controller *ctrl = &engine->ctrl;
	struct epaper_job *job = &engine->job;

	switch (job->action) {
	case EPAPER_ACTION_REFRESH:
	case EPAPER_ACTION_CLEAN:
	case EPAPER_ACTION_TIDY:
	case EPAPER_ACTION_TIDY_RESTED:
		epaper_controller_update(ctrl, &job->update, &engine->plan.shown,
					 &engine->plan.sending);
		break;
	case EPAPER_ACTION_PROBE:
		epaper_engine_probe(engine, job);
		break;
	case EPAPER_ACTION_POWER_OFF:
		epaper_controller_power_off(ctrl);
		break;
	case EPAPER_ACTION_SLEEP:
		epaper_controller_sleep(ctrl);
		break;
	case EPAPER_ACTION_NONE:
		break;
	}

	job->fault = ctrl->link.fault;
	job->error = ctrl->link.error;
	job->answered = epaper_action_is_refresh(job->action) ? ctrl->link.refresh.answered :
								ctrl->link.answered;
	job->driven_at = max(ctrl->link.refresh.started_ms, job->began_at);

	if (job->fault)
		epaper_controller_recover(ctrl);
}

/**
 * epaper_engine_cut_power() - switch high voltage off, without asking the schedule
 * @engine: the engine, not locked
 *
 * For when the lock is not to be had. The next job finds out how it went.
 */
void epaper_engine_cut_power(struct epaper_engine *engine)
{
	epaper_controller_power_off(&engine->ctrl);
	if (engine->ctrl.link.fault)
		epaper_controller_recover(&engine->ctrl);
}
