/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A file as lines, whatever its encoding and line ends. UTF-16 and UTF-32 come out as UTF-8. */
#ifndef TRAWL_LINES_H
#define TRAWL_LINES_H

#include <trawl/list.h>

#include "../core/base/env.h"

struct trawl_lines {
	FILE *file;
	struct trawl_error unpacking; /* why a read of a gzipped file failed */
	u32 most_controls; /* at the start of a file that is not binary, or 0 for no limit */
	u8 input[4096];
	size_t at, filled;
	u32 unit; /* bytes in a code unit; 0 before the first line */
	bool big_endian, after_cr;
	bool again; /* the next line is to be this one */
	bool in_pieces, continues; /* a long line is no error, and this is only a piece of one */
	size_t number, len;
	char text[TRAWL_MAX_LINE + 8]; /* ends with a NUL, and may hold others */
};

/* Returns 1 for a line, 0 at the end, or -errno with @error filled in. */
int trawl_next_line(struct trawl_lines *lines, struct trawl_error *error);

/* The line without the white space around it. */
char *trawl_trimmed_line(struct trawl_lines *lines);

#endif
