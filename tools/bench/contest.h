/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Races among Trawl's own engines. */
#ifndef TRAWL_BENCH_CONTEST_H
#define TRAWL_BENCH_CONTEST_H

#include "peers.h"

#define ENTRANTS 18

/* The planner, and then the best few of each family, which share a colour on the map. */
extern const struct entrant {
	const char *engine, *colour;
} entrants[ENTRANTS];

/* @count different strings of @len bytes from the text, or fewer if it runs out of them. */
struct list draw_keywords(const struct haystack *haystack, size_t count, size_t len);
void free_keywords(struct list list);

/*
 * Fills @speeds, in MB/s, for the @engines up to a NULL. One that refuses the
 * patterns, or is hopelessly slow, gets 0. Exits if two disagree.
 */
void hold_contest(const char *const *engines, struct list list, const struct haystack *haystack,
		  double *speeds);

/* Leaves the fastest of the named entrants in @best, which has a haystack, and returns its name. */
const char *build_fastest_engine(struct peer *best, struct list list);

/* The first half a megabyte of a file. */
struct haystack read_sample(const char *path);

#endif
