// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Searching, inserting and deleting. Every step leaves a valid trie, whichever allocation fails. */
#include "stream.h"

/* Returns the leaf's bucket, or NULL for a dummy. */
static struct trawl_bucket *locate(const struct trawl_dict *dict, struct trawl_key key,
				   struct trawl_leaf *at)
{
	for (struct trawl_subtree *tree = dict->root;;) {
		const struct trawl_target *entry;

		*at = trawl_descend(tree, key);
		entry = trawl_entry_at(at);
		if (!entry || !entry->tree)
			return entry ? entry->bucket : NULL;
		tree = entry->tree;
	}
}

int trawl_dict_find(const struct trawl_dict *dict, const void *key, size_t len)
{
	const struct trawl_bucket *bucket;
	u8 room[TRAWL_ESCAPED_KEY];
	struct trawl_key wanted;
	struct trawl_leaf at;
	size_t index;

	if (!dict || (len && !key))
		return -EINVAL;
	if (len > TRAWL_DICT_MAX_KEY)
		return 0;
	wanted = trawl_escape_key(key, len, room);
	bucket = locate(dict, wanted, &at);
	return bucket && trawl_bucket_find(bucket, wanted, &index);
}

static struct trawl_bucket *new_bucket(const struct trawl_dict *dict)
{
	return calloc(1,
		      sizeof(struct trawl_bucket) + dict->bucket_keys * sizeof(struct trawl_key));
}

/* Makes the leaf the root of a new separated tree. */
static int separate(struct trawl_leaf *at)
{
	struct trawl_target *entry = &at->tree->table[at->entry];
	struct trawl_subtree *tree = trawl_subtree_new(at->tree, at->depth);

	if (!tree)
		return -ENOMEM;
	*at = (struct trawl_leaf){ tree, .depth = at->depth };
	trawl_fill_leaf(at, entry->bucket);
	*entry = (struct trawl_target){ .tree = tree };
	return 0;
}

/* The right one of two leaves. */
static struct trawl_leaf sibling_of(struct trawl_leaf left)
{
	left.entry += trawl_bit(&left.tree->leafmap, left.leaf);
	left.node++;
	left.leaf++;
	return left;
}

static void move_keys(struct trawl_bucket *to, struct trawl_bucket *from, size_t first)
{
	memcpy(to->key + to->count, from->key + first, (from->count - first) * sizeof(*to->key));
	to->count += from->count - first;
	from->count = first;
}

/* Puts a unit tree in place of a full leaf, and moves @at to the new leaf for @key. */
static int split(const struct trawl_dict *dict, struct trawl_leaf *at, struct trawl_key key)
{
	struct trawl_bucket *full = at->tree->table[at->entry].bucket, *upper = full;
	struct trawl_leaf right;
	size_t zeros = 0;

	if (dict->separation && at->depth - at->tree->depth == dict->separation && separate(at))
		return -ENOMEM;
	while (zeros < full->count && !trawl_key_bit(full->key[zeros], at->depth))
		zeros++;
	if (trawl_subtree_reserve(at->tree))
		return -ENOMEM;
	if (zeros == full->count) {
		upper = NULL;
	} else if (zeros) {
		upper = new_bucket(dict);
		if (!upper)
			return -ENOMEM;
		move_keys(upper, full, zeros);
	} else {
		trawl_vacate_leaf(at);
	}

	trawl_insert_bit(&at->tree->treemap, at->node++, 0);
	trawl_insert_bit(&at->tree->treemap, at->node, 1);
	trawl_insert_bit(&at->tree->leafmap, at->leaf + 1, 0);
	at->depth++;
	right = sibling_of(*at);
	if (upper)
		trawl_fill_leaf(&right, upper);
	if (trawl_key_bit(key, at->depth - 1))
		*at = right;
	return 0;
}

/* Returns a bucket for @key that has room, or NULL without memory. */
static struct trawl_bucket *make_room(const struct trawl_dict *dict, struct trawl_leaf *at,
				      struct trawl_key key)
{
	const struct trawl_target *entry;
	struct trawl_bucket *bucket;

	while ((entry = trawl_entry_at(at))) {
		if (entry->bucket->count < dict->bucket_keys)
			return entry->bucket;
		if (split(dict, at, key))
			return NULL;
	}
	bucket = trawl_subtree_reserve(at->tree) ? NULL : new_bucket(dict);
	if (bucket)
		trawl_fill_leaf(at, bucket);
	return bucket;
}

