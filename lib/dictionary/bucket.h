/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A few keys in order, and the bits that a key is read as. */
#ifndef TRAWL_DICT_BUCKET_H
#define TRAWL_DICT_BUCKET_H

#include <trawl/dict.h>

#include "../core/base/bytes.h"

struct trawl_key {
	const u8 *bytes;
	size_t len;
	u64 head; /* its first 64 bits, which settle most questions without a cache miss */
};

static inline struct trawl_key trawl_key_of(const void *bytes, size_t len)
{
	return (struct trawl_key){ len ? bytes : "", len,
				   __builtin_bswap64(trawl_load_short(bytes, len)) };
}

struct trawl_bucket {
	size_t count;
	struct trawl_key key[]; /* it owns their bytes */
};

/*
 * A key is its bytes, then zeros up to the longest key, then its length as an
 * end mark. So none is a prefix of another, and their order is kept.
 */
static inline bool trawl_key_bit(struct trawl_key key, size_t at)
{
	size_t padded = (size_t)8 * TRAWL_DICT_MAX_KEY;

	if (at < 64)
		return key.head << at >> 63;
	if (at < 8 * key.len)
		return key.bytes[at / 8] >> (7 - at % 8) & 1;
	return at >= padded && key.len << (at - padded) & TRAWL_DICT_MAX_KEY;
}

/* Returns whether @key is there, and sets @index to where it belongs. */
static inline bool trawl_bucket_find(const struct trawl_bucket *bucket, struct trawl_key key,
				     size_t *index)
{
	size_t high = bucket->count;

	for (*index = 0; *index < high;) {
		size_t middle = (*index + high) / 2;
		struct trawl_key other = bucket->key[middle];
		int order = key.head != other.head ? (key.head > other.head) * 2 - 1 :
						     memcmp(key.bytes, other.bytes,
							    min_t(size_t, key.len, other.len));

		if (!order && key.len == other.len) {
			*index = middle;
			return true;
		}
		if (order ? order > 0 : key.len > other.len)
			*index = middle + 1;
		else
			high = middle;
	}
	return false;
}

#endif
