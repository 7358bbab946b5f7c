/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_PARSE_H
#define TRAWL_PARSE_H

#include "terms.h"

/* Turns patterns into @terms. A failure names the pattern and the offset in it. */
int trawl_parse(struct trawl_builder *builder, const struct trawl_pattern *patterns, size_t count,
		struct trawl_terms *terms);

#endif
