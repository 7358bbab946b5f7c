/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Small inputs with their right answers, for the unit tests and for KUnit. */
#ifndef TRAWL_TEST_CASES_H
#define TRAWL_TEST_CASES_H

#include "../../lib/core/base/env.h"

#define CASE_PATTERNS 6
#define CASE_MATCHES 10

struct match_case {
	const char *name;
	const char *patterns[CASE_PATTERNS];
	u32 flags;
	const char *text;
	/* start, end, pattern, distance; the list ends at an end of 0 */
	struct trawl_match matches[CASE_MATCHES + 1];
};

extern const struct match_case match_cases[];
extern const size_t match_case_count;

/* Both return how many there are. */
size_t case_patterns(const struct match_case *one, struct trawl_pattern *patterns);
size_t case_matches(const struct match_case *one);

#endif
