/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Takes the lines of one input in order, counts those that are selected, and
 * shows them with their context. A line is selected if it matches, or with -v
 * if it does not.
 */
#ifndef TRAWL_GREP_SELECTION_H
#define TRAWL_GREP_SELECTION_H

#include "backlog.h"
#include "print.h"

struct selection {
	struct printer printer;
	bool shows_lines, failed;
	bool follows_a_group; /* of this input or an earlier one */
	uint64_t selected, most;
	uint64_t selected_to; /* the offset after the last selected line */
	uint64_t shown_to; /* the same for the last that was shown, or NOT_GIVEN */
	uint64_t owed; /* lines of context that are yet to be shown */
	struct backlog backlog;

	/* The lines in hand, and how far into them each job has come. */
	const char *text;
	uint64_t offset;
	size_t taken, shown, numbered;
	uint64_t lines; /* before @numbered; counted only for -n */
};

/* Begins an input, of which at most @most lines are selected. */
void start_selection(struct selection *s, bool shows_lines, uint64_t most);

/* The last byte of @text ends a line. */
void select_lines(struct selection *s, const char *text, size_t len);

/* One line that is too long for the buffer. It may take over the spill, and set that to NULL. */
void select_long_line(struct selection *s, struct line *line, bool matches);

static inline bool wants_more(const struct selection *s)
{
	return !s->failed && (s->selected < s->most || (s->owed && s->shows_lines));
}

#endif
