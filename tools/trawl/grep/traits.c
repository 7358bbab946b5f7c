// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>
#include <string.h>

#include "traits.h"

static bool is_expression(const struct trawl_pattern *pattern)
{
	return pattern->flags & (TRAWL_REGEX | TRAWL_PCRE) &&
	       !(pattern->flags & (TRAWL_LITERAL | TRAWL_DOMAIN));
}

static bool has_any(const struct trawl_pattern *pattern, const char *bytes)
{
	for (size_t at = 0; at < pattern->len; at++)
		if (!isalnum((unsigned char)pattern->text[at]) && strchr(bytes, pattern->text[at]))
			return true;
	return false;
}

/* Whether one of @letters follows a backslash. */
static bool has_escape(const struct trawl_pattern *pattern, const char *letters)
{
	for (size_t at = 0; at + 1 < pattern->len; at++)
		if (pattern->text[at] == '\\' && strchr(letters, pattern->text[at + 1]))
			return true;
	return false;
}

/* Whether one of @signs follows (? and any letters. */
static bool has_option(const struct trawl_pattern *pattern, const char *signs)
{
	for (size_t at = 0; at + 2 < pattern->len; at++) {
		if (memcmp(pattern->text + at, "(?", 2) != 0)
			continue;
		for (at += 2; at + 1 < pattern->len && isalpha((unsigned char)pattern->text[at]);)
			at++;
		if (strchr(signs, pattern->text[at--]))
			return true;
	}
	return false;
}

static bool has_anchor(const struct trawl_pattern *pattern)
{
	for (size_t at = 0; at < pattern->len; at++)
		if (pattern->text[at] == '$' ||
		    (pattern->text[at] == '^' && (!at || pattern->text[at - 1] != '[')))
			return true;
	return false;
}

void add_traits(struct traits *traits, const struct trawl_pattern *pattern, char line_end)
{
	bool is_literal = pattern->flags & TRAWL_LITERAL;

	traits->is_inexact |= pattern->errors || (!is_literal && has_option(pattern, "="));
	traits->hides |= traits->is_inexact || pattern->flags & TRAWL_DOMAIN ||
			 (!is_literal && has_any(pattern, "|"));
	traits->is_special |= traits->hides || pattern->len > TRAWL_MAX_LENGTH ||
			      memchr(pattern->text, line_end, pattern->len) ||
			      (!is_literal && has_any(pattern, "\\.[]{}()*+?^$@"));
	if (!is_expression(pattern))
		return;
	traits->varies |= has_any(pattern, "*+?{(<>") || has_anchor(pattern) ||
			  has_escape(pattern, "bBAzZQE");
	traits->sees_edges |= has_escape(pattern, "AzZ") ||
			      (has_anchor(pattern) &&
			       (line_end != '\n' || has_option(pattern, "-^")));
}

const char *prefix_for(const struct trawl_pattern *pattern, char line_end)
{
	if (!is_expression(pattern) || !has_anchor(pattern))
		return NULL;
	if (pattern->flags & TRAWL_PCRE)
		return line_end == '\n' ? "(?m)" : NULL;
	return line_end == '\n' ? NULL : "(?-m)";
}
