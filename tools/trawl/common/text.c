// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <trawl/list.h>
#include <unistd.h>

#include "escape.h"
#include "input.h"
#include "text.h"

struct reading {
	const char *name;
	struct text text;
	size_t line_start;
	line_fn fn; /* NULL to keep all the lines */
	void *context;
};

/* Leaves room for one byte more. */
static int append(struct reading *r, const struct trawl_entry *entry)
{
	struct text *text = &r->text;
	size_t len = text->len + entry->pattern.len;

	if (len > MAX_TEXT_BYTES)
		return complain("%s: line %zu: the %s has more than %zu bytes", r->name,
				entry->line, r->fn ? "line" : "file", MAX_TEXT_BYTES);
	if (len >= text->room) {
		char *bytes = realloc(text->bytes, 2 * len + 1);

		if (!bytes)
			return complain("out of memory");
		text->bytes = bytes;
		text->room = 2 * len + 1;
	}
	memcpy(text->bytes + text->len, entry->pattern.text, entry->pattern.len);
	text->len = len;
	return 0;
}

static int take_piece(const struct trawl_entry *entry, void *context)
{
	struct reading *r = context;
	int status = ferror(stdout) ? STATUS_ERROR : append(r, entry);

	if (status || entry->continues)
		return status;
	warn_unless_utf8(r->name, entry->line, r->text.bytes + r->line_start,
			 r->text.len - r->line_start);
	if (!r->fn) {
		r->line_start = r->text.len + 1;
		r->text.bytes[r->text.len++] = '\n';
		return 0;
	}
	status = r->fn(r->text.bytes, r->text.len, entry->line, r->context);
	r->text.len = 0;
	return status;
}

static int read_lines(const char *path, struct reading *r)
{
	FILE *file = open_input(path);
	struct trawl_error error;
	int result;

	r->name = input_name(path);
	if (!file)
		return complain("%s: %s", path, strerror(errno));
	result = trawl_read_list(file, "lines", take_piece, r, &error);
	close_input(file);
	return result < 0 ? complain("%s: %s", r->name, error.message) : result;
}

int for_each_line(const char *path, line_fn fn, void *context)
{
	struct reading reading = { .fn = fn, .context = context };
	int status = read_lines(path, &reading);

	free(reading.text.bytes);
	return status;
}

int read_whole_text(const char *path, struct text *text)
{
	struct reading reading = {};
	int status = read_lines(path, &reading);

	*text = reading.text;
	return status;
}

void put_line(const char *line, size_t len)
{
	static int to_terminal = -1;

	if (to_terminal < 0)
		to_terminal = isatty(STDOUT_FILENO);
	if (to_terminal)
		put_for_terminal(line, len, stdout);
	else
		fwrite(line, 1, len, stdout);
	putchar('\n');
}

int conclude(const struct options *options, uint64_t matches)
{
	if (options->count)
		printf(options->json ? "{\"count\":%" PRIu64 "}\n" : "%" PRIu64 "\n", matches);
	return matches ? STATUS_MATCHED : STATUS_NO_MATCH;
}
