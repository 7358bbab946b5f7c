// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <unistd.h>

#include "../support/error.h"
#include "lines.h"
#include "unpack.h"

#define END (-1L)
#define BROKEN (-2L)

static void refill(struct trawl_lines *lines)
{
	lines->at = 0;
	/* Someone who types a line waits for its answer. */
	if (isatty(fileno(lines->file))) {
		char *line = fgets((char *)lines->input, sizeof(lines->input), lines->file);

		lines->filled = line ? strlen(line) : 0;
		return;
	}
	lines->filled = fread(lines->input, 1, sizeof(lines->input), lines->file);
}

/* Unmarked UTF-16 of mostly ASCII text has NUL in every other place, and in no others. */
static bool looks_like_utf16(const struct trawl_lines *lines, size_t high)
{
	size_t zeros = 0;

	for (size_t i = 0; i + 1 < lines->filled; i += 2) {
		if (!lines->input[i] && !lines->input[i + 1])
			return false;
		zeros += !lines->input[i + high];
	}
	return lines->filled >= 4 && lines->filled % 2 == 0 && 8 * zeros >= 3 * lines->filled;
}

static void detect_encoding(struct trawl_lines *lines)
{
	static const struct {
		const char *bytes;
		u32 unit;
		bool big_endian;
	} marks[] = {
		{ "\xff\xfe\0\0", 4, false },
		{ "\0\0\xfe\xff", 4, true },
		{ "\xff\xfe", 2, false },
		{ "\xfe\xff", 2, true },
	};

	refill(lines);
	for (size_t i = 0; i < ARRAY_SIZE(marks); i++) {
		if (lines->filled >= marks[i].unit &&
		    !memcmp(lines->input, marks[i].bytes, marks[i].unit)) {
			lines->unit = marks[i].unit;
			lines->big_endian = marks[i].big_endian;
			return;
		}
	}
	lines->big_endian = looks_like_utf16(lines, 0);
	lines->unit = lines->big_endian || looks_like_utf16(lines, 1) ? 2 : 1;
}

/* One byte in nine of random data is a control character that text does not have. */
static const char *binary_kind(const struct trawl_lines *lines)
{
	const char *kind = trawl_binary_kind(lines->input, lines->filled);
	size_t controls = 0;

	if (!lines->most_controls || lines->unit > 1)
		return NULL;
	for (size_t i = 0; i < lines->filled; i++)
		controls += lines->input[i] < '\t' ||
			    (lines->input[i] > '\r' && lines->input[i] < ' ');
	if (!kind && controls > lines->most_controls && 32 * controls > lines->filled)
		return "binary data";
	return kind;
}

static long next_unit(struct trawl_lines *lines)
{
	u32 unit = 0;

	for (u32 i = 0; i < lines->unit; i++) {
		if (lines->at == lines->filled)
			refill(lines);
		if (!lines->filled)
			return i ? BROKEN : END;
		unit |= (u32)lines->input[lines->at++]
			<< 8 * (lines->big_endian ? lines->unit - 1 - i : i);
	}
	return unit <= 0x10ffff ? (long)unit : BROKEN;
}

static long next_character(struct trawl_lines *lines)
{
	long high = next_unit(lines), low;

	if (high < 0xd800 || high > 0xdfff)
		return high;
	low = next_unit(lines);
	if (high > 0xdbff || low < 0xdc00 || low > 0xdfff)
		return BROKEN;
	return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
}

static void append(struct trawl_lines *lines, u32 character)
{
	u32 more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);

	if (lines->unit == 1 || !more) {
		lines->text[lines->len++] = (char)character;
		return;
	}
	lines->text[lines->len++] = (char)(0xff80 >> more | character >> 6 * more);
	while (more--)
		lines->text[lines->len++] = (char)(0x80 | (character >> 6 * more & 0x3f));
}

/* Lists that were joined with cat have a mark in the middle too. */
static void drop_mark(struct trawl_lines *lines)
{
	if (lines->len >= 3 && !memcmp(lines->text, "\xef\xbb\xbf", 3)) {
		lines->len -= 3;
		memmove(lines->text, lines->text + 3, lines->len);
	}
}

int trawl_next_line(struct trawl_lines *lines, struct trawl_error *error)
{
	bool goes_on = lines->continues;
	const char *kind = NULL;
	long character;

	if (lines->again) {
		lines->again = false;
		return 1;
	}
	if (!lines->unit) {
		detect_encoding(lines);
		kind = binary_kind(lines);
	}
	lines->len = 0;
	lines->number += !lines->continues;

	character = next_character(lines);
	if (character == '\n' && lines->after_cr)
		character = next_character(lines);
	for (; character >= 0 && character != '\n' && character != '\r';
	     character = next_character(lines)) {
		append(lines, character);
		if (lines->len > TRAWL_MAX_LINE && lines->in_pieces)
			break;
		if (lines->len > TRAWL_MAX_LINE)
			return trawl_error_set(error, -E2BIG, "line %zu is longer than %d bytes",
					       lines->number, TRAWL_MAX_LINE);
	}
	if (character < 0 && ferror(lines->file))
		return trawl_error_set(error, -EIO, "%s",
				       *lines->unpacking.message ? lines->unpacking.message :
								   strerror(errno));
	if (kind)
		return trawl_error_set(error, -EILSEQ, "the file is %s, not a list", kind);
	if (character == BROKEN)
		return trawl_error_set(error, -EILSEQ, "line %zu is not valid UTF-%u",
				       lines->number, 8 * lines->unit);

	lines->after_cr = character == '\r';
	lines->continues = lines->len > TRAWL_MAX_LINE;
	if (!goes_on)
		drop_mark(lines);
	lines->text[lines->len] = '\0';
	return character != END || lines->len || goes_on;
}

char *trawl_trimmed_line(struct trawl_lines *lines)
{
	while (lines->len &&
	       (lines->text[lines->len - 1] == ' ' || lines->text[lines->len - 1] == '\t'))
		lines->text[--lines->len] = '\0';
	return lines->text + strspn(lines->text, " \t");
}
