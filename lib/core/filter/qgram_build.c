// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "qgram.h"

#define MAX_COUNTER_BITS 20

/* In the eighths of a bit that scores are in. */
#define SHARED_WINDOW_PENALTY 512

struct construction {
	struct trawl_builder *builder;
	const struct trawl_rarity *rarity;
	const struct trawl_terms *terms;
	const u32 *folded;
	struct trawl_qgram *qgram;
	/* Of the term in hand: its folded bytes, their numbers of values, and its grams' scores. */
	u8 *key, *values;
	u16 *score;
	u8 *gram_count, *window_count; /* by hash */
	u32 counter_shift;
	bool *in_windows; /* by symbol */
	u8 commonness[256]; /* of a folded byte */
	struct trawl_index_keys windows;
};

u32 *trawl_fold_symbols(struct trawl_builder *builder, const struct trawl_terms *terms)
{
	u32 *folded = trawl_scratch(builder, trawl_symbol_count(terms), sizeof(*folded));

	for (u32 symbol = 0; folded && symbol < trawl_symbol_count(terms); symbol++) {
		struct trawl_class class;
		u64 all;

		trawl_symbol_class(terms, symbol, &class);
		all = class.bits[0] | class.bits[1] | class.bits[2] | class.bits[3];
		folded[symbol] = all | all >> 32;
	}
	return folded;
}

u32 trawl_qgram_reach(const struct trawl_terms *terms, const u32 *folded,
		      const struct trawl_term *term, u32 *variants)
{
	u32 reach = TRAWL_MAX_WINDOW;

	*variants = 1;
	if (term->kind != TRAWL_TERM_PICTURE)
		return min_t(u32, reach, term->len / (term->errors + 1));

	for (u32 piece = 0; piece <= term->errors; piece++) {
		u32 start = trawl_piece_start(term, piece), to = trawl_piece_start(term, piece + 1);
		u32 product = 1, longest = 0, needed = 1;

		for (u32 at = start; at < to; at++) {
			product *= hweight32(folded[trawl_symbol_at(terms, term, at)]);
			while (product > TRAWL_MAX_VARIANTS)
				product /= hweight32(folded[trawl_symbol_at(terms, term, start++)]);
			if (at + 1 - start > longest && longest < TRAWL_MAX_WINDOW) {
				longest = at + 1 - start;
				needed = product;
			}
		}
		reach = min_t(u32, reach, longest);
		*variants = max_t(u32, *variants, needed);
	}
	return reach;
}

static void load_term(struct construction *c, const struct trawl_term *term)
{
	if (term->kind != TRAWL_TERM_PICTURE) {
		memcpy(c->key, c->terms->pool + term->at, term->len);
		return;
	}
	for (u32 at = 0; at < term->len; at++) {
		u64 values = c->folded[trawl_symbol_at(c->terms, term, at)];

		c->key[at] = __ffs64(values);
		c->values[at] = hweight64(values);
	}
}

static u8 *gram_counter(const struct construction *c, u32 at)
{
	return &c->gram_count[trawl_gram_hash(c->qgram, trawl_load64(c->key + at)) >>
			      c->counter_shift];
}

static u8 *window_counter(const struct construction *c, u32 at)
{
	return &c->window_count[trawl_hash_window_at(c->qgram, c->key + at) >> c->counter_shift];
}

/* A gram that many patterns hold, like ".com" or "tion", is likely to be common in the text. */
static int count_grams(struct construction *c, const struct trawl_group *group)
{
	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);

		load_term(c, term);
		for (u32 at = 0; at + c->qgram->gram <= term->len; at++) {
			u8 *counter = gram_counter(c, at);

			*counter += *counter < 255;
		}
		if (trawl_spend(c->builder, 16ULL * term->len))
			return c->builder->err;
	}
	return 0;
}

static void score_grams(struct construction *c, const struct trawl_term *term)
{
	u32 gram = c->qgram->gram, fold = (u8)c->qgram->gram_mask, bytes = 0;

	for (u32 at = 0; at < term->len; at++) {
		bytes += c->commonness[c->key[at] & fold];
		if (at + 1 < gram)
			continue;
		c->score[at + 1 - gram] = bytes / 2 +
					  2 * trawl_log2_eighths(*gram_counter(c, at + 1 - gram));
		bytes -= c->commonness[c->key[at + 1 - gram] & fold];
	}
}

static u32 count_variants(const struct construction *c, u32 start)
{
	u32 variants = 1;

	for (u32 i = 0; i < c->qgram->filter.window && variants <= TRAWL_MAX_VARIANTS; i++)
		variants *= c->values[start + i];
	return variants;
}

