// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../support/error.h"
#include "format.h"
#include "unpack.h"

typedef int (*format_fn)(struct trawl_reader *reader);

static const struct {
	const char *name;
	format_fn read;
} formats[] = {
	{ "plain", NULL },
	{ "lines", NULL },
	{ "domains", trawl_read_domains },
	{ "snort", trawl_read_snort },
	{ "hex", trawl_read_hex },
};

int trawl_emit(struct trawl_reader *reader, const char *text, size_t len, u32 flags)
{
	struct trawl_entry entry = {
		.line = reader->line,
		.pattern = { .text = text, .len = len, .flags = flags },
		.continues = reader->lines.continues,
	};

	return reader->fn(&entry, reader->context);
}

int trawl_skip(struct trawl_reader *reader, const char *cause)
{
	struct trawl_entry entry = { .line = reader->line, .skipped = cause };

	return reader->fn(&entry, reader->context);
}

static int read_line(struct trawl_reader *reader, format_fn read)
{
	const struct trawl_lines *lines = &reader->lines;
	size_t indent = strspn(lines->text, " \t");

	reader->line = lines->number;
	if (lines->in_pieces)
		return trawl_emit(reader, lines->text, lines->len, 0);
	if (indent == lines->len || lines->text[0] == '#')
		return 0;
	/* In a plain list, spaces are part of the pattern. */
	if (!read)
		return trawl_emit(reader, lines->text, lines->len, 0);
	if (lines->text[indent] == '#')
		return 0;
	if (strlen(lines->text) != lines->len)
		return trawl_skip(reader, "the line holds a NUL byte");
	return read(reader);
}

int trawl_read_list(FILE *file, const char *format, trawl_entry_fn fn, void *context,
		    struct trawl_error *error)
{
	struct trawl_reader *reader;
	size_t index = 0;
	int result;

	if (!file || !fn)
		return trawl_error_set(error, -EINVAL, "file or fn is NULL");
	while (format && strcmp(format, formats[index].name) != 0)
		if (++index == ARRAY_SIZE(formats))
			return trawl_error_set(
				error, -EINVAL,
				"the formats are plain, domains, snort, hex and lines");
	reader = calloc(1, sizeof(*reader));
	if (!reader)
		return trawl_error_set(error, -ENOMEM, "out of memory");
	reader->lines.file = file;
	reader->lines.in_pieces = !strcmp(formats[index].name, "lines");
	reader->error = error;
	reader->fn = fn;
	reader->context = context;

	if (!reader->lines.in_pieces)
		reader->lines.most_controls = formats[index].read ? 3 : 15;

	result = trawl_unpack_borrowed(&reader->lines.file, TRAWL_MAX_UNPACKED,
				       &reader->lines.unpacking);
	if (result && error)
		*error = reader->lines.unpacking;
	while (!result && (result = trawl_next_line(&reader->lines, error)) > 0)
		result = read_line(reader, formats[index].read);
	if (reader->lines.file != file)
		fclose(reader->lines.file);
	free(reader);
	return result;
}
