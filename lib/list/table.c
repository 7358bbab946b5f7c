// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Names in a column of CSV. A heading can say which. Without one it is the
 * first, or the second after a rank; a name further on may be anything.
 */
#include "domains.h"

#define SEPARATORS ",;\t"
#define HEADINGS "domain domains domain_name domainname hostname host fqdn"

struct cell {
	char *text;
	size_t len;
};

/* Moves *@at past the cell and its separator, or to NULL after the last. */
static struct cell take_cell(char **at, char separator)
{
	struct cell cell = { *at + strspn(*at, " ") };
	bool is_quoted = *cell.text == '"';
	char *end = cell.text += is_quoted;

	while (is_quoted && *end && (*end != '"' || end[1] == '"'))
		end += 1 + (*end == '"');
	*at = strchr(end, separator);
	if (!is_quoted)
		end = *at ? *at : end + strlen(end);
	if (*at)
		++*at;
	while (end > cell.text && end[-1] == ' ')
		end--;
	cell.len = end - cell.text;
	return cell;
}

static bool is_name(struct cell cell)
{
	return trawl_is_dotted_name(cell.text, cell.len);
}

/* The clearest heading wins: a column called "name" may have the names of something else. */
static bool read_heading(struct trawl_dialect *table, char *line, char separator)
{
	u32 column = 0, best = 0;
	bool is_clear = false;

	for (char *at = line; at;) {
		struct cell cell = take_cell(&at, separator);

		column++;
		if (is_name(cell))
			return false;
		if (!is_clear && trawl_is_among(cell.text, cell.len, HEADINGS " name site")) {
			best = column;
			is_clear = trawl_is_among(cell.text, cell.len, HEADINGS);
		}
	}
	if (best) {
		table->column = best;
		table->separator = separator;
	}
	return best;
}

static struct cell cell_at(char *at, char separator, u32 column)
{
	struct cell cell = {};

	for (; at && column; column--)
		cell = take_cell(&at, separator);
	return column ? (struct cell){ "" } : cell;
}

static struct cell guess_cell(char *line, char separator)
{
	struct cell first = cell_at(line, separator, 1), second = cell_at(line, separator, 2);

	if (first.len && strspn(first.text, "0123456789") == first.len)
		return second;
	/* A note may follow a bare name after a tab, and a second name makes the row unclear. */
	return separator == '\t' || is_name(second) ? (struct cell){ "" } : first;
}

bool trawl_try_table(struct trawl_reader *reader, char *line, int *result)
{
	struct trawl_dialect *table = &reader->dialect;
	char separator = line[strcspn(line, SEPARATORS "#$|/")];
	struct cell cell;

	if (table->column)
		separator = table->separator;
	else if (!separator && *line == '"')
		separator = ',';
	else if (!separator || !strchr(SEPARATORS, separator))
		return false;

	if (table->column) {
		cell = cell_at(line, separator, table->column);
	} else if (read_heading(table, line, separator)) {
		return true;
	} else {
		cell = guess_cell(line, separator);
	}
	if (!is_name(cell)) {
		if (separator == '\t' && !table->column)
			return false;
		*result = trawl_skip(reader, "a row without a domain where one should be");
		return true;
	}
	cell.text[cell.len] = '\0';
	*result = trawl_emit_bare_name(reader, cell.text);
	return true;
}
