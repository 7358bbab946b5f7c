// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../support/error.h"
#include "format.h"
#include "unpack.h"

#define KNOWN_FLAGS (TRAWL_LIST_FOR_KERNEL | TRAWL_LIST_EXACT | TRAWL_LIST_ALLOW)

typedef int (*format_fn)(struct trawl_reader *reader);

static const struct {
	const char *name;
	format_fn read;
	u32 most_controls;
} formats[] = {
	/* A plain list may well spell a few control bytes as they are. */
	{ "plain", NULL, 15 },
	{ "lines", NULL, 0 },
	{ "domains", trawl_read_domains, 3 },
	{ "snort", trawl_read_snort, 3 },
	{ "hex", trawl_read_yara, 3 },
};

static int read_line(struct trawl_reader *reader, format_fn read)
{
	const struct trawl_lines *lines = &reader->lines;
	size_t indent = strspn(lines->text, BLANKS);

	trawl_begin_entry(reader);
	if (indent < lines->len && lines->text[indent] != '#')
		trawl_spot_error_page(reader, read);
	if (lines->in_pieces)
		return trawl_emit(reader, lines->text, lines->len, 0);
	if (indent == lines->len || lines->text[0] == '#')
		return 0;
	/* In a plain list, spaces are part of the pattern, and so may markup be. */
	if (!read)
		return trawl_emit(reader, lines->text, lines->len, 0);
	if (lines->text[indent] == '#')
		return 0;
	if (reader->in_web_page) {
		reader->in_web_page = !strcasestr(lines->text, "</html>");
		return trawl_skip(reader, "part of a web page, not of a list");
	}
	if (strlen(lines->text) != lines->len)
		return trawl_skip(reader, "the line holds a NUL byte");
	return read(reader);
}

static int read_lines(struct trawl_reader *reader, FILE *file, format_fn read)
{
	struct trawl_lines *lines = &reader->lines;
	int result;

	lines->file = file;
	result = trawl_unpack_borrowed(&lines->file, TRAWL_MAX_UNPACKED, &lines->unpacking);
	if (result)
		return trawl_error_set(reader->error, result, "%s", lines->unpacking.message);
	while (!result && (result = trawl_next_line(lines, reader->error)) > 0)
		result = read_line(reader, read);
	if (lines->file != file)
		fclose(lines->file);
	return result;
}

/* A caller built against a later release is served as long as it sets nothing that is new. */
static bool are_known(const struct trawl_list_options *options)
{
	if (options->size < sizeof(*options) || options->size > 4096)
		return false;
	for (size_t i = sizeof(*options); i < options->size; i++)
		if (((const u8 *)options)[i])
			return false;
	return !(options->flags & ~KNOWN_FLAGS);
}

int trawl_read_list_with(FILE *file, const struct trawl_list_options *options, trawl_entry_fn fn,
			 void *context, struct trawl_error *error)
{
	struct trawl_reader *reader;
	size_t index = 0;
	int result;

	if (!file || !options || !fn)
		return trawl_error_set(error, -EINVAL, "file, options or fn is NULL");
	if (!are_known(options))
		return trawl_error_set(
			error, -EINVAL,
			"options.size is wrong, or an option needs a later libtrawl");
	while (options->format && strcmp(options->format, formats[index].name) != 0)
		if (++index == ARRAY_SIZE(formats))
			return trawl_error_set(
				error, -EINVAL,
				"the formats are plain, domains, snort, hex and lines");
	if (options->flags & TRAWL_LIST_ALLOW && formats[index].read != trawl_read_domains)
		return trawl_error_set(error, -EINVAL, "only a list of domains can be exceptions");
	reader = calloc(1, sizeof(*reader));
	if (!reader)
		return trawl_error_set(error, -ENOMEM, "out of memory");
	reader->lines.in_pieces = !strcmp(formats[index].name, "lines");
	reader->lines.most_controls = formats[index].most_controls;
	reader->options = *options;
	reader->error = error;
	reader->fn = fn;
	reader->context = context;
	result = read_lines(reader, file, formats[index].read);
	free(reader);
	return result;
}

int trawl_read_list(FILE *file, const char *format, trawl_entry_fn fn, void *context,
		    struct trawl_error *error)
{
	struct trawl_list_options options = { .size = sizeof(options), .format = format };

	return trawl_read_list_with(file, &options, fn, context, error);
}
