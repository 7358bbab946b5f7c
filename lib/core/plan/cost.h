/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The cost model: guesses, in cycles for each byte of text, at what each way of
 * searching for some terms would cost. Each is the price of the loop, plus the
 * chance of a false candidate times the price of dealing with one.
 *
 * Take the one term "plum", and vectors of 32 bytes. The table of rarity.h has
 * p as 1.5% of text, m as 1.9% and u as 2.1%. A probe tests those three
 * everywhere, and all pass at one byte in 170,000:
 *
 *	the part itself		1 / 48				0.021
 *	the loop		1.5 cycles a vector / 32	0.047
 *	false candidates	about 50 cycles / 170,000	0.000
 *
 * That is 0.07, where Shift-Or would take 2, so the probe is chosen. A part of
 * twenty such terms would need twenty probes, or 1.4, and buckets are cheaper.
 *
 * The guesses rest on the patterns alone; a filter that turns out worse stands
 * aside at run time.
 */
#ifndef TRAWL_COST_H
#define TRAWL_COST_H

#include "../filter/anchor.h"
#include "../filter/buckets.h"
#include "../filter/leaps.h"
#include "../filter/probe.h"
#include "../filter/qgram.h"
#include "compile.h"
#include "repeats.h"

/* Costs are in cycles for each byte of text, times this. */
#define TRAWL_CYCLE 65536ULL
#define TRAWL_IMPOSSIBLE (U64_MAX >> 8)

struct trawl_pricing {
	const struct trawl_request *request;
	const struct trawl_terms *terms;
	const struct trawl_rarity *rarity;
	struct trawl_repeats repeats;
	int anchor; /* the mark that most terms hold, or TRAWL_NO_ANCHOR */
	struct trawl_probe probes[TRAWL_MAX_PROBES]; /* scratch */
};

/* What the costs of some terms depend on. All zero for none. */
struct trawl_census {
	u64 terms, anchored_terms, pieces, windows;
	u64 plain_positions, picture_positions, counter_bits; /* the last, of terms with errors */
	u64 hits; /* the chance of a match at a byte */
	u32 reach, shortest_piece;
	/* These are only known for up to TRAWL_BUCKET_PIECES pieces. */
	u64 lead_chance[TRAWL_MAX_LEAD], sketch_chance[TRAWL_SKETCHES];
	u64 cost_alone;
};

/* TRAWL_FILTER_PROBE stands for a probe or lanes. */
struct trawl_choice {
	enum trawl_filter_kind filter;
	u32 window, gram; /* the gram of leaps is their factor */
	const struct trawl_sketch *sketch; /* of buckets, or NULL */
	u32 parts; /* the terms are shared evenly among this many; 0 for one */
	u64 cost;
};

struct trawl_method {
	struct trawl_choice first, spare;
};

/* @reach and @variants are trawl_qgram_reach()'s. */
void trawl_census_add(struct trawl_census *census, struct trawl_pricing *pricing,
		      const struct trawl_term *term, u32 reach, u32 variants);
void trawl_census_merge(struct trawl_census *census, const struct trawl_census *more);

/* @is_whole_set: then automata need nothing to put their matches in order. */
struct trawl_method trawl_cheapest_method(const struct trawl_pricing *pricing,
					  const struct trawl_census *census, bool is_whole_set);

#endif
