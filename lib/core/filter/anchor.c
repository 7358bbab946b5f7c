// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "anchor.h"

#define SAMPLED_TERMS 256
#define MAX_COUNTER_BITS 20
/* A key that another term has taken is worth this many bytes less. */
#define SHARING_PENALTY 4

/* The largest first. */
static const struct shape {
	u8 before, after;
} shapes[TRAWL_SHAPES] = {
	{ 8, 8 }, { 8, 2 }, { 2, 8 }, { 0, 8 }, { 5, 2 }, { 3, 2 }, { 8, 0 }, { 0, 4 }, { 1, 2 },
};

struct choice {
	u64 hash, short_hash;
	u32 at, shape;
	int worth;
};

struct construction {
	const struct trawl_terms *terms;
	u64 fold;
	u8 *taken; /* by hash */
	u32 taken_shift, shapes_used;
	u8 mark;
};

static bool fits(const struct shape *shape, const struct trawl_term *term, u32 at)
{
	return at >= shape->before && at + shape->after < term->len;
}

bool trawl_has_anchor(const struct trawl_terms *terms, const struct trawl_term *term, int mark)
{
	if (mark == TRAWL_NO_ANCHOR || term->kind == TRAWL_TERM_PICTURE || term->errors)
		return false;
	for (u32 at = 0; at < term->len; at++)
		for (u32 i = TRAWL_SHAPES; terms->pool[term->at + at] == mark && i--;)
			if (fits(&shapes[i], term, at))
				return true;
	return false;
}

int trawl_common_mark(const struct trawl_terms *terms)
{
	u32 step = 1 + terms->count / SAMPLED_TERMS, most = terms->count / step * 2 / 5;
	int best = TRAWL_NO_ANCHOR;

	for (const char *mark = "./@:=_-%\\"; *mark; mark++) {
		u32 holders = 0;

		for (u32 id = 0; id < terms->count; id += step)
			holders += trawl_has_anchor(terms, &terms->term[id], *mark);
		if (holders > most) {
			most = holders;
			best = (u8)*mark;
		}
	}
	return best;
}

static u64 before_mask(const struct construction *c, const struct shape *shape)
{
	return c->fold & ~trawl_first_bytes(8 - shape->before);
}

static u64 after_mask(const struct construction *c, const struct shape *shape)
{
	return c->fold & trawl_first_bytes(shape->after);
}

static u8 takers(const struct construction *c, u64 hash)
{
	return c->taken[hash >> c->taken_shift];
}

static void consider_mark(const struct construction *c, const struct trawl_term *term, u32 at,
			  struct choice *best)
{
	u64 before, after;

	trawl_load_around(c->terms->pool + term->at, term->len, at, &before, &after);
	for (u32 i = 0; i < TRAWL_SHAPES; i++) {
		/* Every shape in use slows every search, so a new one has to be clearly better. */
		int worth = shapes[i].before + shapes[i].after - (c->shapes_used & BIT(i) ? 0 : 3);
		u64 hash, short_hash;

		if (worth <= best->worth || !fits(&shapes[i], term, at))
			continue;
		short_hash = trawl_key_hash(before & before_mask(c, &shapes[i]),
					    after & after_mask(c, &shapes[i]));
		hash = short_hash;
		if (at > 8 && shapes[i].before == 8 && takers(c, hash))
			hash = trawl_longer_key(hash, c->terms->pool + term->at, at,
						BIT(fls64(min_t(u32, at - 8, 8)) - 1), c->fold);
		/* A short key that many terms have is likely to be common in the text. */
		worth -= takers(c, hash) * SHARING_PENALTY +
			 (hash != short_hash ? 2 * SHARING_PENALTY : 0);
		if (worth > best->worth)
			*best = (struct choice){ hash, short_hash, at, i, worth };
		/* A smaller key from the same bytes would be at least as common. */
		if (shapes[i].before == 8 || shapes[i].after < 8)
			return;
	}
}

static int add_terms(struct trawl_builder *builder, struct construction *c,
		     const struct trawl_group *group, struct trawl_index_keys *keys)
{
	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);
		struct choice best = { .worth = -512 * SHARING_PENALTY };
		u8 *taken;

		for (u32 at = 0; at < term->len; at++)
			if (c->terms->pool[term->at + at] == c->mark)
				consider_mark(c, term, at, &best);
		taken = &c->taken[best.hash >> c->taken_shift];
		*taken += *taken < 255;
		c->shapes_used |= BIT(best.shape);
		if (trawl_spend(builder, 8ULL * term->len) ||
		    (best.hash != best.short_hash &&
		     trawl_index_add(builder, keys, best.short_hash, 0, 0)) ||
		    trawl_index_add(builder, keys, best.hash, group->id[i], term->len - best.at))
			return builder->err;
	}
	return 0;
}

struct trawl_filter *trawl_anchors_build(struct trawl_builder *builder,
					 const struct trawl_group *group, u8 mark)
{
	u32 counter_bits = min_t(u32, fls64(group->count) + 4, MAX_COUNTER_BITS),
	    first = trawl_mark(builder);
	struct trawl_anchors *anchors = trawl_alloc(builder, 1, sizeof(*anchors));
	struct trawl_index_keys keys = {};
	struct construction c = {
		.terms = group->terms,
		.fold = U64_MAX,
		.taken = trawl_scratch(builder, BIT(counter_bits), 1),
		.taken_shift = 64 - counter_bits,
		.mark = mark,
	};

	for (u32 i = 0; i < group->count; i++)
		if (trawl_member(group, i)->kind == TRAWL_TERM_CASELESS)
			c.fold = ~trawl_repeat(TRAWL_CASE_BIT);
	if (!anchors || !c.taken || trawl_index_reserve(builder, &keys, group->count) ||
	    add_terms(builder, &c, group, &keys) ||
	    trawl_index_build(builder, group->terms, &keys, &anchors->index, &anchors->filter))
		return NULL;

	anchors->filter.kind = TRAWL_FILTER_ANCHORS;
	anchors->filter.window = 1;
	anchors->fold = c.fold;
	anchors->has_longer_keys = keys.count > group->count;
	anchors->mark = trawl_repeat(mark);
	for (u32 i = 0; i < TRAWL_SHAPES; i++) {
		if (!(c.shapes_used & BIT(i)))
			continue;
		anchors->shape[anchors->shapes].before = before_mask(&c, &shapes[i]);
		anchors->shape[anchors->shapes].after = after_mask(&c, &shapes[i]);
		anchors->shapes++;
	}
	trawl_release_scratch(builder, first);
	return &anchors->filter;
}
