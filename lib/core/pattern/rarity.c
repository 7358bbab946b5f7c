// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "rarity.h"

#define ALWAYS 65536
/* Enough of a large set to see what its patterns are made of. */
#define SAMPLED_TERMS 2048

/* Letters of English prose, per thousand. */
static const u8 letter_share[26] = { 82, 15, 28, 43, 127, 22, 20, 61, 70, 2,  8, 40, 24,
				     67, 75, 19, 1,  60,  63, 91, 28, 10, 24, 2, 20, 1 };

/* The most that prose, protocol text or binary data is likely to hold of @byte. */
static u32 usual_weight(u8 byte)
{
	static const char common_marks[] = "\r\n\t\"',-./:;<=>_";

	if (trawl_is_letter(byte)) {
		u32 share = letter_share[trawl_lower(byte) - 'a'];

		return byte & TRAWL_CASE_BIT ? 160 + 44 * share : 160 + 3 * share;
	}
	if (byte >= '0' && byte <= '9')
		return byte <= '2' ? 1100 : 700;
	if (byte == ' ' || byte == 0)
		return 8000;
	if (byte == 0xff || byte == 1 || memchr(common_marks, byte, sizeof(common_marks) - 1))
		return 900;
	return byte > ' ' && byte <= '~' ? 200 : 80;
}

u32 trawl_class_weight(const struct trawl_rarity *rarity, const struct trawl_class *class)
{
	unsigned int byte;
	u32 weight = 0;

	trawl_for_each_byte(byte, class)
		weight += rarity->weight[byte];
	return min_t(u32, weight, ALWAYS);
}

/* Counts into weight[] the bytes that the patterns name, and returns how many. */
static u32 count_bytes(struct trawl_rarity *rarity, const struct trawl_terms *terms)
{
	u32 total = 0;

	for (u32 id = 0; id < terms->count; id += 1 + terms->count / SAMPLED_TERMS) {
		const struct trawl_term *term = &terms->term[id];

		for (u32 at = 0; at < min_t(u32, term->len, 64); at++) {
			u32 symbol = trawl_symbol_at(terms, term, at);

			if (symbol < TRAWL_SYMBOL_CLASS) {
				rarity->weight[trawl_symbol_byte(symbol)]++;
				total++;
			}
		}
	}
	return total;
}

struct trawl_rarity *trawl_rarity_build(struct trawl_builder *builder,
					const struct trawl_terms *terms)
{
	u32 symbols = trawl_symbol_count(terms), total;
	struct trawl_rarity *rarity;
	u64 same_pairs = 0;

	rarity = trawl_scratch(builder, 1, sizeof(*rarity) + symbols * sizeof(u32));
	if (!rarity)
		return NULL;

	/*
	 * People look for things that resemble their text: a byte that the patterns
	 * keep repeating, as DNA repeats its four, is taken to be as common there.
	 */
	total = count_bytes(rarity, terms);
	for (u32 byte = 0; byte < 256; byte++) {
		u64 count = rarity->weight[byte];
		u64 seen = count > 2 ? div64_u64((count - 1) * ALWAYS, total + 1) : 0;

		same_pairs += count ? count * (count - 1) : 0;
		rarity->weight[byte] = max_t(u32, usual_weight(byte), seen);
	}
	rarity->entropy =
		trawl_log2_eighths(div64_u64(8 * ((u64)total * total + 32), same_pairs + 2)) -
		trawl_log2_eighths(8);
	rarity->entropy = min_t(u32, max_t(u32, rarity->entropy, 8), 64);

	for (u32 symbol = 256; symbol < symbols; symbol++) {
		struct trawl_class class;

		trawl_symbol_class(terms, symbol, &class);
		rarity->weight[symbol] = trawl_class_weight(rarity, &class);
		if (trawl_spend(builder, trawl_class_size(&class)))
			return NULL;
	}
	return rarity;
}

u32 trawl_rarest_run(const struct trawl_rarity *rarity, const struct trawl_terms *terms,
		     const struct trawl_term *term, u32 from, u32 to, u32 width, u64 *chance)
{
	u32 best = from;

	*chance = U64_MAX;
	for (u32 start = from; start + width <= to; start++) {
		u64 run = TRAWL_CERTAIN;

		for (u32 at = start; at < start + width; at++)
			run = trawl_and_weight(run,
					       rarity->weight[trawl_symbol_at(terms, term, at)]);
		if (run < *chance) {
			*chance = run;
			best = start;
		}
	}
	return best;
}
