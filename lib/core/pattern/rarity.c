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

/* The same for a byte over 127, in a script that UTF-8 writes with several bytes to a character. */
static u32 script_weight(u8 byte, bool is_named)
{
	/* Punctuation and the first of a block of characters end in these. */
	if (byte < 0xc0)
		return byte <= 0x82 || byte == 0xb8 || byte == 0xbc ? 1600 : 800;
	if (!is_named)
		return 80;
	return byte < 0xe0 ? 12000 : 4000;
}

/* Whether bytes that begin characters and bytes that go on with them are counted as in UTF-8. */
static bool is_in_a_script(const u32 *counts)
{
	u32 promised = 0, kept = 0;

	for (u32 byte = 0x80; byte < 0xc0; byte++)
		kept += counts[byte];
	for (u32 byte = 0xc2; byte <= 0xf4; byte++)
		promised += counts[byte] * (1 + (byte >= 0xe0) + (byte >= 0xf0));
	return kept >= 2 && promised >= kept - kept / 8 && promised <= kept + kept / 8;
}

/* If the patterns keep to a few bytes, as DNA and digests do, each is about this common. Else 0. */
static u32 small_alphabet_weight(const u32 *counts, u32 total)
{
	u32 letters = 0;

	for (u32 byte = 0; byte < 256; byte++)
		letters += counts[byte] != 0;
	return letters >= 4 && letters <= 16 && total >= 3 * letters ? ALWAYS * 7 / 8 / letters : 0;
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

/* Each weight is the most that a text may hold, so together they come to more than the whole. */
static void scale_halves(struct trawl_rarity *rarity)
{
	u64 all = 0;

	for (u32 half = 0; half < 16; half++)
		all += rarity->half_weight[half];
	for (u32 half = 0; half < 16; half++)
		rarity->half_weight[half] = div64_u64((u64)rarity->half_weight[half] * ALWAYS, all);
}

struct trawl_rarity *trawl_rarity_build(struct trawl_builder *builder,
					const struct trawl_terms *terms)
{
	u32 symbols = trawl_symbol_count(terms), total, least;
	struct trawl_rarity *rarity;
	u64 same_pairs = 0;
	bool in_a_script;

	rarity = trawl_scratch(builder, 1, sizeof(*rarity) + symbols * sizeof(u32));
	if (!rarity)
		return NULL;

	/*
	 * People look for things that resemble their text: a byte that the patterns
	 * keep repeating, as DNA repeats its four, is taken to be as common there.
	 */
	total = count_bytes(rarity, terms);
	in_a_script = is_in_a_script(rarity->weight);
	least = in_a_script ? 0 : small_alphabet_weight(rarity->weight, total);
	for (u32 byte = 0; byte < 256; byte++) {
		u64 count = rarity->weight[byte];
		u64 seen = count > 2 ? div64_u64((count - 1) * ALWAYS, total + 1) : 0;

		seen = max_t(u64, seen, count ? least : 0);
		same_pairs += count ? count * (count - 1) : 0;
		rarity->weight[byte] = max_t(u32,
					     in_a_script && byte > 127 ?
						     script_weight(byte, count) :
						     usual_weight(byte),
					     seen);
		if (count || !least)
			rarity->half_weight[byte % 16] += rarity->weight[byte];
	}
	scale_halves(rarity);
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
