/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Random patterns and text, with the matches that brute force finds. The
 * patterns are made as tables and then written out, so the oracle shares no
 * code with the parser or any engine.
 */
#ifndef TRAWL_TEST_SAMPLE_H
#define TRAWL_TEST_SAMPLE_H

#include "random.h"

#define SAMPLE_PATTERNS 300
#define SAMPLE_TERMS (3 * SAMPLE_PATTERNS)
#define SAMPLE_POSITIONS 6000
#define SAMPLE_MATCHES 20000

struct position {
	u32 accepts[8];
};

struct sample_term {
	u32 pattern, first, len, errors;
	bool is_domain;
};

struct sample_shape {
	u32 most_patterns, longest_term, longest_text;
	bool exact; /* no mismatches */
	bool names; /* no classes, and a dot in every term */
	bool keywords; /* no classes */
	bool one_term;
};

struct sample {
	struct trawl_pattern patterns[SAMPLE_PATTERNS];
	u32 count, len, match_count;
	u8 *text;
	struct trawl_match matches[SAMPLE_MATCHES + SAMPLE_PATTERNS];

	struct sample_term terms[SAMPLE_TERMS];
	struct position positions[SAMPLE_POSITIONS];
	char written[40 * SAMPLE_POSITIONS];
	u32 term_count, position_count, written_len;
};

/* Returns NULL without memory. trawl_env_free() frees it. */
struct sample *make_sample(u64 seed, const struct sample_shape *shape);

/* Fills in the matches of text[0, len), first cutting the text short if they are too many. */
void find_by_brute_force(struct sample *sample);

/* A callback's context: compares what is reported with a list. */
struct checker {
	const struct trawl_match *expected;
	size_t count, seen;
	bool wrong;
};

int check_match(const struct trawl_match *match, void *checker);

static inline bool checker_is_content(const struct checker *checker)
{
	return !checker->wrong && checker->seen == checker->count;
}

#endif
