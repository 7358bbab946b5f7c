// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Walks the blocks of a textsearch. Blocks run past the end of the caller's
 * window, but none starts there, so asking for a match's last byte tells
 * whether it is inside. Offsets may not go back past the current block, and
 * nothing may be asked after an answer of 0.
 */
#include "../lib/core/search/glance.h"
#include "../lib/core/search/seam.h"
#include "find.h"
#include "scratch.h"
#include "simd.h"

#define COPIED_AT_ONCE 16

/* Where a search starts, and the bytes before that which it has passed over. */
struct start {
	unsigned int offset, kept;
	u8 before[TRAWL_GLANCE_BYTES]; /* the kept ones are last */
};

static int keep_first(const struct trawl_match *match, void *context)
{
	*(struct trawl_match *)context = *match;
	return 1;
}

static bool is_inside(struct ts_config *conf, struct ts_state *state, unsigned int block_start,
		      unsigned int end)
{
	const u8 *unused;

	return end <= block_start + 1 || conf->get_next_block(end - 1, &unused, conf, state);
}

/* Asks for the bytes from @from up to @to, and returns the first that is outside, or @to. */
static unsigned int first_outside(struct ts_config *conf, struct ts_state *state, unsigned int from,
				  unsigned int to)
{
	const u8 *unused;

	while (from < to && conf->get_next_block(from, &unused, conf, state))
		from++;
	return from;
}

/* Returns whether the match that the search's callback was given is inside the window. */
static __always_inline bool walk(struct trawl_search *search, struct ts_config *conf,
				 struct ts_state *state, const struct start *start,
				 const struct trawl_match *match, unsigned int *block_start)
{
	u8 history[2 * TRAWL_KERNEL_HISTORY] __uninitialized;
	struct trawl_seam seam = { .offset = start->offset, .bytes = history, .kept = start->kept };
	bool looks_ahead = search->set->terms.has_domains || search->set->expressions;
	unsigned int inside = start->offset, len;
	const u8 *block;

	if (unlikely(start->kept))
		memcpy(history, start->before + sizeof(start->before) - start->kept, start->kept);
	while (inside == seam.offset && (len = conf->get_next_block(inside, &block, conf, state))) {
		bool found;

		*block_start = inside;
		search->isa = trawl_simd_begin(search->set, len);
		found = trawl_search_next(search, &seam, block, len);
		trawl_simd_end(search->isa);
		if (found)
			return is_inside(conf, state, *block_start, match->end);

		/* A match may wait to see what follows it, and by then it is too late to ask. */
		inside += len;
		if (looks_ahead)
			inside = first_outside(conf, state,
					       max_t(u64, trawl_seam_settled(search, &seam),
						     *block_start + 1),
					       inside);
	}
	search->isa = &trawl_isa_scalar;
	return looks_ahead && trawl_search_end(search, &seam) && match->end <= inside;
}

static noinline unsigned int find_from(const struct trawl_set *set, struct ts_config *conf,
				       struct ts_state *state, const struct start *start,
				       u32 *pattern)
{
	u64 words[TRAWL_KERNEL_STATE_WORDS] __uninitialized, hit;
	struct trawl_search search __uninitialized;
	struct trawl_scratch_area *area;
	unsigned int block_start = 0;
	struct trawl_match match;
	bool found;

	search.set = set;
	search.fn = keep_first;
	search.context = &match;
	search.state = words;
	search.hits = &hit;
	search.hit_room = 1;

	area = trawl_scratch_begin(&search);
	found = walk(&search, conf, state, start, &match, &block_start);
	trawl_scratch_end(area);
	if (!found)
		return UINT_MAX;

	/* An empty match must not be found again and again. */
	state->offset = max_t(unsigned int, match.end + (match.start == match.end), block_start);
	*pattern = match.pattern;
	return match.start;
}

/* Moves @start past a small first block that holds no match. Returns whether that was the only one. */
static __always_inline bool glance_settles(const struct trawl_set *set, struct ts_config *conf,
					   struct ts_state *state, struct start *start)
{
	unsigned int len,
		kept = DIV_ROUND_UP(set->terms.longest - 1, COPIED_AT_ONCE) * COPIED_AT_ONCE;
	const u8 *block;

	len = conf->get_next_block(start->offset, &block, conf, state);
	if (!len)
		return true;
	if (len < kept || !trawl_misses_at_a_glance(set, block, len))
		return false;

	/* Asking for the next block may unmap this one. */
	for (size_t back = kept; back; back -= COPIED_AT_ONCE)
		__builtin_memcpy(start->before + sizeof(start->before) - back, block + len - back,
				 COPIED_AT_ONCE);
	start->kept = kept;
	start->offset += len;
	return !conf->get_next_block(start->offset, &block, conf, state);
}

unsigned int trawl_find(const struct trawl_set *set, struct ts_config *conf, struct ts_state *state,
			u32 *pattern)
{
	struct start start __uninitialized;

	start.offset = state->offset;
	start.kept = 0;
	if (set->glance && !set->expressions && glance_settles(set, conf, state, &start))
		return UINT_MAX;
	return find_from(set, conf, state, &start, pattern);
}
