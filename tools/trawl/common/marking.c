// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "escape.h"
#include "marking.h"

const char *const field_names[] = { "payload", "dns", "sni", "host", "answer", NULL };
const char *const point_names[] = {
	"prerouting", "input", "forward", "output", "postrouting", NULL
};

static int refuse_name(const char *option, const char *name, size_t len, const char *const *names)
{
	char choices[128] = "";

	for (size_t at = 0; *names; names++)
		at += snprintf(choices + at, sizeof(choices) - at, "%s%s",
			       !at	? "" :
			       names[1] ? ", " :
					  " or ",
			       *names);
	return complain("%s takes %s, not '%.*s'", option, choices, (int)len, name);
}

int parse_names(const char *option, const char *list, const char *const *names, uint32_t *bits)
{
	*bits = 0;
	for (size_t len;; list += len + 1) {
		size_t i = 0;

		len = strcspn(list, ",");
		while (names[i] && (strlen(names[i]) != len || strncmp(names[i], list, len) != 0))
			i++;
		if (!names[i])
			return refuse_name(option, list, len, names);
		*bits |= 1U << i;
		if (!list[len])
			return 0;
	}
}

void put_names(uint32_t bits, const char *const *names, FILE *out)
{
	const char *comma = "";

	for (; *names; names++, bits >>= 1) {
		if (!(bits & 1))
			continue;
		fprintf(out, "%s%s", comma, *names);
		comma = ",";
	}
}

/* In decimal, or in hexadecimal after 0x. */
static bool read_number(const char *text, long long least, long long most, long long *number)
{
	char *end;

	errno = 0;
	*number = strtoll(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
	return end > text && !*end && !errno && *number >= least && *number <= most;
}

static int parse_mask(const char *option, const char *value, uint32_t *mask)
{
	long long number;

	if (!read_number(value, 0, UINT32_MAX, &number))
		return complain("%s takes a mask of 32 bits, like 0x200, not '%s'", option, value);
	*mask = number;
	return number ? 0 : complain("%s is an empty mask; it needs at least one bit", option);
}

int parse_marking(struct marking *marking, int letter, const char *value)
{
	long long number;

	switch (letter) {
	case '!':
		marking->set = value;
		return 0;
	case '@':
		return parse_names("--at", value, point_names, &marking->points);
	case '#':
		if (!read_number(value, INT32_MIN, INT32_MAX, &number))
			return complain("--priority takes a whole number, not '%s'", value);
		marking->priority = (int32_t)number;
		marking->has_priority = true;
		return 0;
	case '$':
		return parse_mask("--ask", value, &marking->ask);
	case '%':
		return parse_mask("--mark", value, &marking->mark);
	case '^':
		return parse_mask("--done", value, &marking->done);
	case '&':
		marking->unlisted = true;
		return 0;
	case '*':
		if (!read_number(value, 0, UINT16_MAX, &number))
			return complain("--num takes a number from 0 to 65535, not '%s'", value);
		marking->queue = number;
		marking->has_queue = true;
		return 0;
	default:
		marking->fails_closed = true;
		return 0;
	}
}
