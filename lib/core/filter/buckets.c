// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "buckets.h"

/* A sketch is placed among this many of a piece's first bytes. */
#define SKETCHED_BYTES 64

/* A pitch of 2 suits scripts with two bytes to a letter, the first of which hardly varies. */
const struct trawl_sketch trawl_sketches[TRAWL_SKETCHES] = { { 4, 1 },
							     { 4, 2 },
							     { 6, 1 },
							     { 8, 1 } };

/* A column accepts every byte whose halves are both among these. */
struct nibbles {
	u16 low, high;
};

struct candidate {
	struct trawl_bucket_piece piece;
	struct nibbles column[TRAWL_COLUMNS];
	u32 bucket;
};

struct assignment {
	const struct trawl_rarity *rarity;
	const struct trawl_sketch *sketch;
	u32 lead, count;
	struct candidate candidate[TRAWL_BUCKET_PIECES];
	struct nibbles bucket[TRAWL_BUCKETS][TRAWL_COLUMNS];
	u64 cost[TRAWL_BUCKETS];
	u32 size[TRAWL_BUCKETS];
};

static struct nibbles nibbles_of(const struct trawl_terms *terms, u32 symbol)
{
	struct nibbles nibbles = {};
	struct trawl_class class;

	trawl_symbol_class(terms, symbol, &class);
	for (u32 high = 0; high < 16; high++) {
		u16 lows = class.bits[high / 4] >> high % 4 * 16;

		nibbles.low |= lows;
		nibbles.high |= lows ? BIT(high) : 0;
	}
	return nibbles;
}

static u32 nibbles_weight(const struct trawl_rarity *rarity, u32 lows, u32 highs)
{
	u32 weight = 0;

	if ((lows & highs) == U16_MAX)
		return 65536;
	for (; highs; highs &= highs - 1)
		for (u32 rest = lows; rest; rest &= rest - 1)
			weight += rarity->weight[__ffs64(highs) * 16 + __ffs64(rest)];
	return min_t(u32, weight, 65536);
}

static u32 halves_weight(const struct trawl_rarity *rarity, u32 lows)
{
	u32 weight = 0;

	for (; lows; lows &= lows - 1)
		weight += rarity->half_weight[__ffs64(lows)];
	return weight;
}

u32 trawl_place_sketch(const struct trawl_rarity *rarity, const struct trawl_terms *terms,
		       const struct trawl_term *term, u32 from, u32 to,
		       const struct trawl_sketch *sketch, u64 *chance)
{
	u32 span = min_t(u32, trawl_sketch_span(sketch), to - from), best = from;

	*chance = U64_MAX;
	for (u32 start = from; start + span <= min_t(u32, to, from + SKETCHED_BYTES); start++) {
		u64 run = TRAWL_CERTAIN;

		for (u32 at = start; at < start + span; at += sketch->pitch) {
			u32 symbol = trawl_symbol_at(terms, term, at);

			run = trawl_and_weight(
				run,
				halves_weight(rarity, symbol < TRAWL_SYMBOL_CLASS ?
							      BIT(trawl_symbol_byte(symbol) % 16) :
							      nibbles_of(terms, symbol).low));
		}
		if (run < *chance) {
			*chance = run;
			best = start;
		}
	}
	return best;
}

static void line_up(struct assignment *a, const struct trawl_group *group, u32 index, u32 piece)
{
	const struct trawl_term *term = trawl_member(group, index);
	u32 from = trawl_piece_start(term, piece), to = trawl_piece_start(term, piece + 1);
	struct candidate *candidate = &a->candidate[a->count++];
	u64 chance;
	u32 start = a->sketch ? trawl_place_sketch(a->rarity, group->terms, term, from, to,
						   a->sketch, &chance) :
				trawl_rarest_run(a->rarity, group->terms, term, from, to, a->lead,
						 &chance);

	candidate->piece = (struct trawl_bucket_piece){ group->id[index], term->len - start };
	for (u32 i = 0; i < TRAWL_COLUMNS; i++) {
		u32 at = start + i - TRAWL_FLANK;

		candidate->column[i] = (struct nibbles){ U16_MAX, U16_MAX };
		if (start + i >= from + TRAWL_FLANK && at < to)
			candidate->column[i] = nibbles_of(group->terms,
							  trawl_symbol_at(group->terms, term, at));
	}
}

/* How much work @bucket would cause with @extra in it: the lead firing, then confirming. */
static u64 cost_with(const struct assignment *a, u32 bucket, const struct candidate *extra)
{
	u64 lead = TRAWL_CERTAIN, flanks = TRAWL_CERTAIN;

	if (a->sketch) {
		for (u32 i = TRAWL_FLANK; i < TRAWL_FLANK + trawl_sketch_span(a->sketch);
		     i += a->sketch->pitch)
			lead = trawl_and_weight(lead, halves_weight(a->rarity,
								    a->bucket[bucket][i].low |
									    extra->column[i].low));
		return lead + a->size[bucket] + 1;
	}
	for (u32 i = 0; i < TRAWL_COLUMNS; i++) {
		u32 weight = nibbles_weight(a->rarity,
					    a->bucket[bucket][i].low | extra->column[i].low,
					    a->bucket[bucket][i].high | extra->column[i].high);

		if (i >= TRAWL_FLANK && i < TRAWL_FLANK + a->lead)
			lead = trawl_and_weight(lead, weight);
		else
			flanks = trawl_and_weight(flanks, weight);
	}
	return lead + trawl_and_weight(lead, flanks >> 16) * (a->size[bucket] + 1) + 1;
}

