// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Adblock rules, with the meaning that AdGuard's DNS filtering syntax gives them
 * for a name. Anything that narrows a rule would be lost, so such a rule is skipped.
 */
#include "domains.h"

static const char piece_of_url[] = "an adblock rule for a piece of a URL";

/* Returns false if one of them is a condition. */
static bool read_modifiers(char *modifiers, u32 *flags)
{
	static const char blocks[] =
		"all dnsrewrite=0.0.0.0 dnsrewrite=NXDOMAIN dnsrewrite=REFUSED "
		"dnsrewrite=NXDOMAIN;; dnsrewrite=REFUSED;;";
	char *rest;

	for (char *one = strtok_r(modifiers, ",", &rest); one; one = strtok_r(NULL, ",", &rest)) {
		if (!strcmp(one, "important"))
			*flags |= TRAWL_IMPORTANT;
		else if (!strcmp(one, "badfilter"))
			*flags |= TRAWL_CANCEL;
		else if (!trawl_is_among(one, strlen(one),
					 *flags & TRAWL_EXCEPTION ? "all" : blocks))
			return false;
	}
	return true;
}

/* A name has no slash, and /word/ is more likely a piece of a path than an expression. */
static bool is_for_names(const struct trawl_dialect *dialect, const char *expression)
{
	for (const char *at = expression; (at = strchr(at, '/')); at++)
		if (at[1] != ']' && at[1] != '?' && at[1] != '|')
			return false;
	if (dialect->is_for_browsers)
		return *expression == '^' || expression[strlen(expression) - 1] == '$';
	return strpbrk(expression, "^$\\[(|*+?{");
}

static bool skip_suffix(char *text, char mark)
{
	size_t len = strlen(text);

	if (!len || text[len - 1] != mark)
		return false;
	text[len - 1] = '\0';
	return true;
}

/* Takes away what marks the end of the name, and returns whether there was any. */
static bool cut_end(char *mask)
{
	bool has_bar = skip_suffix(mask, '|');
	char *caret = strchr(mask, '^');

	if (!caret || caret[1 + strspn(caret + 1, "*")])
		return has_bar;
	*caret = '\0';
	return true;
}

static bool is_one_label(const char *mask)
{
	size_t len = strlen(mask);

	return len < 3 || !memchr(mask + 1, '.', len - 2);
}

/* A rule with no anchor matches anywhere in a URL, so it is a name only if it looks like one. */
static bool is_piece_of_url(const struct trawl_dialect *dialect, const char *mask)
{
	char last = mask[strlen(mask) - 1];

	if (*mask == '-' || (*mask == '_' && is_one_label(mask)))
		return true;
	if (dialect->is_for_browsers)
		return is_one_label(mask) || strchr("._", *mask) || strchr("._-", last) ||
		       strchr(mask, '*');
	return dialect->has_adblock_rules && is_one_label(mask) && (*mask == '.' || last == '.');
}

static int read_mask(struct trawl_reader *reader, char *mask, u32 flags)
{
	bool at_label = trawl_skip_prefix(&mask, "||");
	bool at_start = at_label || trawl_skip_prefix(&mask, "|") ||
			trawl_skip_prefix(&mask, "://");
	bool at_end = cut_end(mask);

	if (!*mask || strpbrk(mask, "/:^|?%=&") || (at_start && *mask == '.'))
		return trawl_skip(reader,
				  at_start ?
					  "an adblock rule for part of a site, not a whole domain" :
					  piece_of_url);
	if (!at_start && !at_end && is_piece_of_url(&reader->dialect, mask))
		return trawl_skip(reader, piece_of_url);
	if (!at_start && !at_end && !strchr(mask, '*'))
		return trawl_emit_name(reader, mask + (*mask == '.'), flags);
	if (!at_start && reader->dialect.is_for_browsers && is_one_label(mask))
		return trawl_skip(reader, piece_of_url);
	/* Without its ^, an address is still no name. */
	if (trawl_is_address(mask))
		return trawl_emit_name(reader, mask, flags);

	snprintf(reader->scratch, sizeof(reader->scratch), "%s%s%s",
		 at_start || *mask == '*' ? "" : "*", mask,
		 at_end || mask[strlen(mask) - 1] == '*' ? "" : "*");
	return trawl_emit_starred_name(reader, reader->scratch,
				       flags | (at_label ? 0 : TRAWL_EXACT));
}

static int read_rule(struct trawl_reader *reader, char *rule)
{
	u32 flags = trawl_skip_prefix(&rule, "@@") ? TRAWL_EXCEPTION | TRAWL_OVERRIDE : 0;
	char *last_slash = *rule == '/' ? strrchr(rule, '/') : NULL;
	char *dollar = strchr(last_slash ? last_slash : rule, '$');

	if (dollar) {
		*dollar = '\0';
		if (!read_modifiers(dollar + 1, &flags))
			return trawl_skip(reader, "an adblock rule with conditions");
	}
	if (!last_slash)
		return read_mask(reader, rule, flags);
	if (last_slash < rule + 2 || !skip_suffix(rule, '/') ||
	    !is_for_names(&reader->dialect, rule + 1))
		return trawl_skip(reader, piece_of_url);
	return trawl_emit_expression(reader, rule + 1, flags);
}

bool trawl_try_adblock(struct trawl_reader *reader, char *line, int *result)
{
	const struct trawl_dialect *dialect = &reader->dialect;
	char *blank = line + strcspn(line, BLANKS), *rest = blank + strspn(blank, BLANKS);
	char after = *blank;
	bool is_rule;

	if (*rest && *rest != '#')
		return false;
	*blank = '\0';
	is_rule = strchr("/@", *line) || !strncmp(line, "://", strlen("://")) ||
		  strpbrk(line, "|^$") || is_piece_of_url(dialect, line) ||
		  (dialect->has_adblock_rules && strchr(line + 1, '*'));
	if (is_rule)
		*result = read_rule(reader, line);
	else
		*blank = after;
	return is_rule;
}
