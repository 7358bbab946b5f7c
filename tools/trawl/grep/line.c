// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "../common/escape.h"
#include "line.h"

/* The compiler counts this many bytes in vectors, and a byte holds their count. */
#define ROW 128

int complain_of_spill(void)
{
	return complain("cannot keep a very long line in a temporary file: %s", strerror(errno));
}

bool read_piece(const struct line *line, uint64_t at, struct piece *piece, char *room)
{
	ssize_t got;

	if (at >= piece->from && at < piece->to)
		return true;
	if (line->text) {
		*piece = (struct piece){ 0, line->len, line->text };
		return true;
	}
	got = pread(fileno(line->spill), room, PIECE_SIZE, (off_t)at);
	if (got <= 0)
		return !complain_of_spill();
	*piece = (struct piece){ at, at + got, room };
	return true;
}

size_t count_lines(const char *text, size_t len, char line_end)
{
	size_t count = 0, at = 0;

	for (; at + ROW <= len; at += ROW) {
		uint8_t in_row = 0;

		for (size_t i = 0; i < ROW; i++)
			in_row += text[at + i] == line_end;
		count += in_row;
	}
	for (const char *end = text + at; (end = memchr(end, line_end, text + len - end)); end++)
		count++;
	return count;
}
