// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Threads move oldest first, and a position takes only the first to reach it: the longest match. */
#include "run.h"

struct step {
	u64 *vacant; /* positions that take this byte, and have no thread yet */
	u64 *start;
	u16 *position;
	u32 count, context;
};

static u16 *positions_of(const struct trawl_regex_nfa *nfa, struct trawl_trail *trail)
{
	return (u16 *)(trail->start + nfa->positions);
}

static __always_inline void occupy(struct step *s, u32 word, u64 bits, u64 start)
{
	bits &= s->vacant[word];
	s->vacant[word] ^= bits;
	for (; bits; bits &= bits - 1) {
		s->start[s->count] = start;
		s->position[s->count++] = 64 * word + __ffs64(bits);
	}
}

static __always_inline void take_jump(struct step *s, const struct trawl_regex_nfa *nfa,
				      const struct trawl_jump *jump, u64 start)
{
	for (u32 i = jump->first; i < jump->last; i++)
		if (nfa->targets[i].contexts >> s->context & 1)
			occupy(s, nfa->targets[i].word, nfa->targets[i].bits, start);
}

static __always_inline void take_byte(const struct trawl_regex_nfa *nfa,
				      const struct trawl_view *view, size_t at,
				      struct trawl_trail *from, struct trawl_trail *to)
{
	const u64 *takes = nfa->takes + (size_t)nfa->column[view->text[at]] * nfa->words;
	struct step s = { view->spare, to->start, positions_of(nfa, to), 0,
			  trawl_context_at(view, at) };
	const u16 *positions = positions_of(nfa, from);

	s.vacant[0] = takes[0];
	for (u32 w = 1; w < nfa->words; w++)
		s.vacant[w] = takes[w];
	for (u32 i = 0; i < from->count; i++) {
		u32 position = positions[i], word = position / 64;
		const struct trawl_word_masks *masks = &nfa->masks[word];
		u64 bit = BIT_ULL(position % 64), start = from->start[i];

		occupy(&s, word, (bit & masks->shift) << 1 | (bit & masks->loop), start);
		if (unlikely((bit & masks->shift) >> 63))
			occupy(&s, word + 1, 1, start);
		if (bit & masks->jump)
			take_jump(&s, nfa, &nfa->jump[nfa->jump_of[position]], start);
	}
	take_jump(&s, nfa, &nfa->enter, view->base + at);
	to->count = s.count;
}

/* A thread that has just started makes them differ, so equal ones stay so over the same column. */
static __always_inline bool are_equal(const struct trawl_regex_nfa *nfa, struct trawl_trail *a,
				      struct trawl_trail *b)
{
	if (a->count != b->count)
		return false;
	for (u32 i = 0; i < a->count; i++)
		if (a->start[i] != b->start[i] ||
		    positions_of(nfa, a)[i] != positions_of(nfa, b)[i])
			return false;
	return true;
}

static bool can_end(const struct trawl_regex_nfa *nfa, u32 position, u32 context)
{
	if (!(nfa->masks[position / 64].accept >> position % 64 & 1))
		return false;
	for (u32 i = nfa->accept.first; i < nfa->accept.last; i++) {
		const struct trawl_targets *ends = &nfa->targets[i];

		if (ends->word == position / 64 && ends->bits >> position % 64 & 1)
			return ends->contexts >> context & 1;
	}
	return false;
}

u64 trawl_catch_up(const struct trawl_regex_nfa *nfa, const struct trawl_view *view,
		   const struct trawl_progress *progress, struct trawl_trail *trail,
		   struct trawl_trail *spare)
{
	size_t end = progress->cursor - view->base;
	u32 context = trawl_context_at(view, end);
	struct trawl_trail *now = trail;
	u64 from = progress->since;
	u64 harmless = 0; /* the columns that leave the threads as they are, as in a loop */

	/* Threads from before the bytes in hand belong to an automaton that went idle long ago. */
	if (from < view->base && trail->cursor < view->base)
		from = view->base + 1;
	if (trail->cursor < from) {
		trail->cursor = from;
		trail->count = 0;
	}
	for (size_t at = trail->cursor - view->base; at < end; at++) {
		struct trawl_trail *next = now == trail ? spare : trail;
		u32 column = nfa->column[view->text[at]];
		u64 bit = column < 64 && !nfa->has_contexts ? BIT_ULL(column) : 0;

		if (harmless & bit)
			continue;
		take_byte(nfa, view, at, now, next);
		harmless = are_equal(nfa, now, next) ? harmless | bit : 0;
		now = next;
	}
	trail->cursor = progress->cursor;
	trail->count = now->count;
	for (u32 i = 0; now != trail && i < now->count; i++) {
		trail->start[i] = now->start[i];
		positions_of(nfa, trail)[i] = positions_of(nfa, now)[i];
	}

	for (u32 i = 0; i < trail->count; i++)
		if (can_end(nfa, positions_of(nfa, trail)[i], context))
			return trail->start[i];
	return progress->cursor;
}

void trawl_trail_leap(const struct trawl_regex_nfa *nfa, struct trawl_trail *trail, u64 cursor)
{
	u16 *positions = positions_of(nfa, trail);
	u32 kept = 0;

	for (u32 i = 0; i < trail->count; i++) {
		if (nfa->masks[positions[i] / 64].bridge >> positions[i] % 64 & 1) {
			trail->start[kept] = trail->start[i];
			positions[kept++] = positions[i];
		}
	}
	trail->count = kept;
	trail->cursor = cursor;
}
