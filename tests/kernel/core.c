// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The driver exports nothing, so the KUnit module has its own copy of the core.
 */

#include <linux/module.h>

#include "chip/link.c"
#include "chip/pixels.c"
#include "families/il91874.c"
#include "families/it8951.c"
#include "families/it8951_link.c"
#include "families/packed.c"
#include "families/solomon.c"
#include "families/uc8159.c"
#include "families/ultrachip.c"
#include "panels/catalogue.c"
#include "panels/check.c"
#include "panels/generated.c"
#include "panels/reader.c"
#include "picture/convert.c"
#include "picture/dither.c"
#include "picture/frame.c"
#include "picture/generated_inks.c"
#include "picture/grounds.c"
#include "picture/inks.c"
#include "picture/region.c"
#include "picture/sides.c"
#include "picture/strokes.c"
#include "policy/cleanup.c"
#include "policy/schedule.c"
#include "policy/settings.c"

MODULE_DESCRIPTION("KUnit tests for the e-paper driver");
MODULE_LICENSE("GPL");
