// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Writes the tests of a rule as the cheapest kind of pattern that says the same. */
#include "../core/pattern/entry.h"
#include "domains.h"
#include "snort.h"

/* Where a content may stand in a name. */
struct placing {
	const char *content;
	size_t len;
	struct trawl_range before, after;
	bool at_label; /* a dot or the name's start is before it, and anything before that */
};

static const char *place(const struct trawl_test *test, struct placing *placing)
{
	struct trawl_range *before = &placing->before;

	*placing = (struct placing){
		test->content, test->len, { test->offset, TRAWL_NO_BOUND }, test->after
	};
	if (test->depth && test->depth < test->len)
		return "the content is longer than its depth";
	if (test->depth)
		before->most = test->offset + test->depth - test->len;
	if (!test->dotprefix)
		return NULL;

	/* The rule sees the name behind one more dot. */
	if (test->pcre)
		return "a pcre after dotprefix is not supported";
	if (*test->content == '.' && !before->least && test->len > 1 &&
	    (!before->most || before->most == TRAWL_NO_BOUND)) {
		placing->content++;
		placing->len--;
		placing->at_label = before->most;
		before->most = 0;
		return NULL;
	}
	if (!before->most || (*test->content == '.' && !before->least))
		return "this depth after dotprefix is not supported";
	before->least -= before->least > 0;
	before->most -= before->most != TRAWL_NO_BOUND;
	return NULL;
}

static bool is_open_or_fixed(struct trawl_range range)
{
	return range.most == range.least || range.most == TRAWL_NO_BOUND;
}

static bool suits_wildcard(const struct trawl_test *test, const struct placing *placing)
{
	if (test->pcre || !is_open_or_fixed(placing->before) || !is_open_or_fixed(placing->after) ||
	    placing->before.least + placing->len + placing->after.least > TRAWL_MAX_DOMAIN)
		return false;
	for (size_t i = 0; i < placing->len; i++)
		if (!trawl_is_label_byte(placing->content[i]) && placing->content[i] != '.')
			return false;
	return true;
}

static void put_wild(struct trawl_reader *reader, struct trawl_range range)
{
	for (u32 i = 0; i < range.least; i++)
		trawl_put_byte(reader, '?');
	if (range.most == TRAWL_NO_BOUND)
		trawl_put_byte(reader, '*');
}

static void put_wildcard(struct trawl_reader *reader, const struct trawl_test *test,
			 const struct placing *placing)
{
	put_wild(reader, placing->before);
	for (size_t i = 0; i < placing->len; i++)
		trawl_put_byte(reader, test->nocase ? trawl_lower(placing->content[i]) :
						      placing->content[i]);
	put_wild(reader, placing->after);
}

/* Whether @pcre has @mark outside every class, and with @at_top outside every group too. */
static bool has_mark(const char *pcre, char mark, bool at_top)
{
	bool in_class = false;
	int depth = 0;

	for (; *pcre; pcre++) {
		if (*pcre == '\\' && pcre[1])
			pcre++;
		else if (in_class || *pcre == '[')
			in_class = *pcre != ']';
		else if (*pcre == mark && !(at_top && depth))
			return true;
		else
			depth += (*pcre == '(') - (*pcre == ')');
	}
	return false;
}

/* A relative pcre sees only what follows the content, so its ^ is the content's end. */
static const char *put_relative(struct trawl_reader *reader, const struct trawl_test *test)
{
	bool is_anchored = *test->pcre == '^';
	const char *pcre = test->pcre + is_anchored;

	if (has_mark(pcre, '^', false) || strstr(pcre, "\\A") || strstr(pcre, "\\b") ||
	    strstr(pcre, "\\B") || (is_anchored && has_mark(pcre, '|', true)))
		return "the relative pcre has an anchor that is not supported";
	trawl_put(reader, "%s(?%s:%s)", is_anchored ? "" : "(?s:.*)", test->pcre_flags, pcre);
	return NULL;
}

