/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What users bring from grep: patterns that it reads otherwise than Trawl does. */
#ifndef TRAWL_GREP_HABITS_H
#define TRAWL_GREP_HABITS_H

#include "../common/patterns.h"

/* Whether the patterns are in the pattern language, and not entries of some kind of list. */
bool are_written_by_hand(const struct options *options);

/*
 * Makes each line of each -e a pattern of its own. The caller frees the new
 * options->sources, and not the old, once this has returned 0.
 */
int split_pattern_lines(struct options *options);

/* Warns of the first pattern with each kind of difference. */
void warn_of_grep_habits(const struct patterns *patterns, const struct options *options);

#endif
