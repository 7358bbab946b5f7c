/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Files that are read as text: the same whatever their encoding and line ends. */
#ifndef TRAWL_TEXT_H
#define TRAWL_TEXT_H

#include "options.h"

/* The most bytes of a line, or of a file that is read whole. */
#define MAX_TEXT_BYTES ((size_t)64 << 20)

struct text {
	char *bytes;
	size_t len, room;
};

/* Lines count from 1. Returns 0 to go on, or STATUS_ERROR having said why. */
typedef int (*line_fn)(const char *line, size_t len, size_t number, void *context);

int for_each_line(const char *path, line_fn fn, void *context);

/* Lines end with a newline. The caller frees text->bytes, also after a failure. */
int read_whole_text(const char *path, struct text *text);

/* Prints a line of the user's, escaped if standard output is a terminal. */
void put_line(const char *line, size_t len);

/* Prints the total if it was asked for, and returns the exit status for it. */
int conclude(const struct options *options, uint64_t matches);

#endif
