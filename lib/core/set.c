// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "parse.h"
#include "plan.h"

static int build(struct trawl_builder *builder, const struct trawl_request *request,
		 const struct trawl_pattern *patterns, size_t count, struct trawl_set *set)
{
	int err = trawl_parse(builder, patterns, count, &set->terms);

	if (err)
		return err;
	set->isa = request->isa;
	set->engine = request->engine;
	set->guest = request->guest;
	set->editor = request->editor;
	set->patterns = count;
	return trawl_plan(builder, request, set);
}

int trawl_set_compile(const struct trawl_request *request, const struct trawl_pattern *patterns,
		      size_t count, struct trawl_set **set, struct trawl_failure *failure)
{
	struct trawl_builder builder = { .limits = request->limits };
	struct trawl_set *built = trawl_alloc(&builder, 1, sizeof(*built));

	*set = NULL;
	if (!built || build(&builder, request, patterns, count, built)) {
		trawl_roll_back(&builder, 0);
		*failure = builder.failure;
		return builder.err;
	}

	built->allocations = trawl_finish(&builder);
	built->bytes = builder.bytes;
	*set = built;
	return 0;
}

void trawl_set_free(struct trawl_set *set)
{
	if (set)
		trawl_free_allocations(set->allocations);
}
