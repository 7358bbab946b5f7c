/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Rules as the kernel runs them: each packet is one textsearch block. */
#ifndef TRAWL_BENCH_RULES_H
#define TRAWL_BENCH_RULES_H

#include "../corpus.h"

struct ts_config;

struct rules {
	struct ts_config **conf;
	size_t count;
	const struct haystack *packets;
	size_t matched; /* packets, in the last run */
};

/* For "bm" and "kmp" a rule for each pattern; for "scalar" and "avx2" one Trawl rule. */
struct rules make_rules(const char *algorithm, struct list list, const struct haystack *packets);
void run_rules(void *rules);

#endif
