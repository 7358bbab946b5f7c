/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The filters for one term. A probe tests one position of the term against
 * as many places in the text as a vector has lanes. The rarest positions come
 * first, so most vectors are dismissed after two or three.
 *
 * "probe" is for exact terms. "lanes" is for mismatches: it counts the probes
 * that pass in each lane, and goes on while any lane has failed at most k.
 */
#ifndef TRAWL_PROBE_H
#define TRAWL_PROBE_H

#include "../pattern/rarity.h"
#include "../search/search.h"

#define TRAWL_LEAD_PROBES 3
#define TRAWL_EXACT_PROBES 8
/* Lanes count in seven bits. */
#define TRAWL_MAX_PROBES 120

/* Passes a byte whose @mask bits are @value: every member of a class, and maybe others. */
struct trawl_probe {
	u64 mask, value; /* repeated in each byte */
	u32 offset;
	u32 weight;
};

struct trawl_probes {
	struct trawl_filter filter;
	u32 id, errors;
	bool lead_of_one; /* the first is a rare byte, and no other is rare */
	bool lead_of_two; /* the first two are rare enough to start with */
	bool lead_is_plain; /* the lead needs no masks */
	u32 count; /* at least TRAWL_LEAD_PROBES for an exact term, by repeating if need be */
	struct trawl_probe probe[];
};

/* Picks up to @room probes of @term, rarest first, and returns how many. */
u32 trawl_pick_probes(const struct trawl_rarity *rarity, const struct trawl_terms *terms,
		      const struct trawl_term *term, struct trawl_probe *probes, u32 room);

static inline u32 trawl_probes_wanted(const struct trawl_term *term)
{
	return term->errors ? min_t(u32, 16 + 4 * term->errors, TRAWL_MAX_PROBES) :
			      TRAWL_EXACT_PROBES;
}

/* The term must have fewer errors than TRAWL_MAX_PROBES. */
struct trawl_filter *trawl_probes_build(struct trawl_builder *builder,
					const struct trawl_rarity *rarity,
					const struct trawl_group *group);

#endif
