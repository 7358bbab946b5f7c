/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A named engine is a family and a set of details, a bit for each, in the sense
 * of L. Cleophas, "Towards SPARE Time", 2003.
 */
#ifndef TRAWL_DETAILS_H
#define TRAWL_DETAILS_H

#include "../core/base/env.h"

enum trawl_detail {
	/* Match orders */
	TRAWL_FORWARD,
	TRAWL_REVERSE,
	TRAWL_RAREST_FIRST,
	TRAWL_RANDOM_ORDER,
	/* Skip loops */
	TRAWL_NO_SKIP,
	TRAWL_SKIP_FIRST,
	TRAWL_SKIP_LAST,
	TRAWL_SKIP_RAREST,
	/* Boyer-Moore shifters */
	TRAWL_BY_ONE,
	TRAWL_BY_MI1,
	TRAWL_BY_MI2,
	TRAWL_BY_HORSPOOL,
	TRAWL_BY_SUNDAY,
	/* Choices from the live zone */
	TRAWL_LEAST,
	TRAWL_GREATEST,
	TRAWL_ANYWHERE,
	TRAWL_MIDDLE,
	/* Forms of Aho-Corasick */
	TRAWL_AC_OPT,
	TRAWL_AC_FAIL,
	TRAWL_AC_KMP,
	/* Commentz-Walter automata and shifts */
	TRAWL_TRIE,
	TRAWL_DAWG,
	TRAWL_ORACLE,
	TRAWL_ONE,
	TRAWL_NLA,
	TRAWL_BM,
	TRAWL_NORM,
	TRAWL_OPT,
	TRAWL_RLA,
	TRAWL_BMH,
	TRAWL_NFS,
	TRAWL_LSKP,
	TRAWL_LMIN,
	TRAWL_ONE_KEYWORD,
	/* Holub's distances, in the order of enum trawl_metric */
	TRAWL_HAMMING,
	TRAWL_LEVENSHTEIN,
	TRAWL_WITH_SWAPS,
	TRAWL_DETAILS
};

static inline bool trawl_has(u64 details, enum trawl_detail detail)
{
	return details >> detail & 1;
}

#endif
