/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * M. Shishibori, M. Okada, T. Sumitomo and J. Aoe, "An Efficient Trie Hashing
 * Method Using a Compact Binary Trie", 1997. A binary trie is kept with no
 * pointers, as the stream of its nodes in pre-order. To go right, a search
 * skips the left subtree, which ends where leaves first outnumber inner nodes.
 * That takes time linear in the stream, so the HBDS-tree cuts the trie at every
 * few levels into separated trees, with a stream each.
 */
#ifndef TRAWL_DICT_STREAM_H
#define TRAWL_DICT_STREAM_H

#include "bits.h"
#include "bucket.h"

/* One of the two is set. */
struct trawl_target {
	struct trawl_bucket *bucket;
	struct trawl_subtree *tree;
};

struct trawl_subtree {
	struct trawl_bits treemap; /* 0 for an inner node, 1 for a leaf */
	struct trawl_bits leafmap; /* 0 for a dummy leaf, which has no entry */
	struct trawl_target *table; /* the paper's B_TBL */
	size_t entries, room;
	struct trawl_subtree *parent;
	size_t depth; /* of its root */
};

struct trawl_dict {
	struct trawl_subtree *root;
	size_t separation, bucket_keys;
};

/* A leaf: its place in each map and in the table, and how many bits of a key lead to it. */
struct trawl_leaf {
	struct trawl_subtree *tree;
	size_t node, leaf, entry, depth;
};

/* Returns NULL for a dummy. */
static inline struct trawl_target *trawl_entry_at(const struct trawl_leaf *at)
{
	return trawl_bit(&at->tree->leafmap, at->leaf) ? &at->tree->table[at->entry] : NULL;
}

/* The leaf of @tree that @key leads to. */
struct trawl_leaf trawl_descend(struct trawl_subtree *tree, struct trawl_key key);

/* Returns a tree of one dummy leaf, with room to grow, or NULL. */
struct trawl_subtree *trawl_subtree_new(struct trawl_subtree *parent, size_t depth);
/* Frees none of its entries. */
void trawl_subtree_free(struct trawl_subtree *tree);
/* Makes room for one more leaf and entry. Returns 0 or -ENOMEM. */
int trawl_subtree_reserve(struct trawl_subtree *tree);

/* These turn a dummy leaf into one with a bucket, and back. */
void trawl_fill_leaf(const struct trawl_leaf *at, struct trawl_bucket *bucket);
struct trawl_bucket *trawl_vacate_leaf(const struct trawl_leaf *at);

#endif
