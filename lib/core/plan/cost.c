// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../engine/acpic.h"
#include "cost.h"

/* Entering and leaving a part, spread over a packet. */
#define PART_COST (TRAWL_CYCLE / 48)

/* In cycles. */
#define WRONG_BRANCH 22
#define CONFIRMING 20
#define ORDERING 30
#define LEAP 5

/* Past this, a match is too rare to count. */
#define LONGEST_COMMON_TERM 8
/* Text is taken to have a mark in every so many bytes. */
#define ANCHOR_SPACING 48

static u64 cost_of(u64 chance, u64 cycles)
{
	return (min_t(u64, chance, 256 * TRAWL_CERTAIN) >> 16) * cycles;
}

/* Of something done once for each vector in which any lane has @chance. */
static u64 cost_by_vector(u64 chance, u32 width, u64 cycles)
{
	return cost_of(min_t(u64, chance, div64_u64(TRAWL_CERTAIN, width)), cycles);
}

static u64 probe_cost(const struct trawl_probe *probe, u32 count, u32 width)
{
	u64 chance = TRAWL_CERTAIN, cost = (width > 8 ? 3 : 4) * (u32)TRAWL_CYCLE / 2 / width;

	for (u32 i = 0; i < count; i++) {
		chance = trawl_and_weight(chance, probe[i].weight);
		if (i + 1 == min_t(u32, count, TRAWL_LEAD_PROBES))
			cost += cost_by_vector(chance, width, WRONG_BRANCH + 2 * count);
	}
	return cost + cost_of(chance, CONFIRMING);
}

/* A lane outlives k + n probes if any n of them pass. */
static u64 lanes_cost(const struct trawl_probe *probe, u32 count, u32 errors, u32 width)
{
	u64 chance = TRAWL_CERTAIN;
	u32 used = errors;

	while (used < count && chance * width * 32 > TRAWL_CERTAIN) {
		chance = trawl_and_weight(chance, probe[used].weight) * (used + 1);
		chance = min_t(u64, div64_u64(chance, ++used - errors), 256 * TRAWL_CERTAIN);
	}
	return (2 + used * (width > 8 ? 1 : 2)) * (u32)TRAWL_CYCLE / width +
	       cost_of(min_t(u64, chance, TRAWL_CERTAIN), WRONG_BRANCH + CONFIRMING);
}

static u64 cost_alone(struct trawl_pricing *pricing, const struct trawl_term *term)
{
	u32 width = pricing->request->isa->width, count;

	if (term->errors >= TRAWL_MAX_PROBES ||
	    !(pricing->request->filters &
	      BIT(term->errors ? TRAWL_FILTER_LANES : TRAWL_FILTER_PROBE)))
		return TRAWL_IMPOSSIBLE;
	count = trawl_pick_probes(pricing->rarity, pricing->terms, term, pricing->probes,
				  trawl_probes_wanted(term));
	return PART_COST + (term->errors ? lanes_cost(pricing->probes, count, term->errors, width) :
					   probe_cost(pricing->probes, count, width));
}

static void add_lead_chances(struct trawl_census *census, const struct trawl_pricing *pricing,
			     const struct trawl_term *term)
{
	for (u32 piece = 0; piece <= term->errors; piece++) {
		u32 from = trawl_piece_start(term, piece), to = trawl_piece_start(term, piece + 1);

		for (u32 lead = 1; lead <= min_t(u32, TRAWL_MAX_LEAD, to - from); lead++) {
			u64 chance;

			trawl_rarest_run(pricing->rarity, pricing->terms, term, from, to, lead,
					 &chance);
			census->lead_chance[lead - 1] += chance;
		}
	}
}

void trawl_census_add(struct trawl_census *census, struct trawl_pricing *pricing,
		      const struct trawl_term *term, u32 reach, u32 variants)
{
	u32 pieces = term->errors + 1, piece = term->len / pieces;

	census->reach = reach;
	census->shortest_piece = census->terms++ ? min_t(u32, census->shortest_piece, piece) :
						   piece;
	census->anchored_terms += trawl_has_anchor(pricing->terms, term, pricing->anchor);
	census->pieces += pieces;
	census->windows += (u64)pieces * variants;
	if (term->errors)
		census->counter_bits += (u64)term->len * (fls64(term->errors) + 1);
	else if (term->kind == TRAWL_TERM_PICTURE)
		census->picture_positions += term->len;
	else
		census->plain_positions += term->len;

	if (term->len <= LONGEST_COMMON_TERM) {
		u64 chance;

		trawl_rarest_run(pricing->rarity, pricing->terms, term, 0, term->len, term->len,
				 &chance);
		census->hits += chance;
	}
	if (census->pieces <= TRAWL_BUCKET_PIECES) {
		add_lead_chances(census, pricing, term);
		census->cost_alone = min_t(u64, census->cost_alone + cost_alone(pricing, term),
					   TRAWL_IMPOSSIBLE);
	}
}

