/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The families of engines outside the core, and the parts that each is made of. */
#ifndef TRAWL_CATALOGUE_H
#define TRAWL_CATALOGUE_H

#include "../keyword/families.h"

#define TRAWL_MAX_AXES 3

struct trawl_detail_name {
	const char *part;
	const char *taxonomy; /* its place in a detail sequence, or NULL */
};

/* A choice among the details from @first to @last. */
struct trawl_axis {
	enum trawl_detail first, last;
	enum trawl_detail usual; /* TRAWL_DETAILS for none */
	u32 most;
};

enum trawl_drawing {
	TRAWL_NOT_DRAWN,
	TRAWL_AS_GRAPH, /* a struct trawl_matcher with a graph */
	TRAWL_AS_CHAINS, /* a struct trawl_bitrow */
};

struct trawl_family {
	const char *name, *accepts, *source;
	const char *taxonomy; /* the start of its detail sequence, or NULL */
	trawl_build_fn build;
	u64 details; /* those of every variant */
	enum trawl_drawing drawing;
	struct trawl_axis axes[TRAWL_MAX_AXES + 1]; /* ends with an empty one */
};

extern const struct trawl_detail_name trawl_detail_names[TRAWL_DETAILS];
/* Ends with an empty one. */
extern const struct trawl_family trawl_families[];

/* Returns why these details together would miss matches, or NULL. */
const char *trawl_unsoundness(u64 details);

/* Of the pairs of shifts, only those that the thesis proposes are listed. */
bool trawl_is_listed_pair(u64 pair);

/* Returns the details of the cw or bm variant that always shifts as these do; often the same. */
u64 trawl_shifts_like(u64 details);

#endif
