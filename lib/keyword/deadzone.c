// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * B. Watson and R. Watson, "A New Family of String Pattern Matching
 * Algorithms", 1997. An attempt anywhere in the live zone kills the run of
 * windows around it that what it saw rules out, and leaves a live zone on
 * each side. Taking the least window each time is Boyer-Moore without the
 * bad-character shift.
 */
#include "order.h"

/* The zone put aside is never the much smaller of the two, so zones halve with depth. */
#define MAX_DEPTH 64

struct deadzone {
	struct trawl_matcher matcher;
	struct trawl_order order;
	u64 details;
};

/* Windows that start in [low, high). It is empty if low has passed high. */
struct zone {
	ptrdiff_t low, high;
};

static __always_inline ptrdiff_t choose(struct zone live, u32 len, enum trawl_detail policy,
					u64 *seed)
{
	if (policy == TRAWL_LEAST)
		return live.low;
	if (policy == TRAWL_GREATEST)
		return live.high - 1;
	if (policy == TRAWL_MIDDLE)
		return trawl_deadzone_middle(live.low, live.high - 1, len);
	return live.low + (ptrdiff_t)trawl_random_below(seed, live.high - live.low);
}

static __always_inline void scan(const struct deadzone *dz, struct trawl_search *search,
				 size_t from, size_t to, enum trawl_detail order,
				 enum trawl_detail policy)
{
	const struct trawl_keywords *keys = &dz->matcher.keys;
	struct zone live = { (ptrdiff_t)from, (ptrdiff_t)(to + 1 - keys->longest) };
	struct zone waiting[MAX_DEPTH] = {};
	u64 seed = from;
	u32 depth = 0;

	while (live.low < live.high || depth) {
		struct zone left, right;
		ptrdiff_t at;
		u32 agreed;
		bool swap;

		if (live.low >= live.high)
			live = waiting[--depth];
		at = choose(live, keys->longest, policy, &seed);
		agreed = trawl_attempt(keys, &dz->order, order, search->text + at);
		if (unlikely(agreed == keys->longest))
			trawl_found(keys, keys->word, search, at + agreed, to);

		left = (struct zone){ live.low, at + 1 - dz->order.left[agreed] };
		right = (struct zone){ at + dz->order.right[agreed], live.high };
		if (policy == TRAWL_LEAST || policy == TRAWL_GREATEST) {
			live = policy == TRAWL_LEAST ? right : left;
			continue;
		}
		swap = policy == TRAWL_ANYWHERE && at - live.low > live.high - at;
		live = swap ? right : left;
		waiting[depth] = swap ? left : right;
		depth += waiting[depth].low < waiting[depth].high;
	}
}

static __always_inline void with_policy(const struct deadzone *dz, struct trawl_search *search,
					size_t from, size_t to, enum trawl_detail order)
{
	if (trawl_has(dz->details, TRAWL_LEAST))
		scan(dz, search, from, to, order, TRAWL_LEAST);
	else if (trawl_has(dz->details, TRAWL_GREATEST))
		scan(dz, search, from, to, order, TRAWL_GREATEST);
	else if (trawl_has(dz->details, TRAWL_MIDDLE))
		scan(dz, search, from, to, order, TRAWL_MIDDLE);
	else
		scan(dz, search, from, to, order, TRAWL_ANYWHERE);
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct deadzone *dz = (const struct deadzone *)automaton;

	if (trawl_has(dz->details, TRAWL_FORWARD))
		with_policy(dz, search, from, to, TRAWL_FORWARD);
	else if (trawl_has(dz->details, TRAWL_REVERSE))
		with_policy(dz, search, from, to, TRAWL_REVERSE);
	else
		with_policy(dz, search, from, to, TRAWL_RAREST_FIRST);
}

struct trawl_automaton *trawl_deadzone_build(struct trawl_builder *builder,
					     const struct trawl_group *group, u64 details)
{
	struct deadzone *dz = trawl_single_matcher_new(builder, group, sizeof(*dz), run);

	if (!dz || trawl_order_init(builder, group, dz->matcher.keys.word, details, &dz->order))
		return NULL;
	dz->details = details;
	return &dz->matcher.automaton;
}
