// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "bounds.h"

#define DNS_COUNTS 8
#define DNS_POINTER 0xc0
/* The extension's type and length, the list's length, and the name's type and length. */
#define SNI_HEADER 9

enum answer {
	NO,
	YES,
	TOO_SHORT
};

/* Control codes other than white space, and the two bytes that no UTF-8 starts with. */
static bool is_binary(u8 byte)
{
	return byte < '\t' || (byte > '\r' && byte < ' ') || (byte & ~1) == DNS_POINTER;
}

static bool is_length(u8 byte)
{
	return byte && byte <= TRAWL_MAX_LABEL;
}

static bool is_label(const u8 *text, size_t from, size_t to)
{
	while (from < to && trawl_is_label_byte(text[from]))
		from++;
	return from == to;
}

/* Follows length bytes from @at, and returns where they pass @to or give out. */
static size_t skip_labels(const u8 *text, size_t at, size_t to)
{
	while (at < to && is_length(text[at]))
		at += 1 + text[at];
	return at;
}

/* Returns the offset just after the last space or control code before @at, or 0. */
static size_t word_start(const u8 *text, size_t at)
{
	for (; at >= 8; at -= 8) {
		u64 word = trawl_load64(text + at - 8);

		if ((word - trawl_repeat(' ' + 1)) & ~word & trawl_repeat(0x80))
			break;
	}
	while (at && text[at - 1] > ' ')
		at--;
	return at;
}

static bool follows_sni_header(const u8 *text, size_t name)
{
	const u8 *header;
	u32 len;

	if (name < SNI_HEADER)
		return false;
	header = text + name - SNI_HEADER;
	len = header[8];
	return !(header[0] | header[1] | header[6] | header[7]) &&
	       (header[2] << 8 | header[3]) == len + 5 && (header[4] << 8 | header[5]) == len + 3;
}

/* Returns the start of the TLS server name that holds @start or has its length there, or 0. */
static size_t server_name_around(const u8 *text, size_t start)
{
	size_t name = word_start(text, start);

	/* A length above 32 has passed for a part of the word. */
	if (name && !text[name - 1])
		name++;
	return follows_sni_header(text, name) && start < name + text[name - 1] ? name : 0;
}

/* At least one question, and fewer than 256 records of each kind. */
static bool follows_dns_counts(const u8 *text, size_t name)
{
	return name >= DNS_COUNTS && text[name - 7] &&
	       !(text[name - 8] | text[name - 6] | text[name - 4] | text[name - 2]);
}

/* Returns the start of the DNS question that holds @at, or 0. Its name has no zero byte. */
static size_t question_around(const u8 *text, size_t at)
{
	size_t name = at;

	while (name && text[name - 1])
		name--;
	if (follows_dns_counts(text, name))
		return name;
	return name < at && follows_dns_counts(text, name + 1) ? name + 1 : 0;
}

/* Most of a pointer's first bytes also start a character, so those need binary after them. */
static enum answer is_pointer(const u8 *text, size_t len, size_t at)
{
	for (size_t i = at; i < at + 3; i++) {
		if (i == len)
			return TOO_SHORT;
		if (is_binary(text[i]))
			return YES;
	}
	return NO;
}

/*
 * Whether a DNS name goes on or ends at @at, after a label. Lengths such as 9
 * and 10 are also text, so this follows them until it meets a byte that is not.
 * @in_binary says that there was one already.
 */
static enum answer dns_continues(const u8 *text, size_t len, size_t at, bool in_binary)
{
	len = min_t(size_t, len, at + TRAWL_LONG_LOOK_AHEAD);
	for (; at < len; at += 1 + text[at]) {
		u8 byte = text[at];

		if (byte >= DNS_POINTER)
			return in_binary ? YES : is_pointer(text, len, at);
		if (byte > TRAWL_MAX_LABEL)
			return NO;
		if (!byte || (in_binary && is_binary(byte)))
			return YES;
		if (at + 1 < len && (in_binary || is_binary(byte)))
			return trawl_is_label_byte(text[at + 1]) ? YES : NO;
		if (!is_label(text, at + 1, min_t(size_t, len, at + 1 + byte)))
			return NO;
	}
	return TOO_SHORT;
}

/* Whether text[from, end) is labels of a DNS name, each after its length. */
static bool is_dns_labels(const u8 *text, size_t len, size_t from, size_t end)
{
	size_t at = from, question;

	while (at < end && is_length(text[at]) && at + text[at] < end &&
	       is_label(text, at + 1, at + 1 + text[at]))
		at += 1 + text[at];
	if (at != end)
		return false;
	if (dns_continues(text, len, end, is_binary(text[from])) == YES)
		return true;
	question = question_around(text, from);
	return question && skip_labels(text, question, from) == from;
}

