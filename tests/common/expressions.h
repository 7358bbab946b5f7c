/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Seeded random regular expressions, and texts in which they nearly match. */
#ifndef TRAWL_TEST_EXPRESSIONS_H
#define TRAWL_TEST_EXPRESSIONS_H

#include "random.h"

#define EXPRESSION_ROOM 512

static inline void add_to_expression(char text[EXPRESSION_ROOM], const char *more)
{
	size_t len = strlen(text), bytes = strlen(more) + 1;

	if (len + bytes <= EXPRESSION_ROOM)
		memcpy(text + len, more, bytes);
}

/* Writes one that -E, -P and PCRE2 all take, and ends it with a NUL. */
void random_expression(u64 *random, char text[EXPRESSION_ROOM]);

/* Fills text[0, len) with noise, long runs, and walks through the automata of @patterns. */
void random_text_for(u64 *random, const struct trawl_pattern *patterns, size_t count, u8 *text,
		     size_t len);

#endif
