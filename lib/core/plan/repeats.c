// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "repeats.h"

#define SURE (TRAWL_CERTAIN << TRAWL_REPEAT_BITS)
#define SAMPLED_BYTES 4096
#define BYTES_OF_A_TERM 48
/* Longer runs are guessed from these. */
#define LONGEST_COUNTED 8
/* What is expected from shorter runs weighs as much as this many repeats. */
#define EXPECTED_REPEATS 4
/* The limits of what is allowed for words. */
#define MOST_HALVINGS 3
#define RARE_WORD (SURE >> 18)

struct sample {
	u32 count, seen_bits;
	struct {
		u64 bytes; /* the latest lowest */
		u32 len, at;
	} * run; /* up to each position */
	u32 *seen;
};

static void add_term(struct sample *s, const struct trawl_terms *terms,
		     const struct trawl_term *term, u32 room)
{
	u64 bytes = 0;
	u32 len = 0;

	for (u32 at = 0; at < min_t(u32, term->len, BYTES_OF_A_TERM) && s->count < room; at++) {
		u32 symbol = trawl_symbol_at(terms, term, at);

		/* A class ends a run: that \d\d\d repeats says nothing of the text. */
		len = symbol < TRAWL_SYMBOL_CLASS ? len + 1 : 0;
		bytes = bytes << 8 | trawl_symbol_byte(symbol);
		s->run[s->count].bytes = bytes;
		s->run[s->count].at = at;
		s->run[s->count++].len = len;
	}
}

static int take_sample(struct trawl_builder *builder, const struct trawl_terms *terms,
		       struct sample *s)
{
	u32 usual = min_t(u32, terms->term[terms->count / 2].len, BYTES_OF_A_TERM);
	u32 step = 1 + terms->count / (SAMPLED_BYTES / usual);
	u32 room = min_t(u64, (u64)terms->count * BYTES_OF_A_TERM, 3 * SAMPLED_BYTES / 2);

	s->run = trawl_scratch(builder, room, sizeof(*s->run));
	if (!s->run)
		return builder->err;
	for (u32 id = 0; id < terms->count; id += step)
		add_term(s, terms, &terms->term[id], room);
	s->seen_bits = fls64(s->count) + 1;
	s->seen = trawl_scratch(builder, BIT(s->seen_bits), sizeof(*s->seen));
	return s->seen ? trawl_spend(builder, 8ULL * LONGEST_COUNTED * s->count) : builder->err;
}

/* Gives up after a few slots, so that no list can make it slow. */
static bool is_new(struct sample *s, u64 bytes)
{
	u64 hash = trawl_stir(trawl_stir(bytes));
	u32 tag = hash | 1;

	for (u32 i = 0; i < 8; i++) {
		u32 *slot = &s->seen[((hash >> (64 - s->seen_bits)) + i) & (BIT(s->seen_bits) - 1)];

		if (*slot == tag)
			return false;
		if (!*slot) {
			*slot = tag;
			break;
		}
	}
	return true;
}

/*
 * Of n runs that are drawn from m equally likely ones, about n * n / 2m repeat
 * while n is small, and all but m once it is large. Counting only the distinct
 * runs gives little weight to a prefix that many terms share, which filters avoid.
 */
static u64 measure(struct sample *s, u32 len, u64 expected)
{
	u64 places = 0, runs = 0, distinct = 0, repeats;

	memset(s->seen, 0, BIT(s->seen_bits) * sizeof(*s->seen));
	for (u32 i = 0; i < s->count; i++) {
		places += s->run[i].at + 1 >= len;
		if (s->run[i].len < len)
			continue;
		runs++;
		distinct += is_new(s, s->run[i].bytes & trawl_first_bytes(len));
	}
	/* The few runs that classes leave whole, such as the endings of words, are no fair sample. */
	if (2 * runs <= places)
		return expected;
	repeats = div64_u64((runs - distinct) * (runs + distinct), runs);
	return div64_u64((repeats + EXPECTED_REPEATS) * SURE,
			 runs * distinct + div64_u64(EXPECTED_REPEATS * SURE, expected + 1));
}

/*
 * Words repeat each other more than their letters alone would make them, and
 * more than a text repeats them: filters pick each term's rarest run, and text is
 * not all such words. So the chance is taken halfway back to @by_letters.
 */
static u64 allow_for_words(u64 chance, u64 by_letters)
{
	u32 halvings = chance > by_letters ? (fls64(chance) - fls64(by_letters)) / 2 : 0;

	return min_t(u64, chance,
		     max_t(u64, chance >> min_t(u32, halvings, MOST_HALVINGS), RARE_WORD));
}

int trawl_count_repeats(struct trawl_builder *builder, const struct trawl_terms *terms,
			const struct trawl_rarity *rarity, struct trawl_repeats *repeats)
{
	u32 mark = trawl_mark(builder);
	u64 *chance = repeats->chance;
	struct sample sample = {};
	/* The chance that one more byte agrees, in 65,536ths. */
	const u64 letter = (4096 >> rarity->entropy / 8) * (16 - rarity->entropy % 8);
	u64 next = letter, by_letters = SURE;

	if (take_sample(builder, terms, &sample) || !sample.seen)
		return builder->err;
	chance[0] = SURE;
	for (u32 len = 1; len <= LONGEST_COUNTED; len++) {
		chance[len] = min_t(u64, measure(&sample, len, chance[len - 1] * next >> 16),
				    chance[len - 1]);
		/* In a language, each byte makes the next easier to guess. */
		next = (next + div64_u64(chance[len] << 16, chance[len - 1] + 1)) / 2;
		next = min_t(u64, len < LONGEST_COUNTED ? next + next / 4 : next, 40000);
	}
	for (u32 len = 1; len <= TRAWL_LONGEST_REPEAT; len++) {
		by_letters = by_letters * letter >> 16;
		if (len <= LONGEST_COUNTED)
			chance[len] = allow_for_words(chance[len], by_letters);
		else
			chance[len] = chance[len - 1] * next >> 16;
		repeats->by_letters[len] = min_t(u64, by_letters, chance[len]);
	}
	trawl_release_scratch(builder, mark);
	return 0;
}
