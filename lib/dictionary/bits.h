/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A row of bits that can grow and shrink anywhere. Bits past its end are 0. */
#ifndef TRAWL_BITS_H
#define TRAWL_BITS_H

#include "../core/base/env.h"

struct trawl_bits {
	u64 *word; /* has one to spare */
	size_t count, words;
	u64 near[3]; /* the words of a short row, which saves a cache miss */
};

static inline bool trawl_bit(const struct trawl_bits *bits, size_t at)
{
	return bits->word[at / 64] >> at % 64 & 1;
}

static inline void trawl_flip(struct trawl_bits *bits, size_t at)
{
	bits->word[at / 64] ^= BIT_ULL(at % 64);
}

size_t trawl_ones_before(const struct trawl_bits *bits, size_t at);

void trawl_bits_free(struct trawl_bits *bits);

/* Makes room for two more bits. Returns 0 or -ENOMEM. */
int trawl_bits_reserve(struct trawl_bits *bits);
void trawl_insert_bit(struct trawl_bits *bits, size_t at, bool bit);
void trawl_remove_bit(struct trawl_bits *bits, size_t at);

#endif
