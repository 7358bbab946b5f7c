// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "bits.h"

size_t trawl_ones_before(const struct trawl_bits *bits, size_t at)
{
	size_t ones = hweight64(bits->word[at / 64] & (BIT_ULL(at % 64) - 1));

	for (size_t w = 0; w < at / 64; w++)
		ones += hweight64(bits->word[w]);
	return ones;
}

void trawl_bits_free(struct trawl_bits *bits)
{
	if (bits->word != bits->near)
		free(bits->word);
}

int trawl_bits_reserve(struct trawl_bits *bits)
{
	size_t words = (bits->count + 2) / 64 + 2;
	u64 *word;

	if (!bits->word) {
		bits->word = bits->near;
		bits->words = ARRAY_SIZE(bits->near);
	}
	if (words <= bits->words)
		return 0;
	word = calloc(words + words / 2, sizeof(*word));
	if (!word)
		return -ENOMEM;
	memcpy(word, bits->word, bits->words * sizeof(*word));
	trawl_bits_free(bits);
	bits->word = word;
	bits->words = words + words / 2;
	return 0;
}

void trawl_insert_bit(struct trawl_bits *bits, size_t at, bool bit)
{
	u64 *word = bits->word, before = BIT_ULL(at % 64) - 1;

	for (size_t w = bits->count++ / 64; w > at / 64; w--)
		word[w] = word[w] << 1 | word[w - 1] >> 63;
	word += at / 64;
	*word = (*word & before) | (u64)bit << at % 64 | (*word & ~before) << 1;
}

void trawl_remove_bit(struct trawl_bits *bits, size_t at)
{
	u64 *word = bits->word, before = BIT_ULL(at % 64) - 1, kept = word[at / 64] & before;

	for (size_t w = at / 64; w <= (bits->count - 1) / 64; w++)
		word[w] = word[w] >> 1 | word[w + 1] << 63;
	word[at / 64] = (word[at / 64] & ~before) | kept;
	bits->count--;
}
