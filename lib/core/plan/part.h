/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Builds the filter and the automata of one part. */
#ifndef TRAWL_PART_H
#define TRAWL_PART_H

#include "cost.h"

/* Returns NULL on failure, with -EDOM if anchors do not suit the terms after all. @folded is trawl_fold_symbols()'s. */
struct trawl_part *trawl_part_build(struct trawl_builder *builder,
				    const struct trawl_pricing *pricing, const u32 *folded,
				    const struct trawl_group *group,
				    const struct trawl_method *method);

#endif