void trawl_census_merge(struct trawl_census *census, const struct trawl_census *more)
{
	if (!more->terms)
		return;
	if (!census->terms) {
		*census = *more;
		return;
	}
	census->terms += more->terms;
	census->anchored_terms += more->anchored_terms;
	census->pieces += more->pieces;
	census->windows += more->windows;
	census->plain_positions += more->plain_positions;
	census->picture_positions += more->picture_positions;
	census->counter_bits += more->counter_bits;
	census->hits += more->hits;
	census->reach = min_t(u32, census->reach, more->reach);
	census->shortest_piece = min_t(u32, census->shortest_piece, more->shortest_piece);
	for (u32 i = 0; i < TRAWL_MAX_LEAD; i++)
		census->lead_chance[i] += more->lead_chance[i];
	census->cost_alone = min_t(u64, census->cost_alone + more->cost_alone, TRAWL_IMPOSSIBLE);
}

/* Pictures are priced as Shift-Or, since their Aho-Corasick automaton may be over budget. */
static u64 automata_cost(const struct trawl_census *census)
{
	u64 plain = census->plain_positions;
	u64 cycles = 2 * DIV_ROUND_UP(census->picture_positions, 64) +
		     4 * DIV_ROUND_UP(census->counter_bits, 64);

	cycles += min_t(u64, 2 * DIV_ROUND_UP(plain, 64),
			plain < 8192 ? TRAWL_ACPIC_DFA_CYCLES : TRAWL_ACPIC_FAIL_CYCLES);
	return PART_COST + cycles * TRAWL_CYCLE;
}

/*
 * The chance that @bytes of text equal a given string. Past a word's first few
 * letters the rest is easy to guess, which is not so in DNA.
 */
static u64 chance_of_string(const struct trawl_rarity *rarity, u32 bytes)
{
	u32 later = bytes > 4 && rarity->entropy > 20 ? bytes - 4 : 0;
	u32 eighths = (bytes - later) * rarity->entropy * 31 / 32 + later * rarity->entropy * 2 / 5;

	return eighths < 8 * 40 ? (TRAWL_CERTAIN << 4) * (16 - eighths % 8) >> eighths / 8 : 0;
}

/* The chance that @bytes of text equal any of @count strings. */
static u64 chance_of_any(const struct trawl_rarity *rarity, u32 bytes, u64 count)
{
	return chance_of_string(rarity, bytes) / 16 * min_t(u64, count, BIT(26)) / 16;
}

static u64 buckets_cost(const struct trawl_pricing *pricing, const struct trawl_census *census,
			u32 lead)
{
	u32 sharing = DIV_ROUND_UP((u32)census->pieces, TRAWL_BUCKETS);
	/* Terms in one bucket also accept each other's bytes, and mixtures of their halves. */
	u32 blur = sharing > 1 ? sharing + sharing / 2 : 1;
	u32 flank = min_t(u32, census->shortest_piece - lead, TRAWL_FLANK);
	u64 chance = div64_u64(census->lead_chance[lead - 1], sharing), cost;
	u32 width = pricing->request->isa->width;

	for (u32 i = 0; i < lead; i++)
		chance = min_t(u64, chance * blur, TRAWL_CERTAIN);
	if (width > 8)
		cost = (1 + lead) * (u32)TRAWL_CYCLE / width +
		       cost_by_vector(chance, width, WRONG_BRANCH + 2 * TRAWL_FLANK);
	else
		cost = 5 * TRAWL_CYCLE / 4 + cost_of(chance, WRONG_BRANCH + 2 * TRAWL_COLUMNS);

	while (flank--)
		chance = trawl_and_weight(
			chance, min_t(u64, chance_of_any(pricing->rarity, 1, blur) >> 16, 65536));
	return PART_COST + cost + cost_of(chance, WRONG_BRANCH + sharing * CONFIRMING);
}

