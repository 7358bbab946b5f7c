// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "run.h"

/* What a byte costs an automaton of one word, without bulk steps. */
#define BYTE_CYCLES 5
/* A bulk step is quiet if nothing is live from this place in it on. */
#define QUIET_PLACE 16

static __always_inline u64 jumps_in_word(const struct trawl_regex_nfa *nfa, u64 sources,
					 u32 context)
{
	u64 next = 0;

	do {
		const struct trawl_jump *jump = &nfa->jump[nfa->jump_of[__ffs64(sources)]];

		for (u32 i = jump->first; i < jump->last; i++)
			next |= nfa->targets[i].bits &
				-(u64)(nfa->targets[i].contexts >> context & 1);
		sources &= ~jump->sources;
	} while (sources);
	return next;
}

static __always_inline size_t until_in(const struct trawl_view *view,
				       const struct trawl_progress *progress)
{
	return progress->until > view->base ?
		       min_t(u64, progress->until - view->base, view->len + 1) :
		       0;
}

/* With nothing live, bytes that no match begins with need no step. Not for automata with contexts. */
static __always_inline size_t skip_to_opening(const struct trawl_regex_nfa *nfa, const u8 *text,
					      size_t at, size_t end)
{
	u64 enter = nfa->by_context->enter;

	while (at < end && !(nfa->takes[nfa->column[text[at]]] & enter))
		at++;
	return at;
}

static __always_inline enum trawl_stop run_word(const struct trawl_regex_nfa *nfa,
						const struct trawl_view *view,
						struct trawl_progress *progress, size_t hi,
						bool has_contexts)
{
	const struct trawl_by_context *by_context = nfa->by_context;
	const struct trawl_word_masks masks = *nfa->masks;
	size_t at = progress->cursor - view->base, until = until_in(view, progress), emptied = 0;
	u32 context = has_contexts ? trawl_context_at(view, at) : 0;
	u64 state = progress->live_words ? progress->state[0] : 0;
	enum trawl_stop stop = TRAWL_IDLE;
	const u8 *text = view->text;

	if (!has_contexts && !state) {
		at = skip_to_opening(nfa, text, at, min_t(size_t, until, hi));
		emptied = at;
	}
	while (at < until || state & masks.late) {
		u64 next = (state & masks.shift) << 1 |
			   ((state & masks.loop) | by_context[context].enter);

		if (unlikely(at >= hi)) {
			stop = TRAWL_OUT_OF_TEXT;
			break;
		}
		if (state & masks.jump)
			next |= jumps_in_word(nfa, state & masks.jump, context);
		state = next & nfa->takes[nfa->column[text[at++]]];
		emptied = state ? emptied : at;
		if (has_contexts)
			context = likely(at + 1 < view->len) ?
					  trawl_context(trawl_sides[text[at - 1]],
							trawl_sides[text[at]]) :
					  trawl_context_at(view, at);
		if (unlikely(state & by_context[context].accept)) {
			stop = TRAWL_MATCHED;
			break;
		}
	}
	progress->state[0] = state;
	progress->live_words = 1;
	progress->cursor = view->base + at;
	if (emptied)
		progress->since = view->base + emptied;
	return stop;
}

/* Adds the targets of @jump to the first @words of @next, and returns how many it has then. */
static __always_inline u32 take_jump(const struct trawl_regex_nfa *nfa,
				     const struct trawl_jump *jump, u32 context, u64 *next,
				     u32 words)
{
	for (u32 i = jump->first; i < jump->last; i++) {
		const struct trawl_targets *targets = &nfa->targets[i];

		if (!(targets->contexts >> context & 1))
			continue;
		while (unlikely(words <= targets->word))
			next[words++] = 0;
		next[targets->word] |= targets->bits;
	}
	return words;
}

/* Fills @next with the positions that may take the next byte, and returns its words. */
static __always_inline u32 find_next(const struct trawl_regex_nfa *nfa, const u64 *state, u32 live,
				     u32 context, u64 *next)
{
	u64 carry = 0, jumping = 0;
	u32 words = live;

	for (u32 w = 0; w < live; w++) {
		u64 shifting = state[w] & nfa->masks[w].shift;

		next[w] = shifting << 1 | carry | (state[w] & nfa->masks[w].loop);
		carry = shifting >> 63;
		jumping |= state[w] & nfa->masks[w].jump;
	}
	if (carry)
		next[words++] = carry;
	words = take_jump(nfa, &nfa->enter, context, next, words);
	for (u32 w = 0; jumping && w < live; w++) {
		for (u64 sources = state[w] & nfa->masks[w].jump; sources;) {
			const struct trawl_jump *jump =
				&nfa->jump[nfa->jump_of[64 * w + __ffs64(sources)]];

			words = take_jump(nfa, jump, context, next, words);
			sources &= ~jump->sources;
		}
	}
	return words;
}

static bool accepts(const struct trawl_regex_nfa *nfa, const u64 *state, u32 live, u32 context)
{
	for (u32 i = nfa->accept.first; i < nfa->accept.last; i++) {
		const struct trawl_targets *ends = &nfa->targets[i];

		if (ends->word < live && state[ends->word] & ends->bits &&
		    ends->contexts >> context & 1)
			return true;
	}
	return nfa->empty >> context & 1;
}

