/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The options of the commands that judge packets, and say what they found in their marks. */
#ifndef TRAWL_MARKING_H
#define TRAWL_MARKING_H

#include <stdbool.h>
#include <trawl.h>

/* The letters of --set --at --priority --ask --mark --done --unlisted --num --fail-closed. */
#define MARKING_OPTIONS "!@#$%^&*("

struct marking {
	const char *set;
	uint32_t points; /* a bit for each of netfilter's, from prerouting */
	int32_t priority;
	uint32_t ask, mark, done;
	uint16_t queue;
	bool has_priority, has_queue, unlisted, fails_closed;
};

/* Both end with NULL. */
extern const char *const field_names[], *const point_names[];

/* Reads a list with commas, into a bit for each of @names. Returns 0, or complains. */
int parse_names(const char *option, const char *list, const char *const *names, uint32_t *bits);
void put_names(uint32_t bits, const char *const *names, FILE *out);

int parse_marking(struct marking *marking, int letter, const char *value);

#endif
