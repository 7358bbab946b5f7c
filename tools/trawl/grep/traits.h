/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What the text of the patterns shows about their matches. Each trait errs on
 * the side that only costs time.
 */
#ifndef TRAWL_GREP_TRAITS_H
#define TRAWL_GREP_TRAITS_H

#include <stdbool.h>
#include <trawl.h>

struct traits {
	bool has_empty; /* the empty pattern, which the library does not take */
	bool varies; /* matches may have any length, or depend on what is around them */
	bool hides; /* a pattern may have several matches with one end, of which one is reported */
	bool is_inexact;
	bool is_special; /* some pattern is more than a string that fits in a line */
	bool sees_edges; /* a line among others may not match as it does alone */
};

void add_traits(struct traits *traits, const struct trawl_pattern *pattern, char line_end);

/* What to write before @pattern so that its ^ and $ see grep's lines, or NULL. */
const char *prefix_for(const struct trawl_pattern *pattern, char line_end);

#endif
