/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Twins are patterns with the same meaning and text. This is a hash table for finding them. */
#ifndef TRAWL_TWINS_H
#define TRAWL_TWINS_H

#include "../base/builder.h"

struct trawl_twins {
	const struct trawl_pattern **slot; /* in scratch memory */
	size_t mask;
	u32 ignored; /* flags that twins may differ in */
};

int trawl_twins_init(struct trawl_twins *twins, struct trawl_builder *builder, size_t most,
		     u32 ignored);

/* The slot that holds a twin of @pattern, or else the empty one in which to put it. */
const struct trawl_pattern **trawl_twin_slot(const struct trawl_twins *twins,
					     const struct trawl_pattern *pattern);

#endif
