// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>

#include "escape.h"
#include "tally.h"

void add_to_tally(struct tally *tally, const char *text, const char *file, size_t line)
{
	struct tally_row *row = tally->row, *last = row + TALLY_ROWS - 1;

	while (row < last && row->lines && strncmp(row->text, text, sizeof(row->text) - 1) != 0)
		row++;
	if (!row->lines) {
		snprintf(row->text, sizeof(row->text), "%s", row < last ? text : "other causes");
		row->first_file = file;
		row->first_line = line;
		tally->rows++;
	}
	row->lines += !row->lines || !file || file != row->last_file || line != row->last_line;
	row->last_file = file;
	row->last_line = line;
}

void report_tally(const struct tally *tally, const char *verb)
{
	for (const struct tally_row *row = tally->row; row < tally->row + tally->rows; row++) {
		if (row->first_file)
			complain("%zu line%s%s (first %s:%zu): %s", row->lines, plural(row->lines),
				 verb, row->first_file, row->first_line, row->text);
		else
			complain("%zu line%s%s: %s", row->lines, plural(row->lines), verb,
				 row->text);
	}
}
