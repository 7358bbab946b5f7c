/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_ENGINES_H
#define TRAWL_ENGINES_H

#include <trawl.h>

#include "../core/set.h"

/* Returns an enum trawl_engine, or -ENOENT. */
int trawl_engine_named(const char *name);

/* Returns NULL if this CPU lacks the instructions. */
const struct trawl_isa_ops *trawl_isa_ops(enum trawl_isa isa);

#endif
