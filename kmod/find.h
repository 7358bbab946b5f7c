/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_FIND_H
#define TRAWL_FIND_H

#include <linux/textsearch.h>

#include "../lib/core/search/set.h"

/*
 * A provider's find(): returns the start of the match that ends first, and its
 * number in @pattern, or UINT_MAX.
 */
unsigned int trawl_find(const struct trawl_set *set, struct ts_config *conf, struct ts_state *state,
			u32 *pattern);

#endif
