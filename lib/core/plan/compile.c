// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "entries.h"
#include "expressions.h"
#include "plan.h"

static size_t scratch_bytes(const struct trawl_set *set)
{
	return set->expressions ? set->expressions->scratch_bytes : 0;
}

int trawl_set_finish(struct trawl_builder *builder, const struct trawl_request *request,
		     const struct trawl_pattern *patterns, size_t count, struct trawl_set *set)
{
	set->isa = request->isa;
	set->engine = request->engine;
	set->guest = request->guest;
	set->editor = request->editor;
	set->patterns = count;
	if (!set->machine && trawl_plan(builder, request, set))
		return builder->err;
	if (trawl_build_entries(builder, request, patterns, count, set))
		return builder->err;
	set->scratch_bytes = scratch_bytes(set);
	if (set->entries && set->entries->loose)
		set->scratch_bytes = max_t(size_t, set->scratch_bytes,
					   scratch_bytes(set->entries->loose));
	set->allocations = trawl_finish(builder);
	set->bytes = builder->bytes;
	return 0;
}

int trawl_set_compile(const struct trawl_request *request, const struct trawl_pattern *patterns,
		      size_t count, struct trawl_set **set, struct trawl_failure *failure)
{
	struct trawl_builder builder = { .limits = request->limits };
	struct trawl_set *built = trawl_alloc(&builder, 1, sizeof(*built));

	*set = NULL;
	if (!built || trawl_parse_set(&builder, request, patterns, count, built) ||
	    trawl_set_finish(&builder, request, patterns, count, built)) {
		trawl_roll_back(&builder, 0);
		*failure = builder.failure;
		return builder.err;
	}
	*set = built;
	return 0;
}

void trawl_set_free(struct trawl_set *set)
{
	if (set)
		trawl_free_allocations(set->allocations);
}
