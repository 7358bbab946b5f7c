// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../pattern/parse.h"
#include "../search/entries.h"
#include "amend.h"

/* The base must have this many entries for each that has come or gone since. */
#define ENTRIES_PER_CHANGE 16

/* How many of the new patterns have their terms in the base. They come first. */
static u32 count_inherited(const struct trawl_change *change)
{
	const struct trawl_set *old = change->old;
	u32 end = old->base ? old->inherited : old->patterns;

	while (end && change->new_number[end - 1] == TRAWL_NO_PATTERN)
		end--;
	return end ? change->new_number[end - 1] + 1 : 0;
}

static const struct trawl_set *base_of(const struct trawl_set *set)
{
	return set->base ? set->base : set;
}

bool trawl_can_amend(const struct trawl_change *change, const struct trawl_pattern *patterns,
		     size_t count)
{
	const struct trawl_set *base = base_of(change->old);
	size_t inherited = count_inherited(change);

	if (!base->entries || base->entries->has_others || !inherited ||
	    (base->patterns - inherited) + (count - inherited) >
		    base->patterns / ENTRIES_PER_CHANGE)
		return false;
	while (inherited < count)
		if (!(patterns[inherited++].flags & TRAWL_DOMAIN))
			return false;
	return true;
}

/* Every term of a domain is stored as bytes. */
static u32 pool_bytes(const struct trawl_terms *terms)
{
	u32 bytes = 0;

	for (u32 id = 0; id < terms->count; id++)
		bytes = max_t(u32, bytes, terms->term[id].at + terms->term[id].len);
	return bytes;
}

static int join_terms(struct trawl_builder *builder, const struct trawl_change *change,
		      const struct trawl_terms *later, u32 count, struct trawl_set *set)
{
	const struct trawl_terms *first = &set->base->terms, *old = &change->old->terms;
	u32 first_bytes = pool_bytes(first), later_bytes = pool_bytes(later);
	struct trawl_terms *all = &set->terms;

	if (first->count + later->count > builder->limits.terms)
		return trawl_fail_limit(builder, -E2BIG, "the set has too many patterns",
					builder->limits.terms);
	*all = first->count ? *first : *later;
	all->count = first->count + later->count;
	all->longest = max_t(u32, first->longest, later->longest);
	all->shortest = later->count ? min_t(u32, all->shortest, later->shortest) : all->shortest;
	all->long_look |= later->long_look;
	all->classes = first->classes;
	all->term = trawl_alloc(builder, all->count, sizeof(*all->term));
	all->pool = trawl_alloc(builder, (size_t)first_bytes + later_bytes, 1);
	if (builder->err)
		return builder->err;
	memcpy(all->pool, first->pool, first_bytes);
	memcpy(all->pool + first_bytes, later->pool, later_bytes);

	for (u32 id = 0; id < first->count; id++) {
		u32 pattern = old->term[id].pattern;

		/* The number after the last is that of no entry. */
		all->term[id] = old->term[id];
		all->term[id].pattern = pattern < change->old->patterns ?
						min_t(u32, change->new_number[pattern], count) :
						count;
	}
	for (u32 id = 0; id < later->count; id++) {
		all->term[first->count + id] = later->term[id];
		all->term[first->count + id].at += first_bytes;
		all->term[first->count + id].pattern += set->inherited;
	}
	return trawl_spend(builder, all->count);
}

static int amend(struct trawl_builder *builder, const struct trawl_request *request,
		 const struct trawl_change *change, const struct trawl_pattern *patterns,
		 size_t count, struct trawl_set *set)
{
	struct trawl_terms later;

	set->base = base_of(change->old);
	set->inherited = count_inherited(change);
	set->parts = set->base->parts;
	if (trawl_parse(builder, patterns + set->inherited, count - set->inherited, &later)) {
		if (builder->failure.pattern != TRAWL_NOWHERE)
			builder->failure.pattern += set->inherited;
		return builder->err;
	}
	if (join_terms(builder, change, &later, count, set))
		return builder->err;
	trawl_release(builder, later.term);
	trawl_release(builder, later.pool);
	return trawl_set_finish(builder, request, patterns, count, set);
}

int trawl_set_amend(const struct trawl_request *request, const struct trawl_change *change,
		    const struct trawl_pattern *patterns, size_t count, struct trawl_set **set,
		    struct trawl_failure *failure)
{
	struct trawl_builder builder = { .limits = request->limits };

	*set = trawl_alloc(&builder, 1, sizeof(**set));
	if (*set && !amend(&builder, request, change, patterns, count, *set))
		return 0;
	*set = NULL;
	trawl_roll_back(&builder, 0);
	*failure = builder.failure;
	return builder.err;
}
