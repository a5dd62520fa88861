// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The kernel's fbdev emulation, and what it takes to make it work here.
 */

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "epaper_compat.h"
#include "epaper_device.h"

/*
 * From 6.11 to 6.13, mmap() of the fbdev device lends the GEM buffer's own pages
 * to deferred I/O, which leaves their mapping NULL. Freeing the buffer then
 * spins in shmem for ever. So it is kept until all else is gone, and mended.
 */
static void epaper_release_fbdev_buffer(struct drm_device *drm, void *data)
{
	struct drm_gem_shmem_object *shmem = data;
	size_t i;

	for (i = 0; i < shmem->base.size >> PAGE_SHIFT; i++)
		if (!PageTail(shmem->pages[i]) && !shmem->pages[i]->mapping)
			shmem->pages[i]->mapping = shmem->base.filp->f_mapping;

	drm_gem_shmem_unpin(shmem);
	drm_gem_object_put(&shmem->base);
}

static int epaper_keep_fbdev_buffer(struct drm_framebuffer *fb)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(fb->obj[0]);
	int ret;

	ret = drm_gem_shmem_pin(shmem);
	if (ret)
		return ret;

	drm_gem_object_get(&shmem->base);

	return drmm_add_action_or_reset(fb->dev, epaper_release_fbdev_buffer, shmem);
}

/*
 * The helper works out an empty damage rectangle for a write that stays within
 * one row and reaches its end, so a program that writes row by row would show
 * nothing. Copying that row onto itself damages it properly.
 */
static ssize_t epaper_fbdev_write(struct fb_info *info, const char __user *buf, size_t count,
				  loff_t *pos)
{
	struct drm_fb_helper *helper = info->par;
	const struct fb_ops *ops = to_epaper_device(helper->dev)->helper_fb_ops;
	ssize_t written = ops->fb_write(info, buf, count, pos);
	struct fb_copyarea row = { .width = info->var.xres, .height = 1 };
	u32 pitch = info->fix.line_length, end = *pos;

	if (written > 0 && written <= pitch && !(end % pitch)) {
		row.sy = end / pitch - 1;
		row.dy = row.sy;
		ops->fb_copyarea(info, &row);
	}

	return written;
}

static void epaper_fbdev_wrap_write(struct epaper_device *epd, struct fb_info *info)
{
	epd->helper_fb_ops = info->fbops;
	epd->fb_ops = *info->fbops;
	epd->fb_ops.fb_write = epaper_fbdev_write;
	/* The device is registered, so a writer must find the table complete. */
	smp_store_release(&info->fbops, &epd->fb_ops);
}

/**
 * epaper_fbdev_start() - offer the panel as a framebuffer device
 * @epd: the device, registered
 */
void epaper_fbdev_start(struct epaper_device *epd)
{
	struct drm_device *drm = &epd->drm;

	epaper_fbdev_setup(drm);
	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) || !drm->fb_helper || !drm->fb_helper->fb)
		return;

	if (epaper_keep_fbdev_buffer(drm->fb_helper->fb))
		drm_warn(drm, "cannot pin the fbdev buffer\n");

	epaper_fbdev_wrap_write(epd, epaper_fb_info(drm->fb_helper));

	/*
	 * Without a console nothing else enables the pipe, and writes would go
	 * nowhere. If a master is in the way, it happens when that one leaves.
	 */
	drm_client_modeset_commit(&drm->fb_helper->client);
}

/**
 * epaper_fbdev_flush() - commit what has been drawn but still waits in the helper
 * @epd: the device, not locked
 */
void epaper_fbdev_flush(struct epaper_device *epd)
{
#ifdef CONFIG_DRM_FBDEV_EMULATION
	struct drm_fb_helper *helper = epd->drm.fb_helper;

	if (!epd->helper_fb_ops)
		return;

	if (epaper_fb_info(helper)->fbdefio)
		flush_delayed_work(&epaper_fb_info(helper)->deferred_work);
	flush_work(&helper->damage_work);
#endif
}
