// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "holub.h"

/* The paper's shl: word @w of a row moved one place on, with each term's start active. */
static __always_inline u64 shl(u64 word, u64 word_below, u64 keep)
{
	return (word << 1 | word_below >> 63) & keep;
}

/* The paper's shr, of a byte's line of the table. */
static __always_inline u64 shr(const u64 *line, size_t w, size_t words)
{
	return line[w] >> 1 | (w + 1 < words ? line[w + 1] << 63 : 0);
}

/* @before holds the old R of the level before, and is left with this level's. */
static __always_inline void step_level(const struct trawl_holub *holub, const u64 *line, u64 *r,
				       u64 *before, size_t words, bool is_first,
				       enum trawl_metric metric, bool sequences)
{
	u64 old_below = 0, before_below = 0, fresh_below = 0, swap_below = 0;

	for (size_t w = 0; w < words; w++) {
		u64 keep = holub->row.keep[w], old = r[w];
		u64 next = shl(old, old_below, keep) | line[w];

		if (sequences)
			next &= old | ~shr(line, w, words) | holub->row.last[w];
		if (!is_first) {
			u64 replaced = shl(before[w], before_below, keep), fresh = (r - words)[w];

			next &= replaced;
			if (metric != TRAWL_MISMATCHES)
				next &= before[w] & shl(fresh, fresh_below, keep);
			if (metric == TRAWL_EDITS_AND_SWAPS) {
				u64 *s = r + (holub->levels - 1) * words + w, swap = *s | line[w];

				next &= shl(swap, swap_below, keep) | ~keep;
				*s = (replaced | shr(line, w, words)) &
				     (sequences ? *s | ~line[w] : U64_MAX);
				swap_below = swap;
			}
			before_below = before[w];
			fresh_below = fresh;
		}
		old_below = old;
		before[w] = old;
		r[w] = next;
	}
}

static __always_inline const u8 *advance(const struct trawl_holub *holub, u64 *state,
					 const u8 *text, const u8 *end, size_t words,
					 enum trawl_metric metric, bool sequences)
{
	u64 *top = state + (holub->levels - 1) * words, one_word = 0, done = 0;
	u64 *before = words == 1 ? &one_word : state + holub->state_words - words;

	while (text < end && !done) {
		const u64 *line = holub->row.table + *text++ * words;

		step_level(holub, line, state, before, words, true, metric, sequences);
		for (u64 *r = state + words; r <= top; r += words)
			step_level(holub, line, r, before, words, false, metric, sequences);
		/* What is active with fewer errors is active with more. */
		for (size_t w = 0; w < words; w++)
			done |= ~top[w] & holub->row.last[w];
	}
	return text;
}

static __always_inline const u8 *with_metric(const struct trawl_holub *holub, u64 *state,
					     const u8 *text, const u8 *end, size_t words,
					     bool sequences)
{
	if (holub->metric == TRAWL_MISMATCHES)
		return advance(holub, state, text, end, words, TRAWL_MISMATCHES, sequences);
	if (holub->metric == TRAWL_EDITS)
		return advance(holub, state, text, end, words, TRAWL_EDITS, sequences);
	return advance(holub, state, text, end, words, TRAWL_EDITS_AND_SWAPS, sequences);
}

const u8 *trawl_holub_advance(const struct trawl_holub *holub, u64 *state, const u8 *text,
			      const u8 *end, bool sequences)
{
	if (holub->row.words > 1)
		return with_metric(holub, state, text, end, holub->row.words, sequences);
	return sequences ? with_metric(holub, state, text, end, 1, true) :
			   with_metric(holub, state, text, end, 1, false);
}

void trawl_holub_reset(const struct trawl_holub *holub, u64 *state)
{
	size_t words = holub->row.words;

	memset(state, 0xff, holub->state_words * sizeof(*state));
	/* Before any text, level j can have deleted j positions. */
	for (size_t i = words; holub->metric != TRAWL_MISMATCHES && i < holub->levels * words; i++)
		state[i] = shl(state[i - words], i % words ? state[i - words - 1] : 0,
			       holub->row.keep[i % words]);
}

void trawl_holub_matches(const struct trawl_holub *holub, const struct trawl_terms *terms,
			 const u64 *state, void (*found)(void *context, u32 id, u32 distance),
			 void *context)
{
	for (size_t w = 0; w < holub->row.words; w++) {
		u64 unseen = holub->row.last[w];

		for (size_t level = 0; level < holub->levels; level++) {
			u64 done = ~state[level * holub->row.words + w] & unseen;

			for (unseen &= ~done; done; done &= done - 1) {
				u32 id = holub->row.term_at[64 * w + __ffs64(done)];

				if (level <= terms->term[id].errors)
					found(context, id, level);
			}
		}
	}
}

struct place {
	struct trawl_search *search;
	size_t end;
};

static void report(void *context, u32 id, u32 distance)
{
	const struct place *place = context;

	trawl_report(place->search, place->end, id, distance);
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct trawl_holub *holub = (const struct trawl_holub *)automaton;
	struct place place = { search, from };
	u64 state[TRAWL_HOLUB_WORDS];

	trawl_holub_reset(holub, state);
	for (; place.end < to; to = min_t(size_t, to, search->hi)) {
		place.end = trawl_holub_advance(holub, state, search->text + place.end,
						search->text + to, false) -
			    search->text;
		trawl_holub_matches(holub, &search->set->terms, state, report, &place);
	}
}

struct trawl_holub *trawl_holub_build(struct trawl_builder *builder,
				      const struct trawl_group *group, enum trawl_metric metric)
{
	struct trawl_holub *holub = trawl_alloc(builder, 1, sizeof(*holub));
	/* Few words a row, so that even the largest k fits if the term is short. */
	struct trawl_bitrow *row = holub ? trawl_bitrow_build(builder, group, 1, 4) : NULL;
	struct trawl_group taken = *group;

	if (!row)
		return NULL;
	taken.count = row->automaton.terms;
	if (trawl_require_metric(builder, &taken, metric))
		return NULL;
	holub->row = *row;
	holub->metric = metric;
	for (u32 i = 0; i < taken.count; i++)
		holub->levels = max_t(u32, holub->levels, trawl_member(group, i)->errors + 1);
	holub->state_words = row->words * (metric == TRAWL_EDITS_AND_SWAPS ? 2 * holub->levels :
									     holub->levels + 1);
	if (holub->state_words > TRAWL_HOLUB_WORDS) {
		trawl_fail_limit(
			builder, -ENOSPC,
			"so long a pattern with so large a k needs too many words of state",
			TRAWL_HOLUB_WORDS);
		return NULL;
	}
	holub->row.automaton.run = run;
	holub->row.automaton.engine = TRAWL_ENGINE_GUEST;
	holub->row.automaton.unordered = true;
	return holub;
}

struct trawl_automaton *trawl_holub_guest(struct trawl_builder *builder,
					  const struct trawl_group *group, u64 details)
{
	return (struct trawl_automaton *)trawl_holub_build(builder, group,
							   trawl_holub_metric(details));
}
