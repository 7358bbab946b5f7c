/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Counts the lines of lists that have the same thing to be said of them, to say it once. */
#ifndef TRAWL_TALLY_H
#define TRAWL_TALLY_H

#include <stddef.h>

#define TALLY_ROWS 48

/* All zero for none. */
struct tally {
	struct tally_row {
		char text[240];
		const char *first_file, *last_file; /* NULL for -e */
		size_t first_line, last_line, lines;
	} row[TALLY_ROWS];
	size_t rows;
};

void add_to_tally(struct tally *tally, const char *text, const char *file, size_t line);
/* Complains once for each text, with @verb after the number of its lines. */
void report_tally(const struct tally *tally, const char *verb);

static inline const char *plural(size_t count)
{
	return count == 1 ? "" : "s";
}

#endif
