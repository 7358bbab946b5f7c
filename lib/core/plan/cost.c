// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../engine/acpic.h"
#include "cost.h"

/* Entering and leaving a part, spread over a packet. */
#define PART_COST (TRAWL_CYCLE / 48)

/* In cycles. */
#define WRONG_BRANCH 22
#define CONFIRMING 20
#define ORDERING 30
#define LEAP 7
#define TESTING_A_WINDOW 11
#define TESTING_A_MARK 60
#define TRYING_A_SUSPECT 40

/* Past this, a match is too rare to count. */
#define LONGEST_COMMON_TERM 8
/* Text is taken to have at least one mark in every so many bytes. */
#define ANCHOR_SPACING 40
/* The text may be far more like the terms than a short list can show. A spare allows for this much. */
#define WARINESS 12
#define MOST_SKETCHED_PARTS 4

static u64 cost_of(u64 chance, u64 cycles)
{
	return (min_t(u64, chance, 256 * TRAWL_CERTAIN) >> 16) * cycles;
}

/* Of something done once for each vector in which any lane has @chance. */
static u64 cost_by_vector(u64 chance, u32 width, u64 cycles)
{
	chance = min_t(u64, chance, TRAWL_CERTAIN);
	/* Lanes that pass come in clusters, so however many there are, some vectors have none. */
	return cost_of(div64_u64(chance << 16, 65536 + (chance * width >> 16)), cycles);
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
		for (u32 i = 0; i < TRAWL_SKETCHES; i++) {
			u64 chance;

			trawl_place_sketch(pricing->rarity, pricing->terms, term, from, to,
					   &trawl_sketches[i], &chance);
			census->sketch_chance[i] += chance;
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
	for (u32 i = 0; i < TRAWL_SKETCHES; i++)
		census->sketch_chance[i] += more->sketch_chance[i];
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

static u64 chance_of_any(const struct trawl_pricing *pricing, u32 bytes, u64 count)
{
	return trawl_chance_of_any(&pricing->repeats, bytes, count);
}

static u64 buckets_cost(const struct trawl_pricing *pricing, const struct trawl_census *census,
			u32 lead)
{
	u32 sharing = DIV_ROUND_UP((u32)census->pieces, TRAWL_BUCKETS);
	u32 eighths = max_t(u32, census->pieces, TRAWL_BUCKETS);
	/* Terms in one bucket also accept each other's bytes, and mixtures of their halves. */
	u32 blur = min_t(u32, 2 * eighths - TRAWL_BUCKETS, eighths + eighths / 2);
	u32 flank = min_t(u32, census->shortest_piece - lead, TRAWL_FLANK);
	u64 chance = div64_u64(census->lead_chance[lead - 1] * TRAWL_BUCKETS, eighths), cost;
	u32 width = pricing->request->isa->width;

	for (u32 i = 0; i < lead; i++)
		chance = min_t(u64, chance * blur / TRAWL_BUCKETS, TRAWL_CERTAIN);
	chance = max_t(u64, chance, chance_of_any(pricing, lead, census->pieces) / 2);
	if (width > 8)
		cost = (2 + 4 * lead) * (u32)TRAWL_CYCLE / 2 / width +
		       cost_by_vector(chance, width, WRONG_BRANCH + 4 * TRAWL_FLANK);
	else
		cost = 5 * TRAWL_CYCLE / 4 + cost_of(chance, WRONG_BRANCH + 2 * TRAWL_COLUMNS);

	while (flank--)
		chance = trawl_and_weight(
			chance,
			min_t(u64, chance_of_any(pricing, 1, blur) / TRAWL_BUCKETS >> 16, 65536));
	return PART_COST + cost + cost_of(chance, WRONG_BRANCH + sharing * CONFIRMING);
}

static u64 sketch_cost(const struct trawl_pricing *pricing, const struct trawl_census *census,
		       u32 index, u32 parts)
{
	const struct trawl_sketch *sketch = &trawl_sketches[index];
	u32 width = pricing->request->isa->width;
	/* The terms in a bucket, in eighths. Each lets through what the others have. */
	u32 sharing = max_t(u32, (u32)census->pieces / parts, TRAWL_BUCKETS);
	u32 span = min_t(u32, trawl_sketch_span(sketch), census->shortest_piece);
	u64 chance = census->sketch_chance[index], cost;

	for (u32 i = 1; i < sketch->tests; i++)
		chance = min_t(u64,
			       chance * (sharing - (sharing - TRAWL_BUCKETS) / 4) / TRAWL_BUCKETS,
			       TRAWL_CERTAIN);
	chance += chance_of_any(pricing, span, census->pieces);
	/* A sketch that passes in most vectors is dropped at once, and the lead does the work. */
	if (2 * chance * width > parts * TRAWL_CERTAIN)
		return TRAWL_IMPOSSIBLE;
	cost = parts * (PART_COST + (1 + 2 * sketch->tests) * (u32)TRAWL_CYCLE / 2 / width +
			cost_by_vector(div64_u64(chance, parts), width, 3 * WRONG_BRANCH));
	/* If the sketches fail, each part still makes a pass of its own. */
	return cost + cost * (parts - 1) / 4;
}

/* Of the looks, of the windows that they let by, and of those that are some term's. */
static u64 qgram_cost(const struct trawl_pricing *pricing, const struct trawl_census *census,
		      const struct trawl_choice *choice, u32 wariness)
{
	u32 stride = choice->window - choice->gram + 1;
	u32 bits = trawl_gram_table_bits(census->windows, stride);
	bool packed = trawl_packs_grams(census->windows);
	/* Most ways of filling in a class make no word. */
	u64 likely_windows = census->pieces + (census->windows - census->pieces) / 16;
	u64 passes = (min_t(u64, census->windows, BIT(26)) << 32 >> bits) +
		     chance_of_any(pricing, choice->gram, likely_windows * wariness);
	u32 look = packed ? 14 : bits > TRAWL_SMALL_TABLE ? 9 : 8;

	passes = min_t(u64, passes * trawl_gram_spread(census->windows, stride),
		       64 * TRAWL_CERTAIN);
	/* Common grams are shared, so the sum overstates them. */
	passes = div64_u64(passes << 16, 65536 + (passes >> 16));
	return PART_COST + look * (u32)TRAWL_CYCLE / 4 / stride +
	       cost_of(passes, TESTING_A_WINDOW) +
	       cost_of(chance_of_any(pricing, choice->window, likely_windows * wariness),
		       TRYING_A_SUSPECT);
}

static u64 anchors_cost(const struct trawl_pricing *pricing)
{
	u32 width = pricing->request->isa->width;
	u32 weight = max_t(u32, pricing->rarity->weight[pricing->anchor] * 2 / 5,
			   65536 / ANCHOR_SPACING);

	return PART_COST + (width > 8 ? 10 : 4) * (u32)TRAWL_CYCLE / width +
	       cost_of(trawl_and_weight(TRAWL_CERTAIN, weight), TESTING_A_MARK);
}

static void consider(struct trawl_choice *best, struct trawl_choice choice)
{
	if (choice.cost < best->cost)
		*best = choice;
}

static void consider_qgrams(struct trawl_choice *best, const struct trawl_pricing *pricing,
			    const struct trawl_census *census, u32 wariness)
{
	struct trawl_choice choice = { .filter = TRAWL_FILTER_QGRAM };

	/* A window much shorter than the reach is never better. */
	for (choice.window = census->reach; choice.window && choice.window + 2 >= census->reach;
	     choice.window--) {
		for (choice.gram = min_t(u32, choice.window, TRAWL_MAX_GRAM); choice.gram;
		     choice.gram--) {
			choice.cost = qgram_cost(pricing, census, &choice, wariness);
			consider(best, choice);
		}
	}
}

static void consider_leaps(struct trawl_choice *best, const struct trawl_pricing *pricing,
			   const struct trawl_census *census, u32 wariness)
{
	struct trawl_choice choice = { .filter = TRAWL_FILTER_LEAPS };

	if (census->picture_positions || census->counter_bits)
		return;
	for (choice.gram = TRAWL_MAX_FACTOR; choice.gram >= TRAWL_MIN_FACTOR; choice.gram -= 2) {
		u32 leap = trawl_leap_length(census->terms, census->shortest_piece, choice.gram);

		if (!leap)
			continue;
		choice.cost = PART_COST + LEAP * (u32)TRAWL_CYCLE / leap +
			      cost_of(chance_of_any(pricing, choice.gram, census->terms * wariness),
				      TRYING_A_SUSPECT);
		/* A longer factor is safer, so a shorter has to be clearly better. */
		choice.cost += choice.cost * (TRAWL_MAX_FACTOR - choice.gram) / 32;
		consider(best, choice);
	}
}

static void consider_hashing(struct trawl_choice *best, const struct trawl_pricing *pricing,
			     const struct trawl_census *census, u32 wariness)
{
	if (pricing->request->filters & BIT(TRAWL_FILTER_QGRAM))
		consider_qgrams(best, pricing, census, wariness);
	if (pricing->request->filters & BIT(TRAWL_FILTER_LEAPS))
		consider_leaps(best, pricing, census, wariness);
}

static void consider_buckets(struct trawl_choice *best, const struct trawl_pricing *pricing,
			     const struct trawl_census *census)
{
	u32 leads = min_t(u32, census->shortest_piece, TRAWL_MAX_LEAD);

	for (u32 lead = 1; lead <= leads; lead++)
		consider(best,
			 (struct trawl_choice){ TRAWL_FILTER_BUCKETS, lead,
						.cost = buckets_cost(pricing, census, lead) });
	if (pricing->request->isa->width == 8)
		return;
	/* Fewer terms in a bucket can be worth another pass. */
	for (u32 parts = 1;
	     parts <= min_t(u32, DIV_ROUND_UP((u32)census->terms, 12), MOST_SKETCHED_PARTS);
	     parts++)
		for (u32 i = 0; i < TRAWL_SKETCHES; i++)
			consider(best, (struct trawl_choice){
					       TRAWL_FILTER_BUCKETS, leads,
					       .sketch = &trawl_sketches[i], .parts = parts,
					       .cost = sketch_cost(pricing, census, i, parts) });
}

/* A short list says little about the text, and a second filter for it takes little room. */
static struct trawl_choice choose_spare(const struct trawl_pricing *pricing,
					const struct trawl_census *census,
					const struct trawl_choice *first)
{
	const struct trawl_choice none = { TRAWL_FILTER_NONE, .cost = automata_cost(census) };
	struct trawl_choice spare = none;

	if (census->pieces > TRAWL_BUCKET_PIECES || first->filter == TRAWL_FILTER_NONE ||
	    first->filter == TRAWL_FILTER_LEAPS || pricing->request->engine != TRAWL_ENGINE_AUTO)
		return none;
	consider_hashing(&spare, pricing, census, WARINESS);
	if (spare.filter == TRAWL_FILTER_QGRAM)
		spare.cost = qgram_cost(pricing, census, &spare, 1);
	return spare.filter == first->filter && spare.gram <= first->gram ? none : spare;
}

struct trawl_method trawl_cheapest_method(const struct trawl_pricing *pricing,
					  const struct trawl_census *census, bool is_whole_set)
{
	struct trawl_choice best = { .filter = TRAWL_FILTER_NONE, .cost = TRAWL_IMPOSSIBLE };
	u64 ordering = cost_of(census->hits, ORDERING), unfiltered;
	u32 filters = pricing->request->filters;

	if (census->pieces <= TRAWL_BUCKET_PIECES) {
		consider(&best, (struct trawl_choice){ TRAWL_FILTER_PROBE, .parts = census->terms,
						       .cost = census->cost_alone });
		if (filters & BIT(TRAWL_FILTER_BUCKETS))
			consider_buckets(&best, pricing, census);
	}
	consider_hashing(&best, pricing, census, 1);
	if (filters & BIT(TRAWL_FILTER_ANCHORS) && census->anchored_terms == census->terms)
		consider(&best, (struct trawl_choice){ TRAWL_FILTER_ANCHORS,
						       .cost = anchors_cost(pricing) });
	/* Parts compete for the caches, and their hits must be merged. */
	if (!is_whole_set && best.filter != TRAWL_FILTER_NONE)
		best.cost += best.cost / 4;
	best.cost += ordering;

	unfiltered = automata_cost(census) + (is_whole_set ? 0 : ordering);
	if (pricing->request->force_filter)
		unfiltered += TRAWL_IMPOSSIBLE / 64;
	consider(&best, (struct trawl_choice){ TRAWL_FILTER_NONE, .cost = unfiltered });
	return (struct trawl_method){ best, choose_spare(pricing, census, &best) };
}
