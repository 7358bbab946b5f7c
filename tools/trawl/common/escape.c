// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdarg.h>
#include <string.h>

#include "options.h"
#include "escape.h"
#include "progress.h"

/* The length of the UTF-8 character at @text, or 0 if there is none. */
static size_t decode(const char *text, size_t len, uint32_t *character)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	uint8_t first = text[0];
	size_t size = 1 + (first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0);

	*character = first;
	if (first < 0x80)
		return 1;
	if (size == 1 || size > len || first > 0xf4)
		return 0;
	*character = first & 0x7f >> size;
	for (size_t i = 1; i < size; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		*character = *character << 6 | (text[i] & 0x3f);
	}
	if (*character < least[size] || *character > 0x10ffff || *character >> 11 == 0xd800 >> 11)
		return 0;
	return size;
}

/* Controls, and the characters that break lines or reorder them. */
static bool is_unsafe(uint32_t character)
{
	return character < ' ' || (character >= 0x7f && character < 0xa0) ||
	       (character >= 0x2028 && character <= 0x202e) ||
	       (character >= 0x2066 && character <= 0x2069);
}

static void put_text(const char *text, size_t len, bool double_backslash, bool keep_tabs, FILE *out)
{
	static const char controls[] = "\t\n\r", letters[] = "tnr";

	for (size_t at = 0, size; at < len; at += size) {
		const char *control = text[at] ? strchr(controls, text[at]) : NULL;
		uint32_t character;

		size = decode(text + at, len - at, &character);
		if (size && (!is_unsafe(character) || (keep_tabs && character == '\t'))) {
			if (character == '\\' && double_backslash)
				putc_unlocked('\\', out);
			for (size_t i = 0; i < size; i++)
				putc_unlocked(text[at + i], out);
			continue;
		}
		if (control)
			fprintf(out, "\\%c", letters[control - controls]);
		else
			fprintf(out, "\\x%02x", (uint8_t)text[at]);
		size = 1;
	}
}

void put_escaped(const char *text, size_t len, FILE *out)
{
	put_text(text, len, false, false, out);
}

void put_pattern(const struct trawl_pattern *pattern, FILE *out)
{
	put_text(pattern->text, pattern->len, pattern->flags & TRAWL_LITERAL, false, out);
}

void put_for_terminal(const char *text, size_t len, FILE *out)
{
	put_text(text, len, false, true, out);
}

void put_json(const char *text, size_t len, FILE *out)
{
	putc('"', out);
	for (size_t at = 0, size; at < len; at += size) {
		uint32_t character;

		size = decode(text + at, len - at, &character);
		if (!size) {
			fprintf(out, "\\u%04x", (uint8_t)text[at]);
			size = 1;
		} else if (is_unsafe(character)) {
			fprintf(out, "\\u%04x", character);
		} else {
			if (character == '"' || character == '\\')
				putc('\\', out);
			fwrite(text + at, 1, size, out);
		}
	}
	putc('"', out);
}

int complain(const char *format, ...)
{
	char message[8192];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	clear_progress();
	fputs("trawl: ", stderr);
	put_escaped(message, strlen(message), stderr);
	putc('\n', stderr);
	return STATUS_ERROR;
}

void warn_unless_utf8(const char *file, size_t line, const char *text, size_t len)
{
	static bool warned;
	uint32_t character;

	for (size_t at = 0, size; at < len && !warned; at += size) {
		size = decode(text + at, len - at, &character);
		if (!size)
			warned = complain(
				"%s: line %zu is not UTF-8, and is taken as its bytes; iconv can convert it",
				file, line);
	}
}