/* The window in [from, to) that is least likely in the text, and that few others have taken. */
static u32 choose_window(const struct construction *c, const struct trawl_term *term, u32 from,
			 u32 to)
{
	u32 stride = c->qgram->stride, best = from, least = U32_MAX, grams = 0;

	for (u32 i = 0; i + 1 < stride; i++)
		grams += c->score[from + i];
	for (u32 start = from; start + c->qgram->filter.window <= to; grams -= c->score[start++]) {
		u32 variants = term->kind == TRAWL_TERM_PICTURE ? count_variants(c, start) : 1;
		u32 score;

		grams += c->score[start + stride - 1];
		score = grams + stride * trawl_log2_eighths(variants);
		if (variants > TRAWL_MAX_VARIANTS || score >= least)
			continue;
		score += *window_counter(c, start) * SHARED_WINDOW_PENALTY;
		if (score < least) {
			least = score;
			best = start;
		}
	}
	return best;
}

/* The gram is @offset bytes into @window. The later it is, the earlier its window among a look's. */
static void add_gram(struct trawl_qgram *qgram, const u8 *window, u32 offset)
{
	u64 cell = trawl_gram_hash(qgram, trawl_load64(window + offset)) >> qgram->gram_shift;

	if (qgram->packed)
		((u32 *)qgram->grams)[cell / 32] |= 1U << cell % 32;
	else
		qgram->grams[cell] |= BIT((qgram->stride - 1 - offset) / qgram->spread);
}

/* Steps the window's classes like an odometer. Returns false once they are all back at the start. */
static bool next_variant(struct construction *c, const struct trawl_term *term, u32 start)
{
	if (term->kind != TRAWL_TERM_PICTURE)
		return false;
	for (u32 at = start; at < start + c->qgram->filter.window; at++) {
		u64 values = c->folded[trawl_symbol_at(c->terms, term, at)];
		u64 higher = values & U64_MAX << (c->key[at] + 1);

		c->key[at] = __ffs64(higher ? higher : values);
		if (higher)
			return true;
	}
	return false;
}

static int add_piece(struct construction *c, u32 id, u32 piece)
{
	const struct trawl_term *term = &c->terms->term[id];
	u32 start = choose_window(c, term, trawl_piece_start(term, piece),
				  trawl_piece_start(term, piece + 1));
	struct trawl_qgram *qgram = c->qgram;
	u8 *taken = window_counter(c, start);

	*taken += *taken < 255;
	for (u32 at = start; at < start + qgram->filter.window; at++)
		c->in_windows[trawl_symbol_at(c->terms, term, at)] = true;
	do {
		if (trawl_spend(c->builder, 4ULL * qgram->stride) ||
		    trawl_index_add(c->builder, &c->windows,
				    trawl_hash_window_at(qgram, c->key + start), id,
				    term->len - start))
			return c->builder->err;
		for (u32 offset = 0; offset < qgram->stride; offset++)
			add_gram(qgram, c->key + start, offset);
	} while (next_variant(c, term, start));
	return 0;
}

static int add_terms(struct construction *c, const struct trawl_group *group)
{
	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);

		load_term(c, term);
		score_grams(c, term);
		for (u32 piece = 0; piece <= term->errors; piece++)
			if (add_piece(c, group->id[i], piece))
				return c->builder->err;
		if (trawl_spend(c->builder, 32ULL * term->len))
			return c->builder->err;
	}
	return 0;
}

u32 trawl_gram_table_bits(u64 windows, u32 stride)
{
	u64 keys = windows * trawl_gram_spread(windows, stride); /* that share a bit */

	if (trawl_packs_grams(windows))
		return trawl_table_bits(keys, TRAWL_SMALL_TABLE + 3, TRAWL_LARGE_TABLE + 3);
	return min_t(u32, max_t(u32, fls64(keys * 256), 10), TRAWL_LARGE_TABLE - 1);
}

static void alloc_grams(struct trawl_builder *builder, struct trawl_qgram *qgram, u64 windows)
{
	u32 cell_bits = trawl_gram_table_bits(windows, qgram->stride);

	qgram->packed = trawl_packs_grams(windows);
	qgram->spread = trawl_gram_spread(windows, qgram->stride);
	for (u32 bit = 0; bit < ARRAY_SIZE(qgram->place); bit++)
		qgram->place[bit] = bit / 8 * qgram->stride + bit % 8 * qgram->spread;
	qgram->gram_shift = 64 - cell_bits;
	qgram->grams = trawl_alloc(builder, BIT(cell_bits) / (qgram->packed ? 8 : 1), 1);
}

