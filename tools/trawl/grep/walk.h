/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The files that grep searches: those that are named, and those under directories. */
#ifndef TRAWL_GREP_WALK_H
#define TRAWL_GREP_WALK_H

#include "../common/input.h"

/* As for_each_input(). Each input starts as a copy of @model. */
int walk_inputs(const struct options *options, const struct input *model, input_fn fn,
		void *context);

#endif
