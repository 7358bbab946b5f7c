/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The filter for long terms. Like the factor automata, it reads a little of
 * the text and leaps over the rest: a term's last w bytes hold w - 15 factors
 * of 16 bytes, so one look in every w - 15 places cannot miss them all. The
 * leap is fixed, so a look never waits for the one before it.
 */
#ifndef TRAWL_LEAPS_H
#define TRAWL_LEAPS_H

#include "index.h"

#define TRAWL_LEAP_FACTOR 16

/* The leap for @terms terms of at least @shortest bytes, or 0 if there can be none. */
u32 trawl_leap_length(u64 terms, u32 shortest);

/* The terms must have no classes and no errors. */
struct trawl_filter *trawl_leaps_build(struct trawl_builder *builder,
				       const struct trawl_group *group);

/* A trawl_filter_fn, the same for every instruction set. */
size_t trawl_leaps_scan(const struct trawl_filter *filter, struct trawl_search *search,
			size_t first, size_t stop);

#endif
