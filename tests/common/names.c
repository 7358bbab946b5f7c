// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * "Domains in raw bytes" in Documentation/patterns.md, by brute force: it tries
 * every place where a header or a name could start, and reads forwards.
 */
#include "names.h"

#define SEEN_BEFORE_END 263
#define SEEN_AFTER_END 67

struct view {
	const u8 *text;
	int first, last; /* only text[first, last) is seen */
	int start, end;
};

/* Returns -1 for a byte that is not seen. */
static int byte_at(const struct view *v, int at)
{
	return at >= v->first && at < v->last ? v->text[at] : -1;
}

static int number_at(const struct view *v, int at)
{
	return v->text[at] * 256 + v->text[at + 1];
}

static bool in_label(const struct view *v, int at)
{
	static const char bytes[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";

	return byte_at(v, at) > 0 && strchr(bytes, byte_at(v, at));
}

static bool never_in_text(int byte)
{
	return (byte >= 0 && byte <= 8) || (byte >= 14 && byte <= 31) || byte == 0xc0 ||
	       byte == 0xc1;
}

static bool all_above(const struct view *v, int from, int to, int least)
{
	for (int at = from; at < to; at++)
		if (v->text[at] <= least)
			return false;
	return true;
}

/* Returns where the next length is, or -1 unless a label of label bytes is counted at @at. */
static int after_label(const struct view *v, int at)
{
	int len = byte_at(v, at);

	for (int i = 1; i <= len; i++)
		if (!in_label(v, at + i))
			return -1;
	return len >= 1 && len <= 63 ? at + 1 + len : -1;
}

/* Here a label may hold any bytes. */
static bool lengths_lead(const struct view *v, int from, int to)
{
	for (; from < to; from += 1 + v->text[from])
		if (v->text[from] < 1 || v->text[from] > 63)
			return false;
	return from == to;
}

/* These two return -1 if there is none. */
static int server_name(const struct view *v)
{
	for (int at = v->first; at + 8 <= v->start; at++) {
		int len = number_at(v, at + 7);

		if (!number_at(v, at) && number_at(v, at + 2) == len + 5 &&
		    number_at(v, at + 4) == len + 3 && !v->text[at + 6] && len < 256 &&
		    v->start < at + 9 + len && all_above(v, at + 9, v->start, ' '))
			return at + 9;
	}
	return -1;
}

static int question(const struct view *v, int holding)
{
	for (int at = v->first; at + 8 <= holding; at++)
		if (number_at(v, at) >= 1 && number_at(v, at) < 256 && number_at(v, at + 2) < 256 &&
		    number_at(v, at + 4) < 256 && number_at(v, at + 6) < 256 &&
		    all_above(v, at + 8, holding, 0))
			return at + 8;
	return -1;
}

static bool dns_form_counts(const struct view *v)
{
	int name = question(v, v->start);

	for (int from = v->first; name < 0 && from < v->start; from++) {
		int at = from + 1;

		while (at <= v->start && in_label(v, at))
			at++;
		if (at > v->start && lengths_lead(v, from, v->end - 1))
			name = from;
	}
	return name < 0 || !lengths_lead(v, name, v->end - 1) || lengths_lead(v, name, v->start);
}

static bool is_in_dns_name(const struct view *v, int from)
{
	int at = from, name;

	while (at >= 0 && at < v->end)
		at = after_label(v, at);
	if (at != v->end)
		return false;
	name = question(v, from);
	if (name >= 0 && lengths_lead(v, name, from))
		return true;

	if (never_in_text(v->text[from]))
		return byte_at(v, at) >= 0xc0 || never_in_text(byte_at(v, at)) ||
		       (byte_at(v, at) <= 63 && in_label(v, at + 1));
	while (!never_in_text(byte_at(v, at)) && after_label(v, at) >= 0)
		at = after_label(v, at);
	if (byte_at(v, at) >= 0xc0)
		return never_in_text(byte_at(v, at)) || never_in_text(byte_at(v, at + 1)) ||
		       never_in_text(byte_at(v, at + 2));
	return !byte_at(v, at) || (never_in_text(byte_at(v, at)) && in_label(v, at + 1));
}

bool domain_counts(const u8 *text, int len, int start, int end)
{
	const struct view v = { text, end - min_t(int, end, SEEN_BEFORE_END),
				min_t(int, len, end + SEEN_AFTER_END), start, end };
	int name = server_name(&v);

	if (name >= 0) {
		int rest = name + text[name - 1] - end;

		return text[end - 1] &&
		       (start == name || (start > name && !in_label(&v, start - 1))) &&
		       (!rest || (rest == 1 && (end == len || text[end] == '.')));
	}
	if (!text[end - 1])
		return dns_form_counts(&v);
	if (in_label(&v, start - 1) || in_label(&v, end) ||
	    (byte_at(&v, end) == '.' && in_label(&v, end + 1)))
		return false;
	return !is_in_dns_name(&v, start - 1) && !is_in_dns_name(&v, start);
}
