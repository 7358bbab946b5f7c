/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * One search of one block. The parts of a set run over a span of the text one
 * after another and find matches in any order; a small sorted buffer of hits
 * puts them in order before the caller sees them. When it fills, the span is
 * cut short at the last hit kept, and the next span resumes there.
 */
#ifndef TRAWL_SEARCH_H
#define TRAWL_SEARCH_H

#include "set.h"

struct trawl_search {
	/* The caller fills these in. */
	const struct trawl_set *set;
	const struct trawl_isa_ops *isa;
	trawl_match_fn fn;
	void *context;
	u64 *state; /* as many words as the set's limits promised */
	u64 *hits;
	u32 hit_room; /* 1 is best for a caller that wants only the first match */

	u32 hit_count;
	const u8 *text;
	size_t len;
	u64 base; /* the offset of text[0] in the whole input */
	size_t lo, hi; /* ends in (lo, hi] are wanted; hi falls when hits is full */
	u64 floor; /* smaller hits were delivered with the span before */
	int verdict; /* what fn stopped the search with */
	bool in_order; /* hits need no buffer */

	/* The running filter's account, in guessed cycles. */
	const struct trawl_part *part;
	u64 spent, slack;
};

/*
 * Reports the matches in text[0, len) that end in (lo, hi], with @base added to
 * their offsets. Returns 0, or what the callback stopped it with.
 */
int trawl_search_block(struct trawl_search *search, const u8 *text, size_t len, size_t lo,
		       size_t hi, u64 base);

/* For engines. After all hits at one end, stop unless search->hi is beyond it. */
void trawl_report(struct trawl_search *search, size_t end, u32 id, u32 distance);

/* The same for exact matches of @ids, which end @offsets after @from. */
void trawl_report_exact(struct trawl_search *search, size_t from, const u8 *offsets, const u32 *ids,
			u32 count);

/* For filters: term @id may end at @end, which may be outside the text. */
void trawl_confirm(struct trawl_search *search, size_t end, u32 id);

/* For filters, having done the windows before @next: are no more hits wanted, or is it too slow? */
static inline bool trawl_filter_should_stop(const struct trawl_filter *filter,
					    const struct trawl_search *search, size_t next)
{
	return next + filter->min_tail > search->hi ||
	       search->spent > (u64)next * search->part->cycles + search->slack;
}

#endif
