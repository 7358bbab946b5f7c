/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A Snort or Suricata rule, as far as it can be honoured. To drop a condition would widen it. */
#ifndef TRAWL_SNORT_H
#define TRAWL_SNORT_H

#include "format.h"

#define TRAWL_MAX_TESTS 32
#define TRAWL_NO_BOUND U32_MAX

struct trawl_range {
	u32 least, most;
};

/* One content, one pcre, or a content and the pcre that is relative to it. */
struct trawl_test {
	enum trawl_field field;
	const char *content, *pcre;
	size_t len; /* of the content */
	char pcre_flags[5]; /* those that PCRE itself has */
	bool negated, nocase, dotprefix;
	u32 offset, depth;
	struct trawl_range after; /* how many bytes may follow the content */
};

struct trawl_snort_rule {
	struct trawl_test test[TRAWL_MAX_TESTS];
	u32 tests;
	struct trawl_range size; /* of the name */
	u32 sized_fields; /* a bit for each field that @size was asked of */
};

/*
 * Returns why the rule is not for the port that was asked for, or NULL. Leaves
 * a note if the rule names a port that will not be tested.
 */
const char *trawl_read_snort_header(struct trawl_reader *reader, char *header);

/* Emits the one pattern that says what @rule does, or skips the rule. */
int trawl_emit_rule(struct trawl_reader *reader, struct trawl_snort_rule *rule);

#endif