int trawl_dict_insert(struct trawl_dict *dict, const void *key, size_t len)
{
	u8 room[TRAWL_ESCAPED_KEY];
	struct trawl_key wanted;
	struct trawl_bucket *bucket;
	struct trawl_leaf at;
	size_t index;
	u8 *copy;

	if (!dict || (len && !key))
		return -EINVAL;
	if (len > TRAWL_DICT_MAX_KEY)
		return -E2BIG;
	wanted = trawl_escape_key(key, len, room);
	bucket = locate(dict, wanted, &at);
	if (bucket && trawl_bucket_find(bucket, wanted, &index))
		return 1;
	copy = malloc(wanted.len + 1);
	bucket = copy ? make_room(dict, &at, wanted) : NULL;
	if (!bucket) {
		free(copy);
		return -ENOMEM;
	}
	trawl_bucket_find(bucket, wanted, &index);
	memmove(bucket->key + index + 1, bucket->key + index,
		(bucket->count++ - index) * sizeof(wanted));
	bucket->key[index] = (struct trawl_key){ memcpy(copy, wanted.bytes, wanted.len), wanted.len,
						 wanted.head };
	return 0;
}

/* Undoes separate() once a tree is down to one leaf. */
static void hoist(struct trawl_leaf *at, struct trawl_key key)
{
	struct trawl_subtree *tree = at->tree;

	*at = trawl_descend(tree->parent, key);
	if (tree->entries)
		at->tree->table[at->entry] = tree->table[0];
	else
		trawl_vacate_leaf(at);
	trawl_subtree_free(tree);
}

static size_t keys_at(const struct trawl_dict *dict, const struct trawl_leaf *at)
{
	const struct trawl_target *entry = trawl_entry_at(at);

	if (!entry)
		return 0;
	return entry->tree ? dict->bucket_keys + 1 : entry->bucket->count;
}

/* Undoes split() if the leaf's sibling is a leaf too, and one bucket can hold them both. */
static bool join(const struct trawl_dict *dict, struct trawl_leaf *at)
{
	struct trawl_subtree *tree = at->tree;
	struct trawl_leaf left = *at, right;
	struct trawl_bucket *upper;

	if (at->node > 1 && trawl_bit(&tree->treemap, at->node - 1)) {
		left.node--;
		left.entry -= trawl_bit(&tree->leafmap, --left.leaf);
	}
	right = sibling_of(left);
	if (!left.node || trawl_bit(&tree->treemap, left.node - 1) ||
	    !trawl_bit(&tree->treemap, right.node) ||
	    keys_at(dict, &left) + keys_at(dict, &right) > dict->bucket_keys)
		return false;

	upper = trawl_entry_at(&right) ? trawl_vacate_leaf(&right) : NULL;
	if (upper && trawl_entry_at(&left)) {
		move_keys(tree->table[left.entry].bucket, upper, 0);
		free(upper);
	} else if (upper) {
		trawl_fill_leaf(&left, upper);
	}
	trawl_remove_bit(&tree->leafmap, right.leaf);
	trawl_remove_bit(&tree->treemap, right.node);
	trawl_remove_bit(&tree->treemap, --left.node);
	left.depth--;
	*at = left;
	return true;
}

int trawl_dict_delete(struct trawl_dict *dict, const void *key, size_t len)
{
	u8 room[TRAWL_ESCAPED_KEY];
	struct trawl_key unwanted;
	struct trawl_bucket *bucket;
	struct trawl_leaf at;
	size_t index;

	if (!dict || (len && !key))
		return -EINVAL;
	if (len > TRAWL_DICT_MAX_KEY)
		return 0;
	unwanted = trawl_escape_key(key, len, room);
	bucket = locate(dict, unwanted, &at);
	if (!bucket || !trawl_bucket_find(bucket, unwanted, &index))
		return 0;
	free((u8 *)bucket->key[index].bytes);
	memmove(bucket->key + index, bucket->key + index + 1,
		(--bucket->count - index) * sizeof(unwanted));
	if (!bucket->count)
		free(trawl_vacate_leaf(&at));
	while (join(dict, &at))
		if (!at.node && at.tree->parent)
			hoist(&at, unwanted);
	return 1;
}
