/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The state of one sweep, and what it does to a single expression. */
#ifndef TRAWL_REGEX_WAKE_H
#define TRAWL_REGEX_WAKE_H

#include "run.h"
#include "sweep.h"

#define TRAWL_PIECE_HITS 64

/* A match that waits in the heap, which has at most one of each expression. */
struct trawl_waiting {
	u64 end, start;
	u32 index;
};

/* The head of a search's scratch. */
struct trawl_sweep {
	const struct trawl_regexes *regexes;
	struct trawl_view view;
	trawl_match_fn fn;
	void *context;
	struct trawl_search *plain;
	struct trawl_waiting *heap;
	u32 *list; /* the expressions that ran out of text */
	u64 *touched; /* a bit for each expression whose progress has been set up */
	u32 queued, listed;
	u64 begin; /* the first place of all */
	u64 wanted; /* earlier ends are not reported */

	struct trawl_search pieces; /* all that end by its lo are known */
	size_t hits_from, span, stretch;
	u32 next_hit;
	u64 cycles; /* for 16 bytes: what running every automaton cost in the last stretch */
	size_t stretched; /* the length of a stretch that has yet to be reckoned, or 0 */
	u64 debt; /* what pieces have cost beyond running every automaton */
	u64 hits[TRAWL_PIECE_HITS];
	u64 words[TRAWL_KERNEL_STATE_WORDS];
};

static __always_inline void *trawl_in_scratch(struct trawl_sweep *s, size_t offset)
{
	return (u8 *)s + offset;
}

static __always_inline struct trawl_progress *trawl_progress_of(struct trawl_sweep *s, u32 index)
{
	const struct trawl_expression *expression = &s->regexes->expression[index];
	struct trawl_progress *progress = trawl_in_scratch(s, expression->progress_at);

	if (s->touched[index / 64] >> index % 64 & 1)
		return progress;
	s->touched[index / 64] |= BIT_ULL(index % 64);
	*progress = (struct trawl_progress){ .cursor = s->begin, .since = s->begin };
	if (expression->trail_at)
		*(struct trawl_trail *)trawl_in_scratch(s, expression->trail_at) =
			(struct trawl_trail){ .cursor = s->begin };
	return progress;
}

static __always_inline bool trawl_comes_before(const struct trawl_waiting *a,
					       const struct trawl_waiting *b)
{
	if (a->end != b->end)
		return a->end < b->end;
	return a->start != b->start ? a->start < b->start : a->index < b->index;
}

static __always_inline void trawl_heap_push(struct trawl_sweep *s, struct trawl_waiting entry)
{
	u32 slot = s->queued++;

	for (; slot && trawl_comes_before(&entry, &s->heap[(slot - 1) / 2]); slot = (slot - 1) / 2)
		s->heap[slot] = s->heap[(slot - 1) / 2];
	s->heap[slot] = entry;
}

static __always_inline void trawl_heap_pop(struct trawl_sweep *s)
{
	const struct trawl_waiting *last = &s->heap[--s->queued];
	u32 slot = 0;

	for (u32 child = 1; child < s->queued; slot = child, child = 2 * slot + 1) {
		child += child + 1 < s->queued &&
			 trawl_comes_before(&s->heap[child + 1], &s->heap[child]);
		if (!trawl_comes_before(&s->heap[child], last))
			break;
		s->heap[slot] = s->heap[child];
	}
	if (s->queued)
		s->heap[slot] = *last;
}

/* Runs expression @index on from its cursor, and puts its next match, if it finds one, in the heap. */
void trawl_resume(struct trawl_sweep *s, u32 index, struct trawl_progress *progress);

/* Has it deal with any piece that ends from @first to @last of the bytes in hand. */
void trawl_wake(struct trawl_sweep *s, u32 index, size_t first, size_t last);

/* Has its trail, if it has one, read the bytes in hand. */
void trawl_keep_trail(struct trawl_sweep *s, u32 index);

#endif
