/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_PLAN_EXPRESSIONS_H
#define TRAWL_PLAN_EXPRESSIONS_H

#include "compile.h"

/* As trawl_parse() into set->terms, and builds set->expressions of the patterns that need it. */
int trawl_parse_set(struct trawl_builder *builder, const struct trawl_request *request,
		    const struct trawl_pattern *patterns, size_t count, struct trawl_set *set);

#endif
