/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * An ordered set of byte strings, indexed by a binary trie that takes a few
 * bits for each key. Documentation/structures.md is the manual. Threads may
 * share one for as long as none changes it.
 */
#ifndef TRAWL_DICT_H
#define TRAWL_DICT_H

#include <trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TRAWL_DICT_MAX_KEY 4096
#define TRAWL_DICT_MAX_BUCKET 4096

struct trawl_dict;

/* A @separation_depth of 0 gives one tree, the BDS-tree; 5 and 16 are good. Returns 0 or -errno. */
int trawl_dict_open(size_t separation_depth, size_t bucket_keys, struct trawl_dict **dict);
void trawl_dict_close(struct trawl_dict *dict);

/* These return 1 if the key was there, 0 if it was not, or -errno, having changed no key. */
int trawl_dict_find(const struct trawl_dict *dict, const void *key, size_t len);
int trawl_dict_insert(struct trawl_dict *dict, const void *key, size_t len);
int trawl_dict_delete(struct trawl_dict *dict, const void *key, size_t len);

/* Returns 0 to go on, or any other value to stop. It must not change the dictionary. */
typedef int (*trawl_key_fn)(const void *key, size_t len, void *context);

/* In the order of memcmp(), a prefix first. Returns 0, or the value that @fn stopped it with. */
int trawl_dict_walk(const struct trawl_dict *dict, trawl_key_fn fn, void *context);

enum trawl_dict_count {
	TRAWL_DICT_KEYS,
	TRAWL_DICT_BUCKETS,
	TRAWL_DICT_TREES,
	TRAWL_DICT_TREEMAP_BITS,
	TRAWL_DICT_LEAFMAP_BITS,
};

size_t trawl_dict_count(const struct trawl_dict *dict, enum trawl_dict_count what);

#ifdef __cplusplus
}
#endif

#endif
