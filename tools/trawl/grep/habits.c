// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wctype.h>

#include "../common/escape.h"
#include "habits.h"

enum difference {
	OPERATOR,
	BOUNDARY,
	CLASS,
	REPEAT,
	DOT,
	CASE,
	ERRORS,
	DIFFERENCES,
};

static const char *const warnings[DIFFERENCES] = {
	[OPERATOR] = "this escape is a plain byte here, but an operator in grep; "
		     "use -E and no backslash for the operator, or [ ] for the byte",
	[BOUNDARY] = "this escape is a plain byte here, but a boundary in grep; "
		     "leave out the backslash for the byte",
	[CLASS] = "a class holds bytes, not UTF-8 characters as in grep; use -u",
	[REPEAT] = "this repeats the last byte of a UTF-8 character, not all of it as in grep; "
		   "use -u",
	[DOT] = "a dot is one byte, not a UTF-8 character as in grep; use -u",
	[CASE] = "case is ignored only in ASCII, not in all UTF-8 characters as in grep; use -u",
	[ERRORS] = "errors are counted in bytes, so one UTF-8 character can take several; use -u",
};

static bool is_one_of(char byte, const char *bytes)
{
	return byte && strchr(bytes, byte);
}

/* Returns where the class that opens at @at closes, or @len. */
static size_t class_end(const char *text, size_t len, size_t at)
{
	at += 1 + (at + 1 < len && text[at + 1] == '^');
	for (size_t first = at; at < len && (text[at] != ']' || at == first); at++) {
		const char *name_end = at + 2 < len && text[at] == '[' && text[at + 1] == ':' ?
					       memchr(text + at, ']', len - at) :
					       NULL;

		at = name_end ? name_end - text : at + (text[at] == '\\');
	}
	return at < len ? at : len;
}

/* A newline that is escaped, or in a class or a group, is part of its pattern. */
static void cut_at_newlines(char *text, size_t len, bool is_literal)
{
	for (size_t at = 0, depth = 0; at < len; at++) {
		if (text[at] == '\n' && !depth)
			text[at] = '\0';
		else if (is_literal)
			continue;
		else if (text[at] == '\\')
			at++;
		else if (text[at] == '[')
			at = class_end(text, len, at);
		else
			depth += (text[at] == '(') - (text[at] == ')' && depth);
	}
}

bool are_written_by_hand(const struct options *options)
{
	return !options->format || !strcmp(options->format, "lines");
}

int split_pattern_lines(struct options *options)
{
	const struct source *given = options->sources, *end = given + options->source_count;
	size_t bytes = 0, most = 0;
	struct source *split;
	char *copy;

	for (const struct source *source = given; source < end; source++) {
		bytes += strlen(source->argument) + 1;
		for (const char *at = source->argument; at; at = strchr(at, '\n'), at += !!at)
			most++;
	}
	split = malloc(most * sizeof(*split) + bytes + 1);
	if (!split)
		return complain("out of memory");
	copy = (char *)(split + most);
	options->sources = split;

	for (const struct source *source = given; source < end; source++) {
		char *last = stpcpy(copy, source->argument);

		if (!source->is_file && are_written_by_hand(options))
			cut_at_newlines(copy, last - copy, options->flags & TRAWL_LITERAL);
		for (; copy <= last; copy += strlen(copy) + 1) {
			*split = *source;
			split++->argument = copy;
		}
	}
	options->source_count = split - options->sources;
	return 0;
}

/* Returns the length of the UTF-8 character at @at, or 0 unless it is read as several bytes. */
static size_t read_wide(const struct trawl_pattern *pattern, size_t at, wint_t *wide)
{
	const unsigned char *text = (const unsigned char *)pattern->text + at;
	size_t len;

	if (pattern->flags & TRAWL_UTF8 || at >= pattern->len || *text < 0xc2 || *text > 0xf4)
		return 0;
	len = 2 + (*text >= 0xe0) + (*text >= 0xf0);
	if (len > pattern->len - at)
		return 0;
	*wide = *text & 0x7f >> len;
	for (size_t i = 1; i < len; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		*wide = *wide << 6 | (text[i] & 0x3f);
	}
	return len;
}

