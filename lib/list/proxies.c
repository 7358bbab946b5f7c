// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rule sets of Clash, Surge and Quantumult X, and V2Ray's lists of domains. */
#include "domains.h"

enum kind {
	EXACT,
	SUFFIX,
	KEYWORD,
	WILDCARD,
	EXPRESSION,
	KINDS
};

static int emit_kind(struct trawl_reader *reader, enum kind kind, char *value)
{
	if (kind == EXPRESSION)
		return trawl_emit_expression(reader, value, 0);
	if (kind == EXACT || kind == SUFFIX)
		return trawl_emit_name(reader, value, kind == EXACT ? TRAWL_EXACT : 0);
	if (strpbrk(value, kind == KEYWORD ? "*?%" : "%"))
		return trawl_skip(reader, "the rule has a byte that no name has");
	snprintf(reader->scratch, sizeof(reader->scratch), kind == KEYWORD ? "*%s*" : "%s", value);
	return trawl_emit_starred_name(reader, reader->scratch, TRAWL_EXACT);
}

static enum kind find_kind(const char *line, size_t len, const char *const names[KINDS])
{
	enum kind kind = EXACT;

	while (kind < KINDS && !trawl_is_among(line, len, names[kind]))
		kind++;
	return kind;
}

/* After the value come a policy, which says what to do with the name, and options. */
static bool only_blocks(char *words)
{
	char *rest;

	for (char *word = strtok_r(words, "," BLANKS, &rest); word && !strchr("#/", *word);
	     word = strtok_r(NULL, "," BLANKS, &rest))
		if (strncasecmp(word, "REJECT", strlen("REJECT")) != 0 &&
		    !trawl_is_among(word, strlen(word),
				    "no-resolve extended-matching pre-matching"))
			return false;
	return true;
}

/* Such as "DOMAIN-SUFFIX,a.test,REJECT". */
static bool try_rule(struct trawl_reader *reader, char *line, int *result)
{
	static const char *const names[KINDS] = {
		"DOMAIN HOST",
		"DOMAIN-SUFFIX HOST-SUFFIX",
		"DOMAIN-KEYWORD HOST-KEYWORD",
		"DOMAIN-WILDCARD HOST-WILDCARD",
		"DOMAIN-REGEX",
	};
	char *value = strchr(line, ','), *end;
	enum kind kind = value ? find_kind(line, value - line, names) : KINDS;

	if (kind == KINDS)
		return false;
	value += 1 + strspn(value + 1, BLANKS);
	/* An expression can have commas of its own, between braces. */
	end = kind == EXPRESSION && strchr(value, '}') ? strrchr(value, '}') : value;
	end += strcspn(end, "," BLANKS);
	/* The heading of a table can begin with "domain," too. */
	if (kind == EXACT && !memchr(value, '.', end - value) &&
	    (reader->lines_seen == 1 || strncmp(line, "DOMAIN", strlen("DOMAIN")) != 0))
		return false;
	if (!only_blocks(end + (*end != '\0'))) {
		*result = trawl_skip(reader, "a proxy rule whose policy is not REJECT");
		return true;
	}
	*end = '\0';
	*result = emit_kind(reader, kind, value);
	return true;
}

/* Such as "full:a.test @ads". */
static bool try_v2ray(struct trawl_reader *reader, char *line, int *result)
{
	static const char *const names[KINDS] = { "full", "domain", "keyword", "", "regexp" };
	char *value = strchr(line, ':'), *attributes;
	enum kind kind = value ? find_kind(line, value - line, names) : KINDS;

	if (!strncmp(line, "include:", strlen("include:"))) {
		*result = trawl_skip(reader,
				     "an include is not followed; give that file with -f too");
		return true;
	}
	if (kind == KINDS)
		return false;
	value += 1 + strspn(value + 1, BLANKS);
	value[strcspn(value, "#" BLANKS)] = '\0';
	attributes = strstr(value, ":@");
	if (attributes)
		*attributes = '\0';
	*result = emit_kind(reader, kind, value);
	return true;
}

/* In Clash, +. is a name and all under it, a first dot only those, and * one label. */
static int read_clash_name(struct trawl_reader *reader, char *name)
{
	u32 flags = TRAWL_EXACT;

	if (trawl_skip_prefix(&name, "+."))
		flags = 0;
	else if (trawl_skip_prefix(&name, "."))
		flags = TRAWL_SUBDOMAINS;
	if (strpbrk(name, "?%") || !strchr(name, '*'))
		return trawl_emit_name(reader, name, flags);
	for (char *star = name; (star = strchr(star, '*'));)
		*star = '%';
	return trawl_emit_starred_name(reader, name, flags);
}

/* After the dash of an item in YAML. */
static int read_item(struct trawl_reader *reader, char *item)
{
	char *end, *out;
	int result;

	item += strspn(item, BLANKS);
	if (*item == '\'' || *item == '"') {
		char quote = *item++;

		for (end = item, out = item; *end && *end != quote; *out++ = *end++)
			end += quote == '"' && end[0] == '\\' && end[1] == '\\';
		if (!*end)
			return trawl_skip(reader, "the item has no closing quote");
		*out = '\0';
	}
	if (try_rule(reader, item, &result))
		return result;
	end = item + strcspn(item, BLANKS);
	if (strchr(item, ',') || !strchr("#", end[strspn(end, BLANKS)]))
		return trawl_skip(reader, "a proxy rule that is not about a name");
	*end = '\0';
	return read_clash_name(reader, item);
}

bool trawl_try_proxy(struct trawl_reader *reader, char *line, int *result)
{
	size_t len = strcspn(line, BLANKS);

	if (trawl_is_among(line, len, "payload: rules: ---") &&
	    strchr("#", line[len + strspn(line + len, BLANKS)]))
		return true;
	if (*line == '-' && len == 1)
		*result = read_item(reader, line + 1);
	else if (!strncmp(line, "+.", strlen("+.")))
		*result = read_item(reader, line);
	else
		return try_rule(reader, line, result) || try_v2ray(reader, line, result);
	return true;
}