/* Chooses the fold, and returns about how many windows there will be. */
static u64 survey(struct construction *c, const struct trawl_group *group)
{
	struct trawl_qgram *qgram = c->qgram;
	u64 windows = 0;
	u8 fold = 0xff;

	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);
		u32 variants;

		if (term->kind == TRAWL_TERM_CASELESS)
			fold &= ~TRAWL_CASE_BIT;
		if (term->kind == TRAWL_TERM_PICTURE)
			fold &= TRAWL_PICTURE_FOLD;
		trawl_qgram_reach(c->terms, c->folded, term, &variants);
		windows += (u64)variants * (term->errors + 1);
	}
	qgram->folds = fold != 0xff;
	qgram->multiplier = (TRAWL_GOLDEN_RATIO >> 8 * (8 - qgram->gram) | 1)
			    << 8 * (8 - qgram->gram);
	qgram->gram_mask = trawl_repeat(fold) & trawl_first_bytes(qgram->gram);
	qgram->window_mask = trawl_repeat(fold) & trawl_first_bytes(qgram->filter.window);

	for (u32 byte = 0; byte < 256; byte++)
		c->commonness[byte & fold] = max_t(u32, c->commonness[byte & fold],
						   trawl_log2_eighths(c->rarity->weight[byte]));
	return windows;
}

static int alloc_tables(struct construction *c, const struct trawl_group *group)
{
	u32 counter_bits = min_t(u32, fls64(trawl_group_positions(group)) + 1, MAX_COUNTER_BITS);
	size_t longest = trawl_member(group, 0)->len;
	struct trawl_builder *builder = c->builder;

	alloc_grams(builder, c->qgram, survey(c, group));
	c->key = trawl_scratch(builder, longest + 8, 1);
	c->values = trawl_scratch(builder, longest, 1);
	c->score = trawl_scratch(builder, longest, sizeof(*c->score));
	c->gram_count = trawl_scratch(builder, BIT(counter_bits), 1);
	c->window_count = trawl_scratch(builder, BIT(counter_bits), 1);
	trawl_index_reserve(builder, &c->windows, group->count);
	c->in_windows = trawl_scratch(builder, trawl_symbol_count(c->terms), sizeof(bool));
	c->counter_shift = 64 - counter_bits;
	return builder->err;
}

static void note_familiar_bytes(const struct construction *c)
{
	struct trawl_qgram *qgram = c->qgram;
	u32 run = min_t(u32, qgram->filter.window, TRAWL_MAX_RUN);
	unsigned int byte;

	for (u32 i = 0, known = 1; i < ARRAY_SIZE(qgram->run_steps); known += qgram->run_steps[i++])
		qgram->run_steps[i] = min_t(u32, known, run - known);

	for (u32 symbol = 0; symbol < trawl_symbol_count(c->terms); symbol++) {
		struct trawl_class class;

		if (!c->in_windows[symbol])
			continue;
		trawl_symbol_class(c->terms, symbol, &class);
		trawl_for_each_byte(byte, &class) {
			for (u32 copy = 0; copy <= 16; copy += 16) {
				qgram->familiar.low[copy + byte % 16] |= BIT(byte / 16 % 8);
				qgram->familiar.high[copy + byte / 16] |= BIT(byte / 16 % 8);
			}
		}
	}
}

struct trawl_filter *trawl_qgram_build(struct trawl_builder *builder,
				       const struct trawl_rarity *rarity, const u32 *folded,
				       const struct trawl_group *group, u32 gram, u32 window)
{
	u32 mark = trawl_mark(builder);
	struct construction *c = trawl_scratch(builder, 1, sizeof(*c));
	struct trawl_qgram *qgram = c ? trawl_alloc(builder, 1, sizeof(*qgram)) : NULL;

	if (!qgram)
		return NULL;
	qgram->filter.kind = TRAWL_FILTER_QGRAM;
	qgram->filter.window = window;
	qgram->gram = gram;
	qgram->stride = window - gram + 1;
	c->builder = builder;
	c->rarity = rarity;
	c->terms = group->terms;
	c->folded = folded;
	c->qgram = qgram;

	if (alloc_tables(c, group) || count_grams(c, group) || add_terms(c, group) ||
	    trawl_index_build(builder, group->terms, &c->windows, &qgram->windows, &qgram->filter))
		return NULL;
	note_familiar_bytes(c);
	trawl_release_scratch(builder, mark);
	return &qgram->filter;
}