static const char *put_expression(struct trawl_reader *reader, const struct trawl_test *test,
				  const struct placing *placing)
{
	struct trawl_range before = placing->before, after = placing->after;

	if (!test->content) {
		trawl_put(reader, *test->pcre_flags ? "(?%s)%s" : "%s%s", test->pcre_flags,
			  test->pcre);
		return NULL;
	}
	trawl_put(reader, "(?%s:", test->nocase ? "is" : "s");
	if (placing->at_label) {
		trawl_put(reader, "(?:\\A|\\.)");
	} else if (before.least || before.most != TRAWL_NO_BOUND) {
		trawl_put(reader, "\\A");
		trawl_put_gap(reader, before.least, before.most);
	}
	for (size_t i = 0; i < placing->len; i++)
		trawl_put_escaped(reader, placing->content[i]);
	trawl_put_gap(reader, after.least, after.most == TRAWL_NO_BOUND ? after.least : after.most);
	trawl_put(reader, "%s)", after.most == TRAWL_NO_BOUND ? "" : "\\z");
	return test->pcre ? put_relative(reader, test) : NULL;
}

static int emit_payload_rule(struct trawl_reader *reader, const struct trawl_snort_rule *rule)
{
	const struct trawl_test *test = &rule->test[0];
	struct placing placing;
	const char *fault;

	for (u32 i = 0; i < rule->tests; i++)
		if (rule->test[i].pcre)
			return trawl_skip(reader, "the rule also needs a pcre");
	if (rule->tests > 1)
		return trawl_skip(reader, "the rule has a second content");
	if (test->negated)
		return trawl_skip(reader, "the content is negated");
	if (rule->sized_fields || test->dotprefix || test->after.least ||
	    test->after.most != TRAWL_NO_BOUND)
		return trawl_skip(reader, "the rule asks for the length of the payload");
	if (test->offset || test->depth) {
		fault = place(test, &placing);
		if (!fault)
			fault = put_expression(reader, test, &placing);
		return fault ? trawl_skip(reader, fault) : trawl_emit_pattern(reader, TRAWL_PCRE);
	}
	for (size_t i = 0; i < test->len; i++)
		trawl_put_byte(reader, test->content[i]);
	return trawl_emit_pattern(reader, TRAWL_LITERAL | (test->nocase ? TRAWL_ICASE : 0));
}

/* Suricata puts the Host header in lower case before a rule sees it. */
static const char *fold_host(struct trawl_test *test)
{
	for (size_t i = 0; i < test->len && !test->nocase; i++)
		if (trawl_lower(test->content[i]) != (u8)test->content[i])
			return "a content with a capital never matches http.host";
	test->nocase = true;
	return NULL;
}

static bool matches_case(const struct trawl_test *test, const struct placing *placing)
{
	return suits_wildcard(test, placing) ? !test->nocase : test->field != TRAWL_FIELD_HOST;
}

static int emit_one_test(struct trawl_reader *reader, const struct trawl_test *test,
			 const struct placing *placing)
{
	u32 flags = matches_case(test, placing) ? TRAWL_MATCH_CASE : 0;
	char wildcard[TRAWL_MAX_WILDCARD + 1] = "";
	const char *fault;

	if (!suits_wildcard(test, placing)) {
		fault = put_expression(reader, test, placing);
		return fault ? trawl_skip(reader, fault) :
			       trawl_emit_pattern(reader, TRAWL_DOMAIN | TRAWL_PCRE | flags);
	}
	put_wildcard(reader, test, placing);
	memcpy(wildcard, reader->pattern, reader->pattern_len);
	reader->pattern_len = 0;
	return trawl_emit_wildcard(reader, wildcard, flags | (placing->at_label ? 0 : TRAWL_EXACT));
}

