// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Walks the blocks of a textsearch. Blocks run past the end of the caller's
 * window, but none starts there, so asking for a match's last byte tells
 * whether it is inside. Offsets may not go back past the current block, and
 * nothing may be asked after an answer of 0.
 */
#include "../lib/core/search/seam.h"
#include "find.h"
#include "simd.h"

static int keep_first(const struct trawl_match *match, void *context)
{
	*(struct trawl_match *)context = *match;
	return 1;
}

static bool is_inside(struct ts_config *conf, struct ts_state *state, unsigned int block_start,
		      unsigned int end)
{
	const u8 *unused;

	return end - 1 <= block_start || conf->get_next_block(end - 1, &unused, conf, state);
}

unsigned int trawl_find(const struct trawl_set *set, struct ts_config *conf, struct ts_state *state,
			u32 *pattern)
{
	u64 words[TRAWL_KERNEL_STATE_WORDS] __uninitialized, hit;
	u8 history[2 * TRAWL_KERNEL_HISTORY] __uninitialized;
	struct trawl_seam seam = { .offset = state->offset, .bytes = history };
	unsigned int block_start = 0, len;
	struct trawl_search search __uninitialized;
	struct trawl_match match;
	bool found = false;
	const u8 *block;

	search.set = set;
	search.fn = keep_first;
	search.context = &match;
	search.state = words;
	search.hits = &hit;
	search.hit_room = 1;

	while ((len = conf->get_next_block(seam.offset, &block, conf, state))) {
		bool certain;

		block_start = seam.offset;
		search.isa = trawl_simd_begin(set, len);
		certain = trawl_search_next(&search, &seam, block, len);
		/* A domain at the block's end matches unless the next block goes on with the name. */
		found = certain || (set->terms.has_domains && trawl_search_end(&search, &seam));
		trawl_simd_end(search.isa);

		if (found && !is_inside(conf, state, block_start, match.end))
			return UINT_MAX;
		if (certain)
			break;
	}
	if (!found)
		return UINT_MAX;

	state->offset = max_t(unsigned int, match.end, block_start);
	*pattern = match.pattern;
	return match.start;
}
