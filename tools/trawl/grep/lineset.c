// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "../common/escape.h"
#include "lineset.h"

#define CASE_BITS 0x2020202020202020ULL
#define GOLDEN_RATIO 0x9e3779b97f4a7c15ULL

static uint64_t stir(const struct lineset *set, uint64_t hash, uint64_t word)
{
	hash = (hash ^ (set->ignores_case ? word | CASE_BITS : word)) * GOLDEN_RATIO;
	return hash ^ hash >> 32;
}

static uint64_t hash_of(const struct lineset *set, const char *text, size_t len)
{
	uint64_t hash = set->seed + len, word = 0;

	for (size_t at = 0; at + sizeof(word) < len; at += sizeof(word)) {
		memcpy(&word, text + at, sizeof(word));
		hash = stir(set, hash, word);
	}
	if (len >= sizeof(word))
		memcpy(&word, text + len - sizeof(word), sizeof(word));
	for (size_t at = 0; len < sizeof(word) && at < len; at++)
		word = word << 8 | (unsigned char)text[at];
	return stir(set, stir(set, hash, word), 0);
}

static bool is_same(const struct lineset *set, const struct trawl_pattern *string, const char *text,
		    size_t len)
{
	if (string->len != len)
		return false;
	if (!set->ignores_case)
		return !memcmp(string->text, text, len);
	for (size_t at = 0; at < len; at++)
		if (tolower((unsigned char)string->text[at]) != tolower((unsigned char)text[at]))
			return false;
	return true;
}

/* The slot that holds @text, or else the empty one where it belongs. */
static struct lineset_slot *slot_for(const struct lineset *set, uint64_t hash, const char *text,
				     size_t len)
{
	for (size_t index = hash;; index++) {
		struct lineset_slot *slot = &set->slot[index & set->mask];

		if (!slot->number || (slot->check == hash >> 32 &&
				      is_same(set, &set->string[slot->number - 1], text, len)))
			return slot;
	}
}

int make_lineset(struct lineset *set, const struct trawl_pattern *strings, size_t count,
		 bool ignores_case)
{
	size_t slots = 1024;

	while (slots < 3 * count)
		slots *= 2;
	*set = (struct lineset){ strings, calloc(slots, sizeof(*set->slot)), slots - 1,
				 .ignores_case = ignores_case };
	if (!set->slot)
		return complain("out of memory");
	/* With a seed, it is hard to make a list whose strings collide. */
	if (getrandom(&set->seed, sizeof(set->seed), GRND_NONBLOCK) < 0)
		set->seed = 0;
	for (size_t i = 0; i < count; i++) {
		uint64_t hash = hash_of(set, strings[i].text, strings[i].len);

		*slot_for(set, hash, strings[i].text,
			  strings[i].len) = (struct lineset_slot){ hash >> 32, i + 1 };
		set->longest = strings[i].len > set->longest ? strings[i].len : set->longest;
	}
	return 0;
}

bool lineset_has(const struct lineset *set, const char *text, uint64_t len)
{
	return len <= set->longest && slot_for(set, hash_of(set, text, len), text, len)->number;
}
