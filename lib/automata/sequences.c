// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Holub's rows as a machine. A stream's state is its offset, a podium, and each row's words. */
#include "../approx/holub.h"
#include "machine.h"

struct sequences {
	struct trawl_machine machine;
	const struct trawl_terms *terms;
	struct trawl_automaton *rows;
	u32 patterns;
};

struct ending {
	const struct trawl_terms *terms;
	struct trawl_podium podium;
	u64 end;
};

static u64 *first_words(const struct sequences *s, void *state)
{
	return (u64 *)state + 1 + trawl_podium_bytes(s->patterns) / sizeof(u64);
}

static void reset(const struct trawl_machine *machine, void *state)
{
	const struct sequences *s = (const struct sequences *)machine;
	u64 *words = first_words(s, state);

	*(u64 *)state = 0;
	for (const struct trawl_automaton *row = s->rows; row; row = row->next) {
		trawl_holub_reset((const struct trawl_holub *)row, words);
		words += ((const struct trawl_holub *)row)->state_words;
	}
}

static void found(void *context, u32 id, u32 distance)
{
	struct ending *e = context;

	trawl_podium_offer(&e->podium,
			   (struct trawl_match){ 0, e->end, e->terms->term[id].pattern, distance },
			   0);
}

static int scan(const struct trawl_machine *machine, void *state, const u8 *text, size_t len,
		bool is_last, trawl_match_fn fn, void *context)
{
	const struct sequences *s = (const struct sequences *)machine;
	struct ending ending = { s->terms, trawl_podium_in((u64 *)state + 1, s->patterns, false) };
	u64 *offset = state;
	int verdict = 0;

	for (size_t at = 0, next = len; at < len && !verdict; at = next) {
		u64 *words = first_words(s, state);

		/* Several rows keep in step, so that their matches come in order. */
		next = s->rows && s->rows->next ? at + 1 : len;
		for (const struct trawl_automaton *row = s->rows; row; row = row->next) {
			const struct trawl_holub *holub = (const struct trawl_holub *)row;

			next = trawl_holub_advance(holub, words, text + at, text + next, true) -
			       text;
			ending.end = *offset + next;
			trawl_holub_matches(holub, s->terms, words, found, &ending);
			words += holub->state_words;
		}
		verdict = trawl_podium_report(&ending.podium, fn, context);
	}
	*offset += len;
	return verdict;
}

struct trawl_machine *trawl_sequences_build(struct trawl_builder *builder,
					    const struct trawl_terms *terms, u32 patterns,
					    enum trawl_metric metric)
{
	struct sequences *s = trawl_alloc(builder, 1, sizeof(*s));
	struct trawl_group group;

	if (!s || trawl_group_of_all(builder, terms, &group))
		return NULL;
	s->terms = terms;
	s->patterns = patterns;
	s->machine = (struct trawl_machine){
		.name = "holub",
		.state_bytes = sizeof(u64) + trawl_podium_bytes(patterns),
		.reset = reset,
		.scan = scan,
	};
	while (group.count) {
		struct trawl_holub *holub = trawl_holub_build(builder, &group, metric);

		if (!holub)
			return NULL;
		holub->row.automaton.next = s->rows;
		s->rows = &holub->row.automaton;
		s->machine.states += (size_t)holub->levels * s->rows->states;
		s->machine.state_bytes += holub->state_words * sizeof(u64);
		group.id += s->rows->terms;
		group.count -= s->rows->terms;
	}
	return &s->machine;
}
