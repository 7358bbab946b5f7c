/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A blend is the machine of a set that cannot be searched for in bytes alone.
 * It has up to three searches, gives each the input in whole characters, and
 * puts their matches in one order.
 */
#ifndef TRAWL_BLEND_H
#define TRAWL_BLEND_H

#include "narrow.h"
#include "wide.h"

struct trawl_blend {
	struct trawl_machine machine;
	struct trawl_inner bytes;
	struct trawl_narrow narrow;
	const struct trawl_wide *wide; /* NULL if there is none */
	bool mirrored;
	bool is_leftmost; /* its owner searches the bytes, and takes all matches of the others */
	size_t bytes_at, narrow_at, wide_at; /* in a state */
};

/* Lays out the state, and fills in the machine. */
void trawl_blend_prepare(struct trawl_blend *blend, bool with_starts);

/* The most bytes in a match of a row. */
size_t trawl_blend_reach(const struct trawl_blend *blend);

/* Returns NULL if @set has no blend. */
const struct trawl_blend *trawl_blend_of(const struct trawl_set *set);

/* Frees the inner sets. */
void trawl_blend_free(const struct trawl_blend *blend);

#endif
