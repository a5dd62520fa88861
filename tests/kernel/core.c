// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The driver exports nothing, so the KUnit module has its own copy of the core.
 */

#include <linux/module.h>

#include "controllers/solomon.c"
#include "controllers/ultrachip.c"
#include "core/controller.c"
#include "core/convert.c"
#include "core/dither.c"
#include "core/frame.c"
#include "core/link.c"
#include "core/region.c"
#include "core/schedule.c"
#include "core/settings.c"
#include "panels/solomon_panels.c"
#include "panels/ultrachip_panels.c"

MODULE_DESCRIPTION("KUnit tests for the e-paper driver");
MODULE_LICENSE("GPL");
