// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The content of Snort and Suricata rules. A rule is taken only if one content
 * is all that it asks of the payload; to drop a condition would widen it.
 */
#include "../support/error.h"
#include "snort_header.h"

struct rule {
	char *content;
	size_t len;
	u32 flags;
};

static bool is_among(const char *word, size_t len, const char *const *words)
{
	for (; *words; words++)
		if (strlen(*words) == len && !strncmp(word, *words, len))
			return true;
	return false;
}

/* These describe the rule, or say where to look, which is left to the iptables rule. */
static bool is_harmless(const char *option, size_t len)
{
	static const char *const harmless[] = { "msg",	     "sid",	     "gid",
						"rev",	     "classtype",    "priority",
						"reference", "metadata",     "rem",
						"target",    "fast_pattern", "rawbytes",
						"flow",	     "service",	     NULL };

	return is_among(option, len, harmless);
}

/* Decodes in place from after the opening quote, and leaves *@at after the closing one. */
static const char *read_string(struct rule *rule, char **at)
{
	char *in = *at, *out = in;
	bool in_hex = false;

	rule->content = out;
	for (; *in != '"'; in++) {
		if (!*in)
			return "the content has no closing quote";
		if (*in == '|') {
			in_hex = !in_hex;
		} else if (!in_hex) {
			in += *in == '\\' && in[1];
			*out++ = *in;
		} else if (*in != ' ') {
			if (trawl_hex_value(in[0]) < 0 || trawl_hex_value(in[1]) < 0)
				return "between bars, the content needs pairs of hexadecimal digits";
			*out++ = (char)(trawl_hex_value(in[0]) * 16 + trawl_hex_value(in[1]));
			in++;
		}
	}
	rule->len = out - rule->content;
	*at = in + 1;
	if (in_hex)
		return "the content has a bar that is not closed";
	return rule->len ? NULL : "the content is empty";
}

static const char *read_content(struct rule *rule, char *value)
{
	const char *fault;
	char *rest;

	value += strspn(value, ":" BLANKS);
	if (rule->content)
		return "the rule has a second content";
	if (*value == '!')
		return "the content is negated";
	if (*value++ != '"')
		return "the content is not in quotes";
	fault = read_string(rule, &value);
	if (fault)
		return fault;

	/* Snort 3 puts modifiers after commas. */
	for (char *word = strtok_r(value, "," BLANKS, &rest); word;
	     word = strtok_r(NULL, "," BLANKS, &rest)) {
		if (!strcmp(word, "nocase"))
			rule->flags |= TRAWL_ICASE;
		else if (!is_harmless(word, strlen(word)))
			return "the content has a modifier other than nocase";
	}
	return NULL;
}

static const char *read_option(struct rule *rule, char *option)
{
	size_t len;

	option += strspn(option, BLANKS);
	len = strcspn(option, ":" BLANKS);
	if (!*option || is_harmless(option, len))
		return NULL;
	if (len == strlen("content") && !strncmp(option, "content", len))
		return read_content(rule, option + len);
	if (len == strlen("nocase") && !strncmp(option, "nocase", len)) {
		rule->flags |= TRAWL_ICASE;
		return NULL;
	}
	if (!strncmp(option, "pcre", strlen("pcre")))
		return "the rule also needs a pcre";
	return "the rule has a condition other than one content and nocase";
}

/* The semicolon that ends the option at @at, or the end of the text. */
static char *option_end(char *at)
{
	for (bool quoted = false; *at && (quoted || *at != ';'); at++) {
		if (*at == '\\' && at[1])
			at++;
		else if (*at == '"')
			quoted = !quoted;
	}
	return at;
}

/* The bracket after a rule's header, or NULL for bare options. */
static char *opening_bracket(char *text)
{
	text += strcspn(text, "(\";");
	return *text == '(' ? text : NULL;
}

static int read_rule(struct trawl_reader *reader, char *text)
{
	char *bracket = opening_bracket(text), *last = text + strlen(text) - 1;
	struct rule rule = { .flags = TRAWL_LITERAL };
	const char *fault;

	if (!strncmp(text, "pass ", strlen("pass ")))
		return trawl_skip(reader, "a pass rule is an exception");
	if (bracket) {
		if (*last != ')')
			return trawl_skip(reader, "the rule has no closing bracket");
		*last = '\0';
		*bracket = '\0';
		fault = trawl_read_snort_header(reader, text);
		if (fault)
			return trawl_skip(reader, fault);
		text = bracket + 1;
	}
	while (*text) {
		char *end = option_end(text), *next = *end ? end + 1 : end;

		*end = '\0';
		fault = read_option(&rule, text);
		if (fault)
			return trawl_skip(reader, fault);
		text = next;
	}
	if (!rule.content)
		return trawl_skip(reader, "the rule has no content");
	for (size_t i = 0; i < rule.len; i++)
		trawl_put_byte(reader, rule.content[i]);
	return trawl_emit_pattern(reader, rule.flags);
}

static bool starts_a_rule(const char *line)
{
	static const char *const actions[] = { "alert", "block",  "drop",  "log",
					       "pass",	"reject", "sdrop", NULL };

	return is_among(line, strcspn(line, BLANKS), actions);
}

/* Appends the lines that continue the rule in @text: after a backslash, or until the bracket. */
static int join_lines(struct trawl_reader *reader, char *text)
{
	struct trawl_lines *lines = &reader->lines;
	bool bracketed = false;
	size_t len = 0;

	for (;;) {
		char *line = trawl_trimmed_line(lines);
		size_t more = *line == '#' ? 0 : strlen(line);
		int result;

		if (len + more >= TRAWL_MAX_LINE)
			return trawl_error_set(reader->error, -E2BIG,
					       "the rule at line %zu is longer than %d bytes",
					       reader->line, TRAWL_MAX_LINE);
		memcpy(text + len, line, more);
		len += more;
		text[len] = '\0';
		bracketed = bracketed || (more && opening_bracket(text));
		if (more && text[len - 1] == '\\')
			text[--len] = '\0';
		else if (!bracketed || text[len - 1] == ')')
			return 0;

		result = trawl_next_line(lines, reader->error);
		if (result <= 0)
			return result;
		if (starts_a_rule(trawl_trimmed_line(lines))) {
			lines->again = true;
			return 0;
		}
	}
}

int trawl_read_snort(struct trawl_reader *reader)
{
	int err = join_lines(reader, reader->scratch);

	if (err)
		return err;
	return reader->scratch[0] ? read_rule(reader, reader->scratch) : 0;
}
