/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * All that differs between the kernels from 6.1 on. The EPAPER_HAVE_* macros
 * come from Kbuild, which looks into the target's headers.
 */

#ifndef EPAPER_COMPAT_H
#define EPAPER_COMPAT_H

#include <drm/drm_fb_helper.h>
#include <drm/drm_mipi_dbi.h>

#if defined(EPAPER_HAVE_FBDEV_SHMEM)
#include <drm/drm_fbdev_shmem.h>
#elif defined(EPAPER_HAVE_FBDEV_GENERIC)
#include <drm/drm_fbdev_generic.h>
#endif

#if defined(EPAPER_HAVE_CLIENTS_FOLDER)
#include <drm/clients/drm_client_setup.h>
#elif defined(EPAPER_HAVE_CLIENT_SETUP)
#include <drm/drm_client_setup.h>
#endif

#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#define EPAPER_FBDEV_DRIVER_OPS		DRM_FBDEV_SHMEM_DRIVER_OPS,
#define epaper_fbdev_setup(drm)		drm_client_setup(drm, NULL)
#elif defined(EPAPER_HAVE_FBDEV_SHMEM)
#define EPAPER_FBDEV_DRIVER_OPS
#define epaper_fbdev_setup(drm)		drm_fbdev_shmem_setup(drm, 32)
#else
#define EPAPER_FBDEV_DRIVER_OPS
#define epaper_fbdev_setup(drm)		drm_fbdev_generic_setup(drm, 32)
#endif

#ifdef EPAPER_HAVE_HELPER_FBDEV
#define epaper_fb_info(helper)		((helper)->fbdev)
#else
#define epaper_fb_info(helper)		((helper)->info)
#endif

#ifdef EPAPER_HAVE_DRIVER_DATE
#define EPAPER_DRIVER_DATE		.date = "0",
#else
#define EPAPER_DRIVER_DATE
#endif

/*
 * To the DBI helper, command 0x2c carries 16-bit pixels; here it sets VCOM.
 * Older kernels can be talked out of that on four wires only.
 */
#ifdef EPAPER_HAVE_DBI_MEMORY_BPW
#define EPAPER_HAS_THREE_WIRE		IS_ENABLED(CONFIG_DRM_MIPI_DBI)
#define epaper_dbi_bytes_only(dbi)	((dbi)->write_memory_bpw = 8)
#else
#define EPAPER_HAS_THREE_WIRE		false
#define epaper_dbi_bytes_only(dbi)	((dbi)->swap_bytes = true)
#endif

#endif
