/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A scan gives the longest match at each end, and grep wants the longest from
 * each start. So a line is scanned backwards, once, with its expressions
 * mirrored. The matches come last first, and wait on a stack.
 */
#ifndef TRAWL_BACKWARD_H
#define TRAWL_BACKWARD_H

#include "line.h"

struct span {
	uint64_t start, end;
};

/* Fills the stack with the matches in the line that are not empty. */
void scan_backwards(struct painter *p);

/* Takes the next one, in the order of their starts. Returns false after the last. */
bool next_span(struct painter *p, struct span *span);

#endif
