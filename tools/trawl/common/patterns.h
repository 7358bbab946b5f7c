/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The patterns of a command line, and where each came from. */
#ifndef TRAWL_PATTERNS_H
#define TRAWL_PATTERNS_H

#include "options.h"

struct origin {
	const char *file; /* NULL for -e */
	size_t line;
};

/* All zero for none. */
struct patterns {
	struct trawl_pattern *pattern;
	struct origin *origin;
	size_t count, room, skipped;
};

int add_pattern(struct patterns *patterns, struct trawl_pattern pattern, struct origin origin);
int gather_patterns(struct patterns *patterns, const struct options *options);
void free_patterns(struct patterns *patterns);

/* Shows progress if they are so many that compiling will take a while. */
void announce_compiling(const struct patterns *patterns);

/* Gathers them first. */
int compile_patterns(struct patterns *patterns, const struct options *options,
		     struct trawl_set **set);

/* The cause, after the pattern and offset if there are any. Valid until the next call. */
const char *describe_error(const struct patterns *patterns, const struct trawl_error *error);

/* The columns of a match, to the end of its line; in JSON, to the end of its object. */
void print_match(const struct patterns *patterns, const struct trawl_match *match, bool json);

#endif
