/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Prints a line that grep selected, whether it is in memory or too long for that. */
#ifndef TRAWL_LINE_H
#define TRAWL_LINE_H

#include "../common/options.h"

struct line {
	const char *text; /* NULL if it is in @spill */
	FILE *spill;
	uint64_t len, number;
};

struct printer {
	const struct options *options;
	/* These find what to paint. Each is at its start, or NULL. */
	struct trawl_stream *forward;
	struct trawl_stream *mirrored; /* for exact expressions */
	struct trawl_stream *mid_line; /* for the rest of a line, where inexact lengths vary */
	const char *name; /* NULL if it is not to be shown */
	bool to_terminal;
};

/* One line being printed. */
struct painter {
	const struct printer *printer;
	const struct line *line;
	uint64_t printed;
	bool failed;
};

/* Scans the line from @from on; offsets count from there. */
void scan_line(struct painter *p, struct trawl_stream *stream, uint64_t from, trawl_match_fn fn,
	       void *context);
/* Prints up to the end of a match. */
void paint(struct painter *p, uint64_t start, uint64_t end);

/* The file's name, then @separator unless it is NUL. */
void print_name(const struct printer *printer, const char *name, char separator);
/* Returns false, with errno set, if the spill cannot be read back. */
bool print_line(const struct printer *printer, const struct line *line);

#endif