static noinline enum trawl_stop run_words(const struct trawl_regex_nfa *nfa,
					  const struct trawl_view *view,
					  struct trawl_progress *progress)
{
	size_t at = progress->cursor - view->base, until = until_in(view, progress);
	u32 context = trawl_context_at(view, at), live = progress->live_words;
	u64 *state = progress->state, *next = view->spare, late = 0;
	enum trawl_stop stop = TRAWL_IDLE;

	for (u32 w = 0; w < live; w++)
		late |= state[w] & nfa->masks[w].late;
	while (at < until || late) {
		u64 ending = nfa->empty;
		const u64 *takes;
		u32 words;

		if (unlikely(at >= view->hi)) {
			stop = TRAWL_OUT_OF_TEXT;
			break;
		}
		words = find_next(nfa, state, live, context, next);
		takes = nfa->takes + (size_t)nfa->column[view->text[at++]] * nfa->words;
		late = 0;
		live = 0;
		for (u32 w = 0; w < words; w++) {
			u64 taken = next[w] & takes[w];

			state[w] = taken;
			live = taken ? w + 1 : live;
			late |= taken & nfa->masks[w].late;
			ending |= taken & nfa->masks[w].accept;
		}
		if (!live)
			progress->since = view->base + at;
		context = trawl_context_at(view, at);
		if (unlikely(ending) && accepts(nfa, state, live, context)) {
			stop = TRAWL_MATCHED;
			break;
		}
	}
	progress->live_words = live;
	progress->cursor = view->base + at;
	return stop;
}

static noinline enum trawl_stop run_bytes(const struct trawl_regex_nfa *nfa,
					  const struct trawl_view *view,
					  struct trawl_progress *progress, size_t hi)
{
	if (nfa->has_contexts)
		return run_word(nfa, view, progress, hi, true);
	return run_word(nfa, view, progress, hi, false);
}

/* Moves the cursor to the next match of the last bulk step, or else past it. Returns which. */
static __always_inline bool follow_bulk(struct trawl_progress *progress)
{
	u64 ends = progress->ahead.ends;
	u32 place = __ffs64(ends | BIT_ULL(TRAWL_BULK_BYTES));
	u64 dead = ~progress->ahead.live & (U64_MAX >> (63 - place));

	progress->ahead.ends &= ends - 1;
	progress->is_behind = ends;
	progress->cursor = progress->bulk_from + place;
	progress->since = dead ? progress->bulk_from + fls64(dead) - 1 : progress->since;
	return ends;
}

/* Passes over bytes that no match begins with, and stops short of @end. */
static __always_inline size_t find_opening(const struct trawl_bulk *bulk,
					   const struct trawl_view *view, size_t at, size_t end)
{
	u64 opening = 0;

	for (; at + 64 < end; at += 64) {
		view->isa->classify(&bulk->opening, 1, view->text + at, &opening);
		if (opening)
			return at + __ffs64(opening);
	}
	return at;
}

/* A short way goes byte by byte, and so do the first bytes of one whose length is unknown. */
static noinline enum trawl_stop run_in_bulk(const struct trawl_regex_nfa *nfa,
					    const struct trawl_view *view,
					    struct trawl_progress *progress)
{
	size_t until = until_in(view, progress), worth = nfa->bulk->cycles / BYTE_CYCLES;
	size_t last = min_t(size_t, view->hi + 1, view->len ? view->len - 1 : 0);
	size_t at = progress->cursor - view->base;
	enum trawl_stop stop;

	if (!at || until < at + worth) {
		stop = run_bytes(nfa, view, progress, min_t(size_t, view->hi, at + 2 * worth));
		if (stop != TRAWL_OUT_OF_TEXT)
			return stop;
		at = progress->cursor - view->base;
	}
	if (!progress->live_words)
		progress->state[0] = 0;
	progress->live_words = 1;
	while (at + TRAWL_BULK_BYTES < last &&
	       (at < until || progress->state[0] & nfa->masks->late)) {
		progress->bulk_steps++;
		progress->state[0] = trawl_bulk_run(nfa->bulk, view->isa, view->text + at,
						    progress->state[0], &progress->ahead);
		progress->bulk_from = view->base + at;
		if (follow_bulk(progress))
			return TRAWL_MATCHED;
		at += TRAWL_BULK_BYTES;
		/* Where no match has begun lately, it is likely that none will soon. */
		if (!(progress->ahead.live >> QUIET_PLACE)) {
			at = find_opening(nfa->bulk, view, at, min_t(size_t, until, last));
			progress->cursor = view->base + at;
			progress->since = progress->cursor;
		}
	}
	return run_bytes(nfa, view, progress, view->hi);
}

enum trawl_stop trawl_run_on(const struct trawl_regex_nfa *nfa, const struct trawl_view *view,
			     struct trawl_progress *progress)
{
	if (progress->is_behind && follow_bulk(progress))
		return TRAWL_MATCHED;
	if (!nfa->by_context)
		return run_words(nfa, view, progress);
	if (nfa->bulk && view->isa->classify)
		return run_in_bulk(nfa, view, progress);
	return run_bytes(nfa, view, progress, view->hi);
}
