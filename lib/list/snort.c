// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads the options of Snort and Suricata rules. */
#include "../support/error.h"
#include "snort.h"

#define UNSUPPORTED "the rule has a condition that is not supported"

struct parsing {
	struct trawl_snort_rule rule;
	struct trawl_test *content; /* the last one, which modifiers apply to */
	enum trawl_field field; /* the sticky buffer */
	bool dotprefix;
	const char *sid, *msg;
};

/* Decodes in place from after the opening quote, and leaves *@at after the closing one. */
static const char *read_string(struct trawl_test *test, char **at)
{
	char *in = *at, *out = in;
	bool in_hex = false;

	test->content = out;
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
	test->len = out - test->content;
	*at = in + 1;
	if (in_hex)
		return "the content has a bar that is not closed";
	return test->len ? NULL : "the content is empty";
}

static bool read_number(char **at, u32 *number)
{
	char *start = *at + strspn(*at, BLANKS);
	unsigned long value = strtoul(start, at, 10);

	*number = value;
	*at += strspn(*at, BLANKS);
	return *start >= '0' && *start <= '9' && value <= U16_MAX;
}

static void narrow(struct trawl_range *range, u32 least, u32 most)
{
	range->least = max_t(u32, range->least, least);
	range->most = min_t(u32, range->most, most);
}

/* With dotprefix, the rule counts one byte more than the name has. */
static void narrow_size(struct parsing *p, u32 least, u32 most)
{
	p->rule.sized_fields |= BIT(p->field);
	narrow(&p->rule.size, least - (p->dotprefix && least),
	       most - (p->dotprefix && most && most != TRAWL_NO_BOUND));
}

/* One of 9, <9, <=9, >9, >=9 and 5<>9, which leaves out both ends. */
static const char *read_bsize(struct parsing *p, char *at)
{
	bool below = trawl_skip_prefix(&at, "<"), above = !below && trawl_skip_prefix(&at, ">");
	bool strictly = !trawl_skip_prefix(&at, "=") && (below || above);
	u32 least, most;

	if (!read_number(&at, &least))
		return UNSUPPORTED;
	most = least;
	if (!below && !above && trawl_skip_prefix(&at, "<>")) {
		strictly = true;
		if (!read_number(&at, &most))
			return UNSUPPORTED;
	}
	if (*at || (strictly && !above && !most))
		return UNSUPPORTED;
	narrow_size(p, below ? 0 : least + strictly, above ? TRAWL_NO_BOUND : most - strictly);
	return NULL;
}

static bool can_be_followed(const struct parsing *p)
{
	const struct trawl_test *last = p->content;

	return last && last->field == p->field && !last->negated && !last->pcre;
}

static const char *read_isdataat(struct parsing *p, char *at)
{
	bool negated = trawl_skip_prefix(&at, "!");
	u32 count;

	if (!read_number(&at, &count))
		return UNSUPPORTED;
	if (!*at) {
		narrow_size(p, negated ? 0 : count + 1, negated ? count : TRAWL_NO_BOUND);
		return NULL;
	}
	at += strspn(at, "," BLANKS);
	if (strcmp(at, "relative") != 0 || !can_be_followed(p))
		return UNSUPPORTED;
	/* For the end of the buffer, Suricata's rules say !1 and Snort's say !0. */
	narrow(&p->content->after, negated ? 0 : count,
	       negated ? count - (count > 0) : TRAWL_NO_BOUND);
	return p->content->after.least <= p->content->after.most ? NULL : UNSUPPORTED;
}

static const char *read_modifier(struct parsing *p, const char *name, size_t len, char *value)
{
	struct trawl_test *test = p->content;
	bool is_depth = trawl_is_among(name, len, "depth");

	if (trawl_is_among(name, len,
			   "fast_pattern fast_pattern_offset fast_pattern_length rawbytes"))
		return NULL;
	if (!test)
		return UNSUPPORTED;
	if (trawl_is_among(name, len, "nocase"))
		test->nocase = true;
	else if (trawl_is_among(name, len, "startswith") && !test->offset)
		test->depth = test->len;
	else if (trawl_is_among(name, len, "endswith") && !test->after.least && !test->pcre)
		test->after.most = 0;
	else if (!(is_depth || trawl_is_among(name, len, "offset")) ||
		 !read_number(&value, is_depth ? &test->depth : &test->offset) || *value)
		return UNSUPPORTED;
	return NULL;
}

/* Takes the ! and the quote that may begin a value. Returns NULL if there is no room. */
static struct trawl_test *new_test(struct parsing *p, char **value)
{
	struct trawl_test *test = &p->rule.test[p->rule.tests];

	if (p->rule.tests == TRAWL_MAX_TESTS)
		return NULL;
	*test = (struct trawl_test){
		.field = p->field,
		.negated = trawl_skip_prefix(value, "!"),
		.dotprefix = p->dotprefix,
		.after.most = TRAWL_NO_BOUND,
	};
	*value += strspn(*value, BLANKS);
	p->rule.tests++;
	return trawl_skip_prefix(value, "\"") ? test : NULL;
}

