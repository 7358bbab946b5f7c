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

/* A hit is one word that sorts in the order of reporting: end, term, distance. */
#define TRAWL_HIT_TERM_SHIFT 12
#define TRAWL_HIT_END_SHIFT 40

/* Short enough that a span stays in the cache from one part to the next. */
#define TRAWL_MAX_SPAN 32768

/* Counted from where its span began. */
static inline size_t trawl_hit_end(u64 hit)
{
	return hit >> TRAWL_HIT_END_SHIFT;
}

static inline u32 trawl_hit_term(u64 hit)
{
	return (hit & (BIT_ULL(TRAWL_HIT_END_SHIFT) - 1)) >> TRAWL_HIT_TERM_SHIFT;
}

/* The arguments of trawl_search_block(), for one of several blocks of an input. */
struct trawl_window {
	const u8 *text;
	size_t len, lo, hi;
	u64 base;
	bool is_first, is_last;
};

struct trawl_search {
	/* The caller fills these in. */
	const struct trawl_set *set;
	const struct trawl_isa_ops *isa;
	trawl_match_fn fn;
	void *context;
	u64 *state; /* as many words as the set's limits promised */
	u64 *hits;
	u32 hit_room; /* 1 is best for a caller that wants only the first match */
	/* set->scratch_bytes, aligned for a u64, and left alone from an input's start to its end. */
	void *scratch;

	u32 hit_count;
	const u8 *text;
	size_t len;
	u64 base; /* the offset of text[0] in the whole input */
	size_t lo, hi; /* ends in (lo, hi] are wanted; hi falls when hits is full */
	u64 floor; /* smaller hits were delivered with the span before */
	int verdict; /* what fn stopped the search with */
	bool in_order; /* hits need no buffer */
	u32 edited_len; /* of the last term with edits that matched, which is its place in the order */

	/* The running filter's account, in guessed cycles. */
	const struct trawl_part *part;
	u64 spent, slack;
	u64 rate; /* of what would take over from it */
};

/*
 * Reports the matches in text[0, len) that end in (lo, hi], with @base added to
 * their offsets. Returns 0, or what the callback stopped it with.
 */
int trawl_search_block(struct trawl_search *search, const u8 *text, size_t len, size_t lo,
		       size_t hi, u64 base);

/* The same for the set's terms alone. */
int trawl_search_terms(struct trawl_search *search, const u8 *text, size_t len, size_t lo,
		       size_t hi, u64 base);

/* For a caller that takes hits span by span, with no callback. It sets search->lo. */
static inline void trawl_gather_begin(struct trawl_search *search, const u8 *text, size_t len)
{
	search->text = text;
	search->len = len;
	search->floor = 0;
	search->hit_count = 0;
	search->in_order = false;
}

/*
 * Leaves in search->hits those of the next @span bytes, up to @hi. Raises
 * search->lo to where all have been given, and returns the next span's length.
 */
size_t trawl_gather_span(struct trawl_search *search, size_t hi, size_t span);

/* For engines. After all hits at one end, stop unless search->hi is beyond it. */
void trawl_report(struct trawl_search *search, size_t end, u32 id, u32 distance);

/* The same for exact matches of @ids, which end @offsets after @from. */
void trawl_report_exact(struct trawl_search *search, size_t from, const u8 *offsets, const u32 *ids,
			u32 count);

/* For filters: term @id may end at @end, which may be outside the text. */
void trawl_confirm(struct trawl_search *search, size_t end, u32 id);

/* The most that the running filter may have spent by the window at @next. */
static inline u64 trawl_filter_budget(const struct trawl_search *search, size_t next)
{
	return (next * search->rate >> TRAWL_RATE_BITS) + search->slack;
}

/* For filters, having done the windows before @next: are no more hits wanted, or is it too slow? */
static inline bool trawl_filter_should_stop(const struct trawl_filter *filter,
					    const struct trawl_search *search, size_t next)
{
	return next + filter->min_tail > search->hi ||
	       search->spent > trawl_filter_budget(search, next);
}

#endif
