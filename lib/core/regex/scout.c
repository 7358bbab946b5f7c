// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The subset construction, breadth first, so that the states that are kept are the shallowest. */
#include "scout.h"

/* Of a state, each of which holds some positions. Those that need more become TRAWL_MAYBE. */
#define MOST_WORDS 3
#define SLOTS (2 * TRAWL_SCOUT_STATES)

/* The words of the automaton's state from @first on. */
struct subset {
	u64 bits[MOST_WORDS];
	u64 first;
};

struct trawl_scout_draft {
	const struct trawl_regex_nfa *nfa;
	u32 count, most;
	u8 slot[SLOTS];
	struct subset subset[TRAWL_SCOUT_STATES];
	u8 *next;
	size_t next_room;
};

struct trawl_scout_draft *trawl_scout_draft(struct trawl_builder *builder)
{
	return trawl_scratch(builder, 1, sizeof(struct trawl_scout_draft));
}

void trawl_scout_begin(struct trawl_scout_draft *draft, const struct trawl_regex_nfa *nfa,
		       u32 states)
{
	draft->nfa = nfa;
	draft->count = TRAWL_MAYBE + 1;
	draft->most = states;
	memset(draft->slot, 0, sizeof(draft->slot));
}

static bool are_equal(const struct subset *a, const struct subset *b)
{
	return !((a->bits[0] ^ b->bits[0]) | (a->bits[1] ^ b->bits[1]) | (a->bits[2] ^ b->bits[2]) |
		 (a->first ^ b->first));
}

static u8 state_for(struct trawl_scout_draft *draft, struct subset subset)
{
	const struct trawl_word_masks *masks = draft->nfa->masks;
	u64 hash;

	if (!(subset.bits[0] | subset.bits[1] | subset.bits[2]))
		return TRAWL_NO_MATCH;
	while (!subset.bits[0])
		subset = (struct subset){ { subset.bits[1], subset.bits[2] }, subset.first + 1 };
	hash = (subset.bits[0] + 3 * subset.bits[1] + 5 * subset.bits[2] + subset.first) *
		       0x9e3779b97f4a7c15ULL >>
	       55;
	for (; draft->slot[hash]; hash = (hash + 1) % SLOTS)
		if (are_equal(&draft->subset[draft->slot[hash]], &subset))
			return draft->slot[hash];

	for (u32 w = 0; w < MOST_WORDS; w++)
		if (subset.bits[w] && subset.bits[w] & (masks[subset.first + w].accept |
							masks[subset.first + w].bridge))
			return TRAWL_MAYBE;
	if (draft->count >= draft->most)
		return TRAWL_MAYBE;
	draft->subset[draft->count] = subset;
	draft->slot[hash] = draft->count;
	return draft->count++;
}

u8 trawl_scout_after(struct trawl_scout_draft *draft, u32 position)
{
	return state_for(draft, (struct subset){ { BIT_ULL(position % 64) }, position / 64 });
}

/* Returns false if the positions that can follow @from lie too far apart. */
static bool find_followers(struct trawl_builder *builder, const struct trawl_graph *graph,
			   const struct subset *from, struct subset *to)
{
	*to = (struct subset){ .first = U32_MAX };
	for (u32 pass = 0; pass < 2 * MOST_WORDS; pass++) {
		u32 word = pass % MOST_WORDS;

		for (u64 bits = from->bits[word]; bits; bits &= bits - 1) {
			u32 position = 64 * (from->first + word) + __ffs64(bits);

			trawl_for_each_follower(next, graph, position) {
				builder->steps++;
				if (pass < MOST_WORDS)
					to->first = min_t(u64, to->first, next->position / 64);
				else if (next->position / 64 < to->first + MOST_WORDS)
					to->bits[next->position / 64 - to->first] |=
						BIT_ULL(next->position % 64);
				else
					return false;
			}
		}
	}
	return true;
}

/* Neighbouring columns often lead to the same state. */
static void fill_row(struct trawl_scout_draft *draft, const struct subset *followers, u8 *row)
{
	const struct trawl_regex_nfa *nfa = draft->nfa;
	struct subset last = { .first = followers->first };
	u8 state = TRAWL_NO_MATCH;

	for (u32 column = 0; column < nfa->columns; column++) {
		struct subset taken = *followers;

		for (u32 w = 0; w < MOST_WORDS; w++)
			if (taken.bits[w])
				taken.bits[w] &= nfa->takes[column * nfa->words + taken.first + w];
		if (!are_equal(&taken, &last))
			state = state_for(draft, taken);
		last = taken;
		row[column] = state;
	}
}

int trawl_scout_finish(struct trawl_builder *builder, struct trawl_scout_draft *draft,
		       const struct trawl_graph *graph, struct trawl_regex_nfa *nfa)
{
	if (draft->count == TRAWL_MAYBE + 1)
		return 0;
	draft->next = trawl_reserve(builder, draft->next, &draft->next_room,
				    (size_t)draft->most * nfa->columns, 1);
	if (!draft->next)
		return builder->err;
	for (u32 state = TRAWL_MAYBE + 1; state < draft->count; state++) {
		u8 *row = draft->next + (size_t)state * nfa->columns;
		struct subset followers;

		if (find_followers(builder, graph, &draft->subset[state], &followers))
			fill_row(draft, &followers, row);
		else
			memset(row, TRAWL_MAYBE, nfa->columns);
		if (trawl_spend(builder, 16ULL * nfa->columns))
			return builder->err;
	}
	nfa->scout = trawl_keep(builder, draft->next, draft->count, nfa->columns);
	return builder->err;
}