static const char *read_content(struct parsing *p, char *value)
{
	const char *fault;
	char *rest;

	p->content = new_test(p, &value);
	if (!p->content)
		return "the content is not in quotes, or there are too many";
	fault = read_string(p->content, &value);

	/* Snort 3 puts modifiers after commas. */
	for (char *word = strtok_r(value, ",", &rest); word && !fault;
	     word = strtok_r(NULL, ",", &rest)) {
		word += strspn(word, BLANKS);
		if (*word)
			fault = read_modifier(p, word, strcspn(word, BLANKS),
					      word + strcspn(word, BLANKS));
	}
	return fault;
}

static const char *read_pcre(struct parsing *p, char *value)
{
	struct trawl_test *test = new_test(p, &value), *content = p->content;
	char *flags = strrchr(value, '/');
	size_t count = 0;

	if (!test || *value != '/' || flags <= value + 1 ||
	    strcmp(flags + 1 + strspn(flags + 1, "ismxRW"), "\"") != 0)
		return "the rule has a pcre with a flag that is not supported";
	*flags++ = '\0';
	if (strchr(flags, 'W'))
		test->field = TRAWL_FIELD_HOST;
	if (strchr(flags, 'R')) {
		if (!content || content->field != test->field || content->negated ||
		    content->pcre || test->negated || content->after.least ||
		    content->after.most != TRAWL_NO_BOUND)
			return "the rule has a relative pcre that is not supported";
		test = content;
		p->rule.tests--;
	} else {
		p->content = NULL;
	}
	test->pcre = value + 1;
	for (const char *flag = "ismx"; *flag; flag++)
		if (strchr(flags, *flag))
			test->pcre_flags[count++] = *flag;
	return NULL;
}

static bool read_buffer(struct parsing *p, const char *name, size_t len)
{
	static const char *const buffers[] = {
		[TRAWL_FIELD_PAYLOAD] = "pkt_data",
		[TRAWL_FIELD_DNS] = "dns.query dns_query dns.query.name dns.queries.rrname",
		[TRAWL_FIELD_SNI] = "tls.sni tls_sni",
		[TRAWL_FIELD_HOST] = "http.host",
	};

	/* This older keyword is not sticky: it moves the content before it. */
	if (trawl_is_among(name, len, "http_host") && p->content) {
		p->content->field = TRAWL_FIELD_HOST;
		return true;
	}
	for (u32 field = 0; field < ARRAY_SIZE(buffers); field++) {
		if (trawl_is_among(name, len, buffers[field])) {
			p->field = field;
			p->dotprefix = false;
			p->content = NULL;
			return true;
		}
	}
	return false;
}

static const char *unquote(char *text)
{
	char *in = text + (*text == '"'), *out = text;

	for (; *in && *in != '"'; *out++ = *in++)
		in += *in == '\\' && in[1];
	*out = '\0';
	return text;
}

static const char *read_option(struct parsing *p, char *name)
{
	/* These describe the rule, or say where to look, which is left to the firewall's rule. */
	static const char harmless[] = "gid rev classtype priority reference metadata rem target "
				       "flow service";
	size_t len = strcspn(name, ":" BLANKS);
	char *value = name + len + strspn(name + len, ":" BLANKS);

	if (!*name || trawl_is_among(name, len, harmless) || read_buffer(p, name, len))
		return NULL;
	if (trawl_is_among(name, len, "content"))
		return read_content(p, value);
	if (trawl_is_among(name, len, "pcre"))
		return read_pcre(p, value);
	if (trawl_is_among(name, len, "bsize"))
		return read_bsize(p, value);
	if (trawl_is_among(name, len, "isdataat"))
		return read_isdataat(p, value);

	if (trawl_is_among(name, len, "sid"))
		p->sid = unquote(value);
	else if (trawl_is_among(name, len, "msg"))
		p->msg = unquote(value);
	else if (trawl_is_among(name, len, "dotprefix") && !p->content)
		p->dotprefix = true;
	else
		return read_modifier(p, name, len, value);
	return NULL;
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
	struct parsing p = { .rule.size.most = TRAWL_NO_BOUND };
	const char *fault;

	if (trawl_is_among(text, strcspn(text, BLANKS), "pass"))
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

		while (end > text && strchr(BLANKS, end[-1]))
			end--;
		*end = '\0';
		fault = read_option(&p, text + strspn(text, BLANKS));
		if (fault)
			return trawl_skip(reader, fault);
		text = next;
	}
	if (p.sid || p.msg)
		snprintf(reader->label, sizeof(reader->label), "sid:%llu%s%s",
			 p.sid ? strtoull(p.sid, NULL, 10) : 0, p.msg ? " " : "",
			 p.msg ? p.msg : "");
	return trawl_emit_rule(reader, &p.rule);
}

static bool starts_a_rule(const char *line)
{
	return trawl_is_among(line, strcspn(line, BLANKS),
			      "alert block drop log pass reject sdrop");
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
