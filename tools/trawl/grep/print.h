/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Writes lines, names and separators as GNU grep does, but escaped on a terminal. */
#ifndef TRAWL_GREP_PRINT_H
#define TRAWL_GREP_PRINT_H

#include "matcher.h"

/* What follows a name or a number. */
#define SELECTED ':'
#define CONTEXT '-'

struct printer {
	const struct options *options;
	struct matcher *matcher;
	const char *name; /* NULL if it is not to be shown */
	int number_width;
	bool to_terminal;
};

/* @separator is SELECTED or CONTEXT, or a newline for a name that stands alone. */
void print_name(const struct printer *printer, const char *name, char separator);
void print_group_separator(const struct printer *printer);

/* Returns false, having said why, if the line cannot be read back or searched. */
bool print_line(const struct printer *printer, const struct line *line, char separator);

/* Whether print_line() would write a line just as it is. */
bool prints_verbatim(const struct printer *printer);

#endif