static void assign(struct assignment *a, struct candidate *candidate)
{
	u64 least = U64_MAX;

	for (u32 bucket = 0; bucket < TRAWL_BUCKETS; bucket++) {
		u64 rise = cost_with(a, bucket, candidate) - a->cost[bucket];

		if (rise < least) {
			least = rise;
			candidate->bucket = bucket;
		}
		/* An empty bucket is as good as any other empty one. */
		if (!a->size[bucket])
			break;
	}

	a->cost[candidate->bucket] += least;
	a->size[candidate->bucket]++;
	for (u32 i = 0; i < TRAWL_COLUMNS; i++) {
		a->bucket[candidate->bucket][i].low |= candidate->column[i].low;
		a->bucket[candidate->bucket][i].high |= candidate->column[i].high;
	}
}

static void fill_tables(struct trawl_buckets *buckets, const struct assignment *a)
{
	for (u32 i = 0; i < TRAWL_COLUMNS; i++) {
		struct trawl_column *column = &buckets->column[i];

		for (u32 bucket = 0; bucket < TRAWL_BUCKETS; bucket++) {
			for (u32 at = 0; at < sizeof(column->low); at++) {
				column->low[at] |= (a->bucket[bucket][i].low >> at % 16 & 1)
						   << bucket;
				column->high[at] |= (a->bucket[bucket][i].high >> at % 16 & 1)
						    << bucket;
			}
		}
	}
	for (u32 byte = 0; byte < 256; byte++) {
		for (u32 i = 0; i < a->lead; i++) {
			const struct trawl_column *column = &buckets->column[TRAWL_FLANK + i];
			u8 rejected = ~(column->low[byte % 16] & column->high[byte / 16]);

			buckets->rejects[byte] |= (u32)rejected
						  << 8 * (TRAWL_MAX_LEAD - a->lead + i);
		}
	}
}

static void list_pieces(struct trawl_buckets *buckets, const struct assignment *a,
			const struct trawl_terms *terms)
{
	struct trawl_filter *filter = &buckets->filter;
	u32 listed = 0;

	filter->min_tail = U32_MAX;
	for (u32 bucket = 0; bucket < TRAWL_BUCKETS; bucket++) {
		for (u32 i = 0; i < a->count; i++) {
			struct trawl_bucket_piece piece = a->candidate[i].piece;

			if (a->candidate[i].bucket != bucket)
				continue;
			buckets->piece[listed++] = piece;
			filter->min_tail = min_t(u32, filter->min_tail, piece.tail);
			filter->max_tail = max_t(u32, filter->max_tail, piece.tail);
			filter->worst_cycles += trawl_compare_cycles(&terms->term[piece.id]);
		}
		buckets->first_piece[bucket + 1] = listed;
	}
}

struct trawl_filter *trawl_buckets_build(struct trawl_builder *builder,
					 const struct trawl_rarity *rarity,
					 const struct trawl_group *group, u32 lead,
					 const struct trawl_sketch *sketch)
{
	struct assignment *a = trawl_scratch(builder, 1, sizeof(*a));
	struct trawl_buckets *buckets;

	if (!a)
		return NULL;
	a->rarity = rarity;
	a->lead = lead;
	a->sketch = sketch;
	for (u32 i = 0; i < group->count; i++)
		for (u32 piece = 0; piece <= trawl_member(group, i)->errors; piece++)
			line_up(a, group, i, piece);
	for (u32 i = 0; i < a->count; i++) {
		assign(a, &a->candidate[i]);
		if (trawl_spend(builder, (u64)TRAWL_BUCKETS * TRAWL_COLUMNS * 64))
			return NULL;
	}

	buckets = trawl_alloc(builder, 1, sizeof(*buckets) + a->count * sizeof(buckets->piece[0]));
	if (!buckets)
		return NULL;
	buckets->filter.kind = TRAWL_FILTER_BUCKETS;
	buckets->filter.window = lead;
	buckets->sketch = sketch;
	fill_tables(buckets, a);
	list_pieces(buckets, a, group->terms);
	trawl_release(builder, a);
	return &buckets->filter;
}

/* The buckets among @hit that accept the bytes on either side of the lead. */
static u8 test_flanks(const struct trawl_buckets *buckets, const struct trawl_search *search,
		      size_t at, u8 hit)
{
	if (at < TRAWL_FLANK || at + TRAWL_COLUMNS - TRAWL_FLANK > search->len)
		return hit;
	for (u32 i = 0; i < TRAWL_COLUMNS; i++) {
		u8 byte = search->text[at - TRAWL_FLANK + i];

		hit &= buckets->column[i].low[byte % 16] & buckets->column[i].high[byte / 16];
	}
	return hit;
}

/* Shift-Or over the lead, with a byte of buckets for each position. */
size_t trawl_buckets_scan_scalar(const struct trawl_filter *filter, struct trawl_search *search,
				 size_t first, size_t stop)
{
	const struct trawl_buckets *buckets = (const struct trawl_buckets *)filter;
	const u8 *last_bytes = search->text + filter->window - 1;
	u32 state = U32_MAX << 8 * (TRAWL_MAX_LEAD - filter->window);

	if (first >= stop)
		return stop;
	for (u32 i = 0; i + 1 < filter->window; i++)
		state = state << 8 | buckets->rejects[search->text[first + i]];

	for (size_t at = first; at < stop; at++) {
		state = state << 8 | buckets->rejects[last_bytes[at]];
		if (likely(state >= 0xff000000))
			continue;
		search->spent += 2 * TRAWL_COLUMNS;
		trawl_confirm_buckets(buckets, search, at,
				      test_flanks(buckets, search, at, ~state >> 24));
		if (trawl_filter_should_stop(filter, search, at + 1))
			return at + 1;
	}
	return stop;
}
