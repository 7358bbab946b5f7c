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
 * A key is read as its bytes and then zeros without end, which are its end mark.
 * Inside the dictionary each NUL of a key has 0xff after it, so no key looks like
 * another's end mark, their order is kept, and two differ by the end of the shorter.
 */
#define TRAWL_ESCAPED_KEY (2 * TRAWL_DICT_MAX_KEY)

/* @room has TRAWL_ESCAPED_KEY bytes, and is used only for a key with a NUL. */
static inline struct trawl_key trawl_escape_key(const u8 *bytes, size_t len, u8 *room)
{
	u8 *out = room;

	if (!len || !memchr(bytes, 0, len))
		return trawl_key_of(bytes, len);
	for (size_t i = 0; i < len; i++) {
		*out++ = bytes[i];
		if (!bytes[i])
			*out++ = 0xff;
	}
	return trawl_key_of(room, out - room);
}

/* Returns the length of the user's key. @out has TRAWL_DICT_MAX_KEY bytes. */
static inline size_t trawl_unescape_key(struct trawl_key key, u8 *out)
{
	size_t len = 0;

	for (size_t i = 0; i < key.len; i += 1 + !key.bytes[i])
		out[len++] = key.bytes[i];
	return len;
}

static inline bool trawl_key_bit(struct trawl_key key, size_t at)
{
	if (at < 64)
		return key.head << at >> 63;
	return at < 8 * key.len && key.bytes[at / 8] >> (7 - at % 8) & 1;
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