static int emit_conditions(struct trawl_reader *reader, const struct trawl_snort_rule *rule,
			   const struct placing *placing)
{
	const char *fault = NULL;
	bool has_positive = false;

	for (const struct trawl_test *test = rule->test; test < rule->test + rule->tests && !fault;
	     test++, placing++) {
		trawl_put(reader, "%s%s%s", test > rule->test ? "\n" : "", test->negated ? "!" : "",
			  matches_case(test, placing) ? "=" : "");
		if (suits_wildcard(test, placing)) {
			trawl_put(reader, "%s", placing->at_label ? "|" : "");
			put_wildcard(reader, test, placing);
		} else {
			trawl_put_byte(reader, '/');
			fault = put_expression(reader, test, placing);
		}
		has_positive |= !test->negated;
	}
	if (rule->size.least || !has_positive) {
		trawl_put_byte(reader, '\n');
		put_wild(reader, (struct trawl_range){ rule->size.least, TRAWL_NO_BOUND });
	}
	if (rule->size.most < TRAWL_MAX_DOMAIN) {
		trawl_put(reader, "\n!");
		put_wild(reader, (struct trawl_range){ rule->size.most + 1, TRAWL_NO_BOUND });
	}
	return fault ? trawl_skip(reader, fault) :
		       trawl_emit_pattern(reader, TRAWL_DOMAIN | TRAWL_CONDITIONS);
}

/* Most sizes only say that the content is the whole name. */
static void absorb_size(struct trawl_snort_rule *rule, struct placing *placing)
{
	if (rule->test[0].negated || rule->test[0].pcre || placing->before.least ||
	    placing->after.least || rule->size.least > placing->len ||
	    rule->size.most != placing->len)
		return;
	placing->before.most = 0;
	placing->after.most = 0;
	placing->at_label = false;
	rule->size = (struct trawl_range){ 0, TRAWL_NO_BOUND };
}

static int emit_name_rule(struct trawl_reader *reader, struct trawl_snort_rule *rule)
{
	struct placing placing[TRAWL_MAX_TESTS];
	const char *fault = NULL;

	for (u32 i = 0; i < rule->tests && !fault; i++) {
		if (rule->test[i].field == TRAWL_FIELD_HOST)
			fault = fold_host(&rule->test[i]);
		if (!fault)
			fault = place(&rule->test[i], &placing[i]);
	}
	if (!fault && rule->size.least > min_t(u32, rule->size.most, TRAWL_MAX_DOMAIN))
		fault = "no name has the size that the rule asks for";
	if (fault)
		return trawl_skip(reader, fault);
	absorb_size(rule, placing);
	if (rule->tests > 1 || rule->test[0].negated || rule->size.least ||
	    rule->size.most != TRAWL_NO_BOUND)
		return emit_conditions(reader, rule, placing);
	return emit_one_test(reader, rule->test, placing);
}

int trawl_emit_rule(struct trawl_reader *reader, struct trawl_snort_rule *rule)
{
	static const char *const elsewhere[] = {
		[TRAWL_FIELD_PAYLOAD] =
			"the rule is on the payload, not on the field that was asked for",
		[TRAWL_FIELD_DNS] = "the rule is on dns.query, so it needs --field dns",
		[TRAWL_FIELD_SNI] = "the rule is on tls.sni, so it needs --field sni",
		[TRAWL_FIELD_HOST] = "the rule is on http.host, so it needs --field host",
	};
	u64 wanted = reader->options.fields ? reader->options.fields : BIT(TRAWL_FIELD_PAYLOAD);
	enum trawl_field field = rule->test[0].field;
	u32 fields = rule->sized_fields;

	if (!rule->tests)
		return trawl_skip(reader, "the rule has no content");
	for (u32 i = 0; i < rule->tests; i++)
		fields |= BIT(rule->test[i].field);
	if (fields != BIT(field))
		return trawl_skip(reader, "the rule has conditions on more than one buffer");
	if (!(wanted & fields))
		return trawl_skip(reader, elsewhere[field]);
	if (wanted != fields)
		reader->note =
			"a set does not keep its rules' fields apart: each matches in all of them";
	return field == TRAWL_FIELD_PAYLOAD ? emit_payload_rule(reader, rule) :
					      emit_name_rule(reader, rule);
}
