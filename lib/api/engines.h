/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_ENGINES_H
#define TRAWL_ENGINES_H

#include <trawl.h>

#include "../core/plan/compile.h"

/* Sets the request's engine and guest. Returns 0 or -EINVAL. */
int trawl_choose_engine(struct trawl_request *request, const char *name, struct trawl_error *error);

/* Returns NULL if this CPU lacks the instructions. */
const struct trawl_isa_ops *trawl_isa_ops(enum trawl_isa isa);

#endif