/* Without the locale, any character may have one. */
static bool has_case(wint_t wide, locale_t utf8)
{
	return !utf8 || towlower_l(wide, utf8) != towupper_l(wide, utf8);
}

/* Whether a leading (?...) has @letter. */
static bool has_inline_option(const struct trawl_pattern *pattern, char letter)
{
	if (pattern->flags & TRAWL_LITERAL || pattern->len < 2 ||
	    memcmp(pattern->text, "(?", 2) != 0)
		return false;
	for (size_t at = 2; at < pattern->len && is_one_of(pattern->text[at], "ikmsx"); at++)
		if (pattern->text[at] == letter)
			return true;
	return false;
}

static char byte_at(const struct trawl_pattern *pattern, size_t at)
{
	return at < pattern->len ? pattern->text[at] : '\0';
}

static void note(size_t *offsets, enum difference difference, size_t at, bool differs)
{
	if (differs && offsets[difference] == TRAWL_NOWHERE)
		offsets[difference] = at;
}

static void find_differences(const struct trawl_pattern *pattern, locale_t utf8, size_t *offsets)
{
	bool ignores_case = pattern->flags & TRAWL_ICASE || has_inline_option(pattern, 'i');
	bool has_errors = pattern->errors || has_inline_option(pattern, 'k');
	bool is_basic = !(pattern->flags &
			  ~(TRAWL_ICASE | TRAWL_UTF8 | TRAWL_EDIT | TRAWL_TRANSPOSE));
	size_t class_ends = 0, escaped = TRAWL_NOWHERE, wide_ends = TRAWL_NOWHERE;

	for (size_t at = 0; at < pattern->len; at++) {
		char byte = pattern->text[at], next = byte_at(pattern, at + 1);
		wint_t wide;
		size_t len = read_wide(pattern, at, &wide);

		if (len) {
			note(offsets, CLASS, at, at < class_ends);
			note(offsets, CASE, at, ignores_case && has_case(wide, utf8));
			note(offsets, ERRORS, at, has_errors);
			wide_ends = at + len;
		}
		if (pattern->flags & TRAWL_LITERAL || at < class_ends || at == escaped)
			continue;
		note(offsets, REPEAT, at, at == wide_ends && is_one_of(byte, "?*+{"));
		note(offsets, DOT, at,
		     byte == '.' && !is_one_of(next, "*+") &&
			     (at == wide_ends || read_wide(pattern, at + 1, &wide)));
		note(offsets, OPERATOR, at, byte == '\\' && is_basic && is_one_of(next, "|(){}+?"));
		note(offsets, BOUNDARY, at, byte == '\\' && is_one_of(next, "<>`'"));
		if (byte == '\\')
			escaped = at + 1;
		if (byte == '[')
			class_ends = class_end(pattern->text, pattern->len, at);
	}
}

void warn_of_grep_habits(const struct patterns *patterns, const struct options *options)
{
	size_t offsets[DIFFERENCES];
	bool warned[DIFFERENCES] = {};
	locale_t utf8;

	if (!are_written_by_hand(options))
		return;
	utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	for (size_t kind = 0; kind < DIFFERENCES; kind++)
		offsets[kind] = TRAWL_NOWHERE;
	for (size_t i = 0; i < patterns->count; i++) {
		find_differences(&patterns->pattern[i], utf8, offsets);
		for (size_t kind = 0; kind < DIFFERENCES; kind++) {
			struct trawl_error warning;

			if (warned[kind] || offsets[kind] == TRAWL_NOWHERE)
				continue;
			warning = (struct trawl_error){ .pattern = i, .offset = offsets[kind] };
			snprintf(warning.message, sizeof(warning.message), "%s", warnings[kind]);
			warned[kind] = complain("warning: %s", describe_error(patterns, &warning));
		}
	}
	if (utf8)
		freelocale(utf8);
}
