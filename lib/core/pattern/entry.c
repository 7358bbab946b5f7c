// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "entry.h"

struct trawl_condition trawl_next_condition(struct trawl_cursor *in)
{
	struct trawl_condition one = { .flags = in->flags, .pattern = in->pattern };
	bool is_one_of_several = in->flags & TRAWL_CONDITIONS;
	size_t start;

	one.is_expression = in->flags & TRAWL_PCRE;
	if (is_one_of_several) {
		one.negated = trawl_take(in, '!');
		one.flags = trawl_take(in, '=') ? TRAWL_MATCH_CASE : 0;
		one.is_expression = trawl_take(in, '/');
		if (one.is_expression || !trawl_take(in, '|'))
			one.flags |= TRAWL_EXACT;
	}
	start = in->at;
	while (in->at < in->len && !(is_one_of_several && in->text[in->at] == '\n'))
		in->at++;
	one.text = in->text + start;
	one.len = in->at - start;
	trawl_take(in, '\n');
	return one;
}

static int check_wildcard(struct trawl_cursor *in, const struct trawl_condition *wildcard)
{
	size_t start = wildcard->text - in->text;
	const u8 *text = wildcard->text;

	if (wildcard->len > TRAWL_MAX_WILDCARD)
		return trawl_past_limit(in, start, "the wildcard has too many bytes",
					TRAWL_MAX_WILDCARD);
	for (u32 i = 0; i < wildcard->len; i++) {
		bool is_alone = (!i || text[i - 1] == '.') &&
				(i + 1 == wildcard->len || text[i + 1] == '.');

		if (!trawl_is_label_byte(text[i]) && text[i] != '.' && !trawl_is_wild(text[i]))
			return trawl_bad_syntax(
				in, start + i,
				"a wildcard holds only letters, digits, - _ * ? % and dots");
		if (text[i] == '%' && !is_alone)
			return trawl_bad_syntax(in, start + i, "% stands for a whole label");
	}
	return 0;
}

static int check_conditions(struct trawl_cursor *in)
{
	bool has_positive = false;

	if (in->len > in->builder->limits.text)
		return trawl_past_limit(in, 0, "the pattern's text is too long",
					in->builder->limits.text);
	while (in->at < in->len) {
		struct trawl_condition one = trawl_next_condition(in);

		if (!one.len)
			return trawl_bad_syntax(in, one.text - in->text, "empty condition");
		if (!one.is_expression && check_wildcard(in, &one))
			return in->builder->err;
		has_positive |= !one.negated;
	}
	return has_positive ? 0 : trawl_bad_syntax(in, 0, "every condition is negated");
}

static bool flags_agree(u32 flags)
{
	u32 scope = flags & (TRAWL_EXACT | TRAWL_SUBDOMAINS), kind = flags & TRAWL_LOOSE_FLAGS;

	if (flags & TRAWL_OVERRIDE && !(flags & TRAWL_EXCEPTION))
		return false;
	if (scope && kind & ~TRAWL_WILDCARD)
		return false;
	return !(scope & (scope - 1)) && !(kind & (kind - 1));
}

int trawl_check_entry(struct trawl_cursor *in)
{
	const char *fault;

	if (!flags_agree(in->flags))
		return trawl_bad_syntax(in, 0, "the domain's flags contradict one another");
	if (in->errors)
		return trawl_bad_syntax(in, 0, "a domain matches exactly, so k must be 0");
	if (in->flags & TRAWL_LOOSE_FLAGS)
		return check_conditions(in);
	fault = trawl_domain_fault(in->text, in->len, &in->at);
	return fault ? trawl_bad_syntax(in, in->at, fault) : 0;
}

/* Returns where the name goes on after one byte of the wildcard, or 0 if they differ. */
static u32 step(const struct trawl_condition *wildcard, u8 byte, const u8 *name, u32 len, u32 at)
{
	if (byte == '%' && name[at] != '.') {
		while (at < len && name[at] != '.')
			at++;
		return at;
	}
	if (byte == '?' || byte == name[at])
		return at + 1;
	if (wildcard->flags & TRAWL_MATCH_CASE)
		return 0;
	return trawl_lower(byte) == trawl_lower(name[at]) ? at + 1 : 0;
}

/* The first place from @at on where the wildcard may begin, or more than @len. */
static u32 next_start(u32 flags, const u8 *name, u32 len, u32 at)
{
	if (!at && !(flags & TRAWL_SUBDOMAINS))
		return 0;
	if (flags & TRAWL_EXACT)
		return len + 1;
	while (at <= len && (!at || name[at - 1] != '.'))
		at++;
	return at;
}

/*
 * What lies between two stars is best matched as early as it can be, so after
 * a difference only the last star has to take more. Before the first star, it
 * is the start that moves on, to the next label.
 */
bool trawl_wildcard_covers(const struct trawl_condition *wildcard, const u8 *name, u32 len)
{
	u32 resume = next_start(wildcard->flags, name, len, 0), after_star = 0;
	u32 at = resume, i = 0;

	while (at <= len) {
		bool is_over = i == wildcard->len;

		if (!is_over && wildcard->text[i] == '*') {
			after_star = ++i;
			resume = at;
			if (i == wildcard->len)
				return true;
			continue;
		}
		if (at == len)
			return is_over;
		at = is_over ? 0 : step(wildcard, wildcard->text[i++], name, len, at);
		if (at)
			continue;
		resume = after_star ? resume + 1 :
				      next_start(wildcard->flags, name, len, resume + 1);
		at = resume;
		i = after_star;
	}
	return false;
}
