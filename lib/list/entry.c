// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What every format uses to hand its entries to the caller. */
#include <stdarg.h>

#include "../core/pattern/domain.h"
#include "format.h"

bool trawl_is_among(const char *word, size_t len, const char *words)
{
	while (*words) {
		size_t own = strcspn(words, " ");

		if (own == len && !strncasecmp(word, words, len))
			return true;
		words += own + (words[own] == ' ');
	}
	return false;
}

void trawl_begin_entry(struct trawl_reader *reader)
{
	reader->line = reader->lines.number;
	reader->note = NULL;
	reader->label[0] = '\0';
	reader->pattern_len = 0;
}

int trawl_emit(struct trawl_reader *reader, const char *text, size_t len, u32 flags)
{
	struct trawl_entry entry = {
		.line = reader->line,
		.pattern = { .text = text, .len = len, .flags = flags },
		.continues = reader->lines.continues,
		.is_error_page = reader->is_error_page,
		.note = reader->note,
		.label = reader->label[0] ? reader->label : NULL,
	};

	if (reader->options.flags & TRAWL_LIST_ALLOW) {
		entry.pattern.flags |= TRAWL_EXCEPTION;
		entry.note = NULL;
	}
	return reader->fn(&entry, reader->context);
}

int trawl_skip(struct trawl_reader *reader, const char *cause)
{
	struct trawl_entry entry = {
		.line = reader->line,
		.skipped = cause,
		.is_error_page = reader->is_error_page,
	};

	return reader->fn(&entry, reader->context);
}

void trawl_put(struct trawl_reader *reader, const char *format, ...)
{
	va_list arguments;

	if (reader->pattern_len > TRAWL_MAX_TEXT)
		return;
	va_start(arguments, format);
	reader->pattern_len += vsnprintf(reader->pattern + reader->pattern_len,
					 sizeof(reader->pattern) - reader->pattern_len, format,
					 arguments);
	va_end(arguments);
}

void trawl_put_byte(struct trawl_reader *reader, u8 byte)
{
	if (reader->pattern_len <= TRAWL_MAX_TEXT)
		reader->pattern[reader->pattern_len++] = (char)byte;
}

void trawl_put_escaped(struct trawl_reader *reader, u8 byte)
{
	if (trawl_is_label_byte(byte))
		trawl_put_byte(reader, byte);
	else
		trawl_put(reader, byte > ' ' && byte <= '~' ? "\\%c" : "\\x%02x", byte);
}

void trawl_put_gap(struct trawl_reader *reader, u32 least, u32 most)
{
	if (most == U32_MAX)
		trawl_put(reader, ".{%u,}", least);
	else if (most > least)
		trawl_put(reader, ".{%u,%u}", least, most);
	else if (least)
		trawl_put(reader, ".{%u}", least);
}

/* Short literals always compile, and are most of what lists hold. */
static bool is_refused(const struct trawl_reader *reader, const struct trawl_pattern *pattern,
		       struct trawl_error *error)
{
	struct trawl_options options = {
		.size = sizeof(options),
		.flags = reader->options.flags & TRAWL_LIST_FOR_KERNEL ? TRAWL_AS_KERNEL : 0,
	};
	struct trawl_set *set;
	int err;

	if (pattern->flags & TRAWL_LITERAL && pattern->len <= TRAWL_KERNEL_MAX_LENGTH)
		return false;
	err = trawl_compile(pattern, 1, &options, &set, error);
	trawl_free(set);
	return err && err != -ENOMEM;
}

/* One pattern that cannot be compiled must not take the whole list with it. */
int trawl_emit_pattern(struct trawl_reader *reader, u32 flags)
{
	struct trawl_pattern pattern = { reader->pattern, reader->pattern_len, flags };
	struct trawl_error error;

	reader->pattern_len = 0;
	if (pattern.len > TRAWL_MAX_TEXT)
		return trawl_skip(reader, "it is longer than a pattern can be");
	if (is_refused(reader, &pattern, &error))
		return trawl_skip(reader, error.message);
	return trawl_emit(reader, pattern.text, pattern.len, flags);
}
