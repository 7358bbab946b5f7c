/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A line without its end, whether it is in memory or too long for that. */
#ifndef TRAWL_GREP_LINE_H
#define TRAWL_GREP_LINE_H

#include <stdbool.h>
#include <trawl.h>

#define PIECE_SIZE 65536

struct line {
	const char *text; /* NULL if it is in @spill */
	FILE *spill; /* a temporary file */
	uint64_t len;
	uint64_t number, offset; /* in its input */
};

/* Some bytes of a line. All zero at first. */
struct piece {
	uint64_t from, to;
	const char *text;
};

/*
 * Makes @piece hold the byte at @at and what follows it, in @room of PIECE_SIZE bytes if the line
 * is spilled. Returns false, having said why, if that cannot be read back.
 */
bool read_piece(const struct line *line, uint64_t at, struct piece *piece, char *room);

/* Says that a spill has failed, with errno as the cause. Returns STATUS_ERROR. */
int complain_of_spill(void);

/* The number of times that @line_end is in text[0, len). */
size_t count_lines(const char *text, size_t len, char line_end);

#endif
