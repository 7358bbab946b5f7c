/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The further sets that it takes to show the matches in a line, where their lengths vary. */
#ifndef TRAWL_BRUSHES_H
#define TRAWL_BRUSHES_H

#include "../common/patterns.h"
#include "line.h"

struct brushes {
	struct trawl_set *set[2];
	struct trawl_stream *stream[2];
};

bool has_expressions(const struct patterns *patterns);
/* Whether a match can have errors, or be one of a --problem. */
bool is_inexact(const struct patterns *patterns, const struct options *options);

/* Sets the printer's streams for painting. The caller zeroes @brushes, and frees them in any case. */
int make_brushes(struct brushes *brushes, const struct patterns *patterns,
		 const struct options *options, struct printer *printer);
void free_brushes(struct brushes *brushes);

#endif
