/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * How likely is a run of the text to equal a run of the patterns? Four bytes
 * say much in a digest, and little in Russian or DNA. People look for things
 * that resemble their text, so the patterns are taken as a sample of it: the
 * more often their own runs repeat, the likelier. It only ever affects speed.
 */
#ifndef TRAWL_REPEATS_H
#define TRAWL_REPEATS_H

#include "../pattern/rarity.h"

#define TRAWL_LONGEST_REPEAT 16
/* These chances are finer than others, by this many bits. */
#define TRAWL_REPEAT_BITS 8
/* A text has only so many common words, however many of them a list may hold. */
#define TRAWL_COMMON_WORDS 8192

/* Each by the run's length. */
struct trawl_repeats {
	u64 chance[TRAWL_LONGEST_REPEAT + 1];
	u64 by_letters[TRAWL_LONGEST_REPEAT + 1]; /* the part of it that needs no common word */
};

int trawl_count_repeats(struct trawl_builder *builder, const struct trawl_terms *terms,
			const struct trawl_rarity *rarity, struct trawl_repeats *repeats);

/* The chance that @bytes of text equal any of @count runs. It is a sum, and may pass certainty. */
static inline u64 trawl_chance_of_any(const struct trawl_repeats *repeats, u32 bytes, u64 count)
{
	u64 words = min_t(u64, count, TRAWL_COMMON_WORDS);
	u64 others = min_t(u64, count, BIT(22)) - words;

	return (repeats->chance[bytes] * words + repeats->by_letters[bytes] * others) >>
	       TRAWL_REPEAT_BITS;
}

#endif
