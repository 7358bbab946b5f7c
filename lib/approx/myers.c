// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "myers.h"

#define MAX_WORDS (TRAWL_MAX_LENGTH / 64)

struct word {
	u64 rises, falls;
	u64 level, accepted; /* of the byte before, for swaps */
};

static __always_inline void scan(const struct trawl_myers *myers, struct trawl_search *search,
				 size_t at, size_t lo, size_t hi, struct word *state, size_t words,
				 bool swaps)
{
	u32 distance = myers->len, top = (myers->len - 1) % 64;
	const u8 *text = search->text;

	for (size_t w = 0; w < words; w++)
		state[w] = (struct word){ .rises = U64_MAX };
	while (at < hi) {
		const u64 *accepts = myers->accepts + myers->column[text[at++]] * words;
		u64 up = 0, down = 0, unlevel = 0, carry = 0;

		for (size_t w = 0; w < words; w++) {
			struct word *s = &state[w];
			u64 seeds = accepts[w] & s->rises, sum = seeds + s->rises + carry;
			u64 level = (sum ^ s->rises) | accepts[w] | s->falls;
			u64 up_in = up >> 63, down_in = down >> 63, unlevel_in = unlevel >> 63;

			carry = (seeds | (s->rises & ~sum)) >> 63;
			if (swaps) {
				unlevel = ~s->level & accepts[w];
				level |= (unlevel << 1 | unlevel_in) & s->accepted;
				s->level = level;
				s->accepted = accepts[w];
			}
			up = s->falls | ~(level | s->rises);
			down = level & s->rises;
			s->falls = level & (up << 1 | up_in);
			s->rises = down << 1 | down_in | ~(level | up << 1 | up_in);
		}
		distance += (up >> top & 1) - (down >> top & 1);
		if (unlikely(distance <= myers->errors) && at > lo) {
			trawl_report(search, at, myers->id, distance);
			hi = min_t(size_t, hi, search->hi);
		}
	}
}

void trawl_myers_run(const struct trawl_myers *myers, struct trawl_search *search, size_t from,
		     size_t lo, size_t hi)
{
	size_t reach = myers->len + myers->errors;
	size_t at = lo >= from + reach ? lo + 1 - reach : from;
	struct word one, many[MAX_WORDS];

	hi = min_t(size_t, hi, search->hi);
	if (lo >= hi)
		return;
	if (myers->words > 1)
		scan(myers, search, at, lo, hi, many, myers->words, myers->swaps);
	else if (myers->swaps)
		scan(myers, search, at, lo, hi, &one, 1, true);
	else
		scan(myers, search, at, lo, hi, &one, 1, false);
}

static void fill_lane_tables(struct trawl_myers *myers)
{
	u32 used = min_t(u32, myers->len, TRAWL_LANE_BITS), first = myers->len - used;

	for (u32 byte = 0; byte < 256; byte++) {
		const u64 *accepts = myers->accepts + (size_t)myers->column[byte] * myers->words;
		u64 last = accepts[first / 64] >> first % 64;
		u32 lane;

		if (first % 64 + used > 64)
			last |= accepts[first / 64 + 1] << (64 - first % 64);
		/* The spare bits below take every byte, and so cost nothing. */
		lane = ~(~last << (TRAWL_LANE_BITS - used));
		for (u32 digit = 0; digit < 2; digit++)
			myers->by_nibble[digit][byte >> 4 * digit & 15] |= lane;
		for (u32 digit = 0; digit < 3; digit++)
			myers->by_octal[digit][byte >> 3 * digit & 7] |= lane;
	}
}

int trawl_myers_init(struct trawl_builder *builder, const struct trawl_terms *terms, u32 id,
		     const struct trawl_alphabet *alphabet, const u8 *column,
		     struct trawl_myers *myers)
{
	const struct trawl_term *term = &terms->term[id];

	*myers = (struct trawl_myers){
		.column = column,
		.id = id,
		.len = term->len,
		.errors = term->errors,
		.words = DIV_ROUND_UP(term->len, 64),
		.swaps = term->metric == TRAWL_EDITS_AND_SWAPS,
	};
	myers->accepts = trawl_alloc(builder, alphabet->columns, myers->words * sizeof(u64));
	if (!myers->accepts)
		return builder->err;
	for (u32 at = 0; at < term->len; at++) {
		unsigned int each;

		trawl_for_each_byte(each, &alphabet->covers[trawl_symbol_at(terms, term, at)])
			myers->accepts[each * myers->words + at / 64] |= BIT_ULL(at % 64);
	}
	fill_lane_tables(myers);
	return 0;
}
