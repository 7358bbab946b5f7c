// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "glance.h"

#define MOST_TERMS 8
/* More would fill the table. */
#define MOST_GRAMS 64

int trawl_glance_build(struct trawl_builder *builder, struct trawl_set *set)
{
	const struct trawl_terms *terms = &set->terms;
	u32 gram = terms->shortest < 6 ? 3 : 4, mask = U32_MAX << 8 * (4 - gram);
	struct trawl_glance *glance;

	if (!terms->count || terms->count > MOST_TERMS || terms->shortest < 4 || terms->has_domains)
		return 0;
	for (u32 id = 0; id < terms->count; id++) {
		if (terms->term[id].errors || terms->term[id].kind == TRAWL_TERM_PICTURE)
			return 0;
		if (terms->term[id].kind == TRAWL_TERM_CASELESS)
			mask &= ~trawl_repeat(TRAWL_CASE_BIT);
	}

	glance = trawl_alloc(builder, 1, sizeof(*glance));
	if (!glance)
		return builder->err;
	glance->mask = mask;
	glance->stride = min_t(u32, terms->shortest - gram + 1, MOST_GRAMS / terms->count);
	glance->window = glance->stride + gram - 1;
	for (u32 id = 0; id < terms->count; id++) {
		u8 window[1 + MOST_GRAMS + 3] = {};

		/* A gram of three is read with the byte before it. */
		memcpy(window + 1, terms->pool + terms->term[id].at, glance->window);
		for (u32 end = gram; end <= glance->window; end++)
			glance->seen[trawl_glance_cell(glance, window + 1 + end)] = 1;
	}
	set->glance = glance;
	return 0;
}
