// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "wake.h"

/* Without a trail, a match whose length varies gets a start that may be too early. */
static __always_inline u64 find_start(struct trawl_sweep *s,
				      const struct trawl_expression *expression,
				      const struct trawl_progress *progress)
{
	if (expression->length != TRAWL_UNBOUNDED)
		return progress->cursor - expression->length;
	if (!expression->trail_at)
		return progress->since;
	return trawl_catch_up(&expression->nfa, &s->view, progress,
			      trawl_in_scratch(s, expression->trail_at),
			      trawl_in_scratch(s, s->regexes->spare_trail_at));
}

static bool is_on_bridge(const struct trawl_regex_nfa *nfa, const struct trawl_progress *progress)
{
	for (u32 w = 0; nfa->has_bridges && w < progress->live_words; w++)
		if (progress->state[w] & nfa->masks[w].bridge)
			return true;
	return false;
}

void trawl_resume(struct trawl_sweep *s, u32 index, struct trawl_progress *progress)
{
	const struct trawl_expression *expression = &s->regexes->expression[index];
	enum trawl_stop stop = trawl_run_on(&expression->nfa, &s->view, progress);

	progress->is_queued = stop == TRAWL_MATCHED;
	if (stop == TRAWL_MATCHED) {
		trawl_heap_push(s, (struct trawl_waiting){ progress->cursor,
							   find_start(s, expression, progress),
							   index });
	} else if (stop == TRAWL_OUT_OF_TEXT && !progress->is_listed) {
		progress->is_listed = true;
		s->list[s->listed++] = index;
	} else if (stop == TRAWL_IDLE && expression->trail_at &&
		   is_on_bridge(&expression->nfa, progress)) {
		/* The trail could not follow over the bytes that will be slept through. */
		find_start(s, expression, progress);
	}
}

/*
 * The earliest start, but not before @floor, of a match whose piece ends at
 * @end. It never falls as @end rises, so what is skipped is never missed later.
 */
static __always_inline size_t step_back(const struct trawl_lead *lead, const u8 *text, size_t floor,
					size_t end)
{
	size_t at = end - min_t(size_t, end - floor, lead->longest_piece);
	u32 others = lead->others;

	if (lead->takes_any && !lead->loops)
		return at - min_t(size_t, at - floor, others);
	for (; at > floor && trawl_class_has(&lead->bytes, text[at - 1]); at--)
		if (!trawl_class_has(&lead->looping, text[at - 1]) && !others--)
			break;
	return at;
}

static void leap(struct trawl_sweep *s, const struct trawl_expression *expression,
		 struct trawl_progress *progress, u64 cursor)
{
	const struct trawl_regex_nfa *nfa = &expression->nfa;

	progress->cursor = cursor;
	if (!is_on_bridge(nfa, progress)) {
		progress->since = cursor;
		progress->live_words = 0;
		return;
	}
	for (u32 w = 0; w < progress->live_words; w++)
		progress->state[w] &= nfa->masks[w].bridge;
	if (expression->trail_at)
		trawl_trail_leap(nfa, trawl_in_scratch(s, expression->trail_at), cursor);
}

void trawl_wake(struct trawl_sweep *s, u32 index, size_t first, size_t last)
{
	struct trawl_progress *progress = trawl_progress_of(s, index);
	u64 base = s->view.base;

	if (progress->cursor >= base + last)
		return;
	progress->until = base + last;
	if (progress->is_queued)
		return;
	if (progress->cursor < base + first) {
		size_t floor = progress->cursor > base ? progress->cursor - base : 0;
		u64 from = base + step_back(&s->regexes->expression[index].lead, s->view.text,
					    floor, first);

		if (from > progress->cursor)
			leap(s, &s->regexes->expression[index], progress, from);
	}
	trawl_resume(s, index, progress);
}

void trawl_keep_trail(struct trawl_sweep *s, u32 index)
{
	const struct trawl_expression *expression = &s->regexes->expression[index];

	if (expression->trail_at)
		find_start(s, expression, trawl_progress_of(s, index));
}
