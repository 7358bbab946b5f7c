/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Matches arrive by their ends, and grep shows the leftmost and longest that do not overlap. */
#ifndef TRAWL_LEFTMOST_H
#define TRAWL_LEFTMOST_H

#include "line.h"

/* Calls paint() for each of them, in order. */
void paint_matches(struct painter *p);

#endif
