// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Backward Nondeterministic DAWG Matching (Navarro and Raffinot). A bit for
 * each position of each keyword says whether the bytes read backwards so far
 * occur there. The window is the shortest keyword, or a word's 64 bits, and
 * the rest of a keyword is compared once its start has filled the window.
 */
#include "families.h"
#include "keywords.h"

/* More keywords than fit make another automaton, with a window of its own. */
#define MAX_WORDS 8

struct bndm {
	struct trawl_matcher matcher;
	u32 window, words, per_word;
	u64 first; /* the bit of each keyword's first byte, which is the highest of its field */
	u64 table[]; /* [256][words] */
};

static noinline size_t report(const struct bndm *bndm, struct trawl_search *search, u32 word,
			      u64 alive, size_t start, size_t to)
{
	const struct trawl_keywords *keys = &bndm->matcher.keys;

	for (; alive; alive &= alive - 1)
		to = trawl_try_keyword(
			keys, &keys->word[word * bndm->per_word + __ffs64(alive) / bndm->window],
			search, start, to);
	return to;
}

static __always_inline void scan(const struct bndm *bndm, struct trawl_search *search, size_t at,
				 size_t to, size_t words)
{
	const u8 *text = search->text;
	u64 first = bndm->first;

	while (at + bndm->window <= to) {
		u32 unread = bndm->window, shift = unread;
		u64 state[MAX_WORDS], alive;

		for (u32 w = 0; w < words; w++)
			state[w] = U64_MAX;
		do {
			const u64 *line = bndm->table + text[at + --unread] * words;
			u64 prefixes = 0;

			alive = 0;
			for (u32 w = 0; w < words; w++) {
				u64 here = state[w] & line[w];

				if (unlikely(!unread))
					to = report(bndm, search, w, here, at, to);
				prefixes |= here & first;
				state[w] = (here & ~first) << 1;
				alive |= state[w];
			}
			shift = prefixes && unread ? unread : shift;
		} while (alive);
		at += shift;
	}
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct bndm *bndm = (const struct bndm *)automaton;

	if (bndm->words == 1)
		scan(bndm, search, from, to, 1);
	else
		scan(bndm, search, from, to, bndm->words);
}

static u32 window_for(const struct trawl_group *group, u32 count)
{
	return min_t(u32, trawl_member(group, count - 1)->len, 64);
}

struct trawl_automaton *trawl_bndm_build(struct trawl_builder *builder,
					 const struct trawl_group *group, u64 details)
{
	struct trawl_group some = { group->terms, group->id, 1 };
	const struct trawl_keywords *keys;
	u32 window, per_word, words;
	struct bndm *bndm;

	while (some.count < group->count &&
	       some.count < 64 / window_for(group, some.count + 1) * MAX_WORDS)
		some.count++;
	window = window_for(group, some.count);
	per_word = 64 / window;
	words = DIV_ROUND_UP(some.count, per_word);
	bndm = trawl_matcher_new(builder, &some, sizeof(*bndm) + 256 * sizeof(u64) * words, run);
	if (!bndm)
		return NULL;
	keys = &bndm->matcher.keys;
	bndm->matcher.automaton.states = some.count * window;
	bndm->window = window;
	bndm->words = words;
	bndm->per_word = per_word;

	for (u32 i = 0; i < some.count; i++) {
		u64 bit = BIT_ULL(i % per_word * window + window - 1);

		bndm->first |= bit;
		for (u32 at = 0; at < window; at++, bit >>= 1)
			for (u32 byte = 0; byte < 256; byte++)
				if (keys->column[byte] == keys->word[i].column[at])
					bndm->table[byte * words + i / per_word] |= bit;
	}
	return &bndm->matcher.automaton;
}
