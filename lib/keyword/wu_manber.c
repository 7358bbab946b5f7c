// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * S. Wu and U. Manber, "A Fast Algorithm for Multi-Pattern Searching", 1994.
 * Horspool's shift, taken from a hash of the window's last few bytes. Where
 * the shift is 0, the keywords with that hash are tried, by their first two
 * bytes and then whole.
 */
#include "families.h"
#include "keywords.h"

#define MAX_BLOCK 8
#define MAX_SLOT_BITS 20

struct candidate {
	u32 next; /* 1 + a keyword, or 0 */
	u32 prefix;
};

struct wu_manber {
	struct trawl_matcher matcher;
	u32 block, slot_bits;
	u16 *shift;
	u32 *first; /* for each slot: 1 + a keyword, or 0 */
	struct candidate *candidate; /* for each keyword */
};

/* @columns is NULL if @bytes are columns already. */
static __always_inline u64 pack(const u8 *columns, const u8 *bytes, u32 count)
{
	u64 packed = 0;

	for (u32 i = 0; i < count; i++)
		packed = packed << 8 | (columns ? columns[bytes[i]] : bytes[i]);
	return packed;
}

static __always_inline u32 slot_of(const struct wu_manber *wm, u64 block)
{
	return block * 0x9e3779b97f4a7c15ULL >> (64 - wm->slot_bits);
}

static __always_inline void scan(const struct wu_manber *wm, struct trawl_search *search, size_t at,
				 size_t to, u32 block)
{
	const struct trawl_keywords *keys = &wm->matcher.keys;
	const u8 *text = search->text;
	u32 window = keys->shortest;

	while (at + window <= to) {
		u32 slot = slot_of(wm, pack(keys->column, text + at + window - block, block));
		u32 prefix;

		if (wm->shift[slot]) {
			at += wm->shift[slot];
			continue;
		}
		prefix = pack(keys->column, text + at, min_t(u32, window, 2));
		for (u32 number = wm->first[slot]; number; number = wm->candidate[number - 1].next)
			if (wm->candidate[number - 1].prefix == prefix)
				to = trawl_try_keyword(keys, &keys->word[number - 1], search, at,
						       to);
		at++;
	}
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct wu_manber *wm = (const struct wu_manber *)automaton;

	if (wm->block == 2)
		scan(wm, search, from, to, 2);
	else if (wm->block == 3)
		scan(wm, search, from, to, 3);
	else
		scan(wm, search, from, to, wm->block);
}

/* As the paper advises: enough different blocks for twice the keywords' positions. */
static u32 choose_block(const struct trawl_keywords *keys, u64 positions)
{
	u32 block = 2, letters = max_t(u32, keys->columns - 1, 2);

	for (u64 blocks = (u64)letters * letters; blocks < 2 * positions && block < MAX_BLOCK;
	     blocks *= letters)
		block++;
	return min_t(u32, block, keys->shortest);
}

struct trawl_automaton *trawl_wu_manber_build(struct trawl_builder *builder,
					      const struct trawl_group *group, u64 details)
{
	struct wu_manber *wm = trawl_matcher_new(builder, group, sizeof(*wm), run);
	const struct trawl_keywords *keys;
	u32 window;

	if (!wm)
		return NULL;
	keys = &wm->matcher.keys;
	window = keys->shortest;
	wm->block = choose_block(keys, (u64)window * keys->count);
	wm->slot_bits = min_t(u32, fls64((u64)window * keys->count) + 4, MAX_SLOT_BITS);
	wm->shift = trawl_alloc(builder, BIT(wm->slot_bits), sizeof(*wm->shift));
	wm->first = trawl_alloc(builder, BIT(wm->slot_bits), sizeof(*wm->first));
	wm->candidate = trawl_alloc(builder, keys->count, sizeof(*wm->candidate));
	if (builder->err)
		return NULL;

	for (u32 slot = 0; slot < BIT(wm->slot_bits); slot++)
		wm->shift[slot] = window - wm->block + 1;
	for (u32 i = 0; i < keys->count; i++) {
		const u8 *word = keys->word[i].column;
		u32 slot = 0;

		for (u32 end = wm->block; end <= window; end++) {
			slot = slot_of(wm, pack(NULL, word + end - wm->block, wm->block));
			wm->shift[slot] = min_t(u32, wm->shift[slot], window - end);
		}
		wm->candidate[i].prefix = pack(NULL, word, min_t(u32, window, 2));
		wm->candidate[i].next = wm->first[slot];
		wm->first[slot] = i + 1;
	}
	return &wm->matcher.automaton;
}