static u64 qgram_cost(const struct trawl_pricing *pricing, const struct trawl_census *census,
		      const struct trawl_method *method)
{
	u32 stride = method->window - method->gram + 1;
	u64 grams = census->windows * stride;
	/* Most ways of filling in a class make no word. */
	u64 likely_windows = census->pieces + (census->windows - census->pieces) / 16;
	u64 strangers = min_t(u64, grams, BIT(26)) << 32 >> trawl_gram_table_bits(grams);
	u64 passes = chance_of_any(pricing->rarity, method->gram, likely_windows * stride) +
		     strangers;
	u64 look = (grams <= TRAWL_UNPACKED_GRAMS ? 7 : 11) * TRAWL_CYCLE / 4;
	u64 cost;

	look += cost_of(min_t(u64, passes, TRAWL_CERTAIN), 8 + 5 * stride);
	look = div64_u64(look, stride);
	cost = cost_of(chance_of_any(pricing->rarity, method->window, likely_windows),
		       5 * WRONG_BRANCH + CONFIRMING);
	return PART_COST + look + cost;
}

static u64 anchors_cost(u32 width)
{
	return PART_COST + (width > 8 ? 8 : 4) * (u32)TRAWL_CYCLE / width +
	       30 * TRAWL_CYCLE / ANCHOR_SPACING;
}

static void consider(struct trawl_method *best, struct trawl_method method)
{
	if (method.cost < best->cost)
		*best = method;
}

static void consider_qgrams(struct trawl_method *best, const struct trawl_pricing *pricing,
			    const struct trawl_census *census)
{
	struct trawl_method method = { .filter = TRAWL_FILTER_QGRAM };

	/* A window much shorter than the reach is never better. */
	for (method.window = census->reach; method.window && method.window + 2 >= census->reach;
	     method.window--) {
		for (method.gram = min_t(u32, method.window, TRAWL_MAX_GRAM); method.gram;
		     method.gram--) {
			method.cost = qgram_cost(pricing, census, &method);
			consider(best, method);
		}
	}
}

static void consider_leaps(struct trawl_method *best, const struct trawl_census *census)
{
	u32 leap = trawl_leap_length(census->terms, census->shortest_piece);

	if (leap && !census->picture_positions && !census->counter_bits)
		consider(best, (struct trawl_method){ TRAWL_FILTER_LEAPS,
						      .cost = PART_COST +
							      LEAP * (u32)TRAWL_CYCLE / leap });
}

struct trawl_method trawl_cheapest_method(const struct trawl_pricing *pricing,
					  const struct trawl_census *census, bool is_whole_set)
{
	struct trawl_method best = { .filter = TRAWL_FILTER_NONE, .cost = TRAWL_IMPOSSIBLE };
	u64 ordering = cost_of(census->hits, ORDERING), unfiltered;
	u32 filters = pricing->request->filters;

	if (census->pieces <= TRAWL_BUCKET_PIECES) {
		u32 leads = min_t(u32, census->shortest_piece, TRAWL_MAX_LEAD);

		consider(&best,
			 (struct trawl_method){ TRAWL_FILTER_PROBE, .cost = census->cost_alone });
		for (u32 lead = 1; lead <= leads && filters & BIT(TRAWL_FILTER_BUCKETS); lead++)
			consider(&best, (struct trawl_method){
						TRAWL_FILTER_BUCKETS, lead,
						.cost = buckets_cost(pricing, census, lead) });
	}
	if (filters & BIT(TRAWL_FILTER_QGRAM))
		consider_qgrams(&best, pricing, census);
	if (filters & BIT(TRAWL_FILTER_ANCHORS) && census->anchored_terms == census->terms)
		consider(&best, (struct trawl_method){
					TRAWL_FILTER_ANCHORS,
					.cost = anchors_cost(pricing->request->isa->width) });
	if (filters & BIT(TRAWL_FILTER_LEAPS))
		consider_leaps(&best, census);
	best.cost += ordering;

	unfiltered = automata_cost(census) + (is_whole_set ? 0 : ordering);
	if (pricing->request->force_filter)
		unfiltered += TRAWL_IMPOSSIBLE / 64;
	consider(&best, (struct trawl_method){ TRAWL_FILTER_NONE, .cost = unfiltered });
	return best;
}
