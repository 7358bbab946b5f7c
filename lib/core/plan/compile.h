/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The way into the core: from patterns to a set that can be searched with. */
#ifndef TRAWL_COMPILE_H
#define TRAWL_COMPILE_H

#include "../search/set.h"

struct trawl_request {
	struct trawl_limits limits;
	const struct trawl_isa_ops *isa;
	enum trawl_engine engine;
	struct trawl_guest guest;
	const struct trawl_editor *editor; /* NULL to refuse edits */
	/* A bit for each kind of filter that the planner may put in front. */
	u32 filters;
	/* For tests: use a filter wherever one can be built, whatever it costs. */
	bool force_filter;
	/* These concern only expressions, and are as TRAWL_NO_START, TRAWL_MID_LINE and TRAWL_MIRRORED. */
	bool no_starts, mid_line, mirrored;
};

#define TRAWL_ALL_FILTERS (BIT(TRAWL_FILTER_KINDS) - 1)

/* May sleep. On failure returns -errno and fills in @failure. */
int trawl_set_compile(const struct trawl_request *request, const struct trawl_pattern *patterns,
		      size_t count, struct trawl_set **set, struct trawl_failure *failure);

/* The second half of that, for a caller that has parsed set->terms itself. Returns 0 or -errno. */
int trawl_set_finish(struct trawl_builder *builder, const struct trawl_request *request,
		     const struct trawl_pattern *patterns, size_t count, struct trawl_set *set);

void trawl_set_free(struct trawl_set *set);

#endif