/* Whether the DNS form at text[start, end) starts at a length, and not inside a label. */
static bool starts_a_label(const u8 *text, size_t start, size_t end)
{
	size_t from = question_around(text, start);

	if (!from) {
		if (!trawl_is_label_byte(text[start]))
			return true;
		/* The name's start is unknown, so take the longest name that can end here. */
		for (from = start; from && trawl_is_label_byte(text[from]);)
			from--;
		while (from < start && skip_labels(text, from, end - 1) != end - 1)
			from++;
	}
	return skip_labels(text, from, start) == start ||
	       skip_labels(text, from, end - 1) != end - 1;
}

static bool ends_server_name(const u8 *text, size_t len, size_t name, size_t start, size_t end)
{
	size_t name_end = name + text[name - 1];

	if (start < name || (start > name && trawl_is_label_byte(text[start - 1])))
		return false;
	return end == name_end || (end + 1 == name_end && (end == len || text[end] == '.'));
}

static bool ends_text_name(const u8 *text, size_t len, size_t start, size_t end)
{
	if (start && trawl_is_label_byte(text[start - 1]))
		return false;
	if (end < len && text[end] == '.')
		end++;
	return end == len || !trawl_is_label_byte(text[end]);
}

bool trawl_ends_a_name(const u8 *text, size_t len, size_t start, size_t end)
{
	/* A stream keeps no more than this, and must judge as a whole scan does. */
	size_t unseen = end > TRAWL_LOOK_BACK ? end - TRAWL_LOOK_BACK : 0, name;
	bool is_dns_form = !text[end - 1];

	text += unseen;
	len -= unseen;
	start -= unseen;
	end -= unseen;

	/* The usual miss: the term starts inside a word, and not just after a TLS length. */
	if (!is_dns_form && start >= 2 && text[start - 2] && trawl_is_label_byte(text[start - 1]))
		return false;
	name = server_name_around(text, start);
	if (name)
		return !is_dns_form && ends_server_name(text, len, name, start, end);
	if (is_dns_form)
		return starts_a_label(text, start, end);
	return ends_text_name(text, len, start, end) &&
	       !(start && is_dns_labels(text, len, start - 1, end)) &&
	       !is_dns_labels(text, len, start, end);
}

/* Returns where the DNS name starts that has a length at @at. */
static size_t dns_name_start(const u8 *text, size_t at)
{
	size_t question = question_around(text, at);

	if (question && skip_labels(text, question, at) == at)
		return question;
	for (size_t len = 1; len < at && len <= TRAWL_MAX_LABEL; len++) {
		if (!trawl_is_label_byte(text[at - len]))
			break;
		if (text[at - len - 1] == len) {
			at -= len + 1;
			len = 0;
		}
	}
	return at;
}

static size_t text_name_start(const u8 *text, size_t at)
{
	while (at && (trawl_is_label_byte(text[at - 1]) ||
		      (text[at - 1] == '.' && at > 1 && trawl_is_label_byte(text[at - 2]))))
		at--;
	return at;
}

u32 trawl_name_around(const u8 *text, size_t start, size_t end, u8 name[TRAWL_LONGEST_NAME])
{
	size_t unseen = end > TRAWL_LOOK_BACK ? end - TRAWL_LOOK_BACK : 0, from, length_at;

	text += unseen;
	start -= unseen;
	end -= unseen;
	if (text[end - 1]) {
		from = server_name_around(text, start);
		from = from ? from : text_name_start(text, start);
		length_at = end;
	} else {
		length_at = dns_name_start(text, start);
		from = length_at + 1;
		end--;
	}
	from = end - min_t(size_t, end - from, TRAWL_LONGEST_NAME);
	memcpy(name, text + from, end - from);
	for (; length_at < end; length_at += 1 + text[length_at])
		if (length_at >= from)
			name[length_at - from] = '.';
	return end - from;
}

bool trawl_needs_long_look(const u8 *term, size_t len)
{
	size_t last = 0;

	while (last < len && trawl_is_label_byte(term[len - 1 - last]))
		last++;
	/* A length inside the term is one of its own bytes, of which '-' is the least. */
	return last >= '-' || (last == len && !is_binary(len));
}

size_t trawl_names_settled(const u8 *text, size_t len, bool long_look)
{
	size_t settled = len - min_t(size_t, len, TRAWL_LOOK_AHEAD);
	size_t first = len - min_t(size_t, len, TRAWL_LONG_LOOK_AHEAD + TRAWL_MAX_LABEL);

	/* Look for labels whose name may yet prove to be DNS. Text soon shows that it has none. */
	for (size_t at = settled; long_look && at-- > first;) {
		size_t end = at + 1 + text[at];

		if (is_length(text[at]) && !is_binary(text[at]) &&
		    is_label(text, at + 1, min_t(size_t, len, end)) &&
		    dns_continues(text, len, end, false) == TOO_SHORT) {
			if (end + TRAWL_LONG_LOOK_AHEAD > len)
				settled = min_t(size_t, settled, end - 1);
		} else if (!trawl_is_label_byte(text[at])) {
			break;
		}
	}
	return settled;
}
