/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Lines that have left the buffer unshown, and that -B may yet ask for. */
#ifndef TRAWL_GREP_BACKLOG_H
#define TRAWL_GREP_BACKLOG_H

#include "line.h"

struct kept_line {
	struct kept_line *next;
	struct line line;
	char text[];
};

/* All zero for none. */
struct backlog {
	struct kept_line *oldest, *newest;
	uint64_t count;
};

/* Copies the line's text, or takes over its spill. Returns 0, or STATUS_ERROR having said why. */
int keep_line(struct backlog *backlog, struct line *line);

/* Forgets all but the newest @count. */
void trim_backlog(struct backlog *backlog, uint64_t count);

#endif
