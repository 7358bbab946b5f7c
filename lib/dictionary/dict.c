// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A dictionary as a whole: making it, walking it and freeing it. */
#include "stream.h"

/* A result other than 0 stops the walk. */
struct visitor {
	int (*bucket)(struct trawl_bucket *bucket, void *context);
	void (*tree)(struct trawl_subtree *tree, void *context); /* after all under it; or NULL */
	void *context;
};

/* Trees can nest thousands deep, so the way back up is by their parents. */
static int visit(const struct trawl_dict *dict, struct visitor visitor)
{
	struct trawl_subtree *tree = dict->root;
	int verdict = 0;

	for (size_t entry = 0; tree && !verdict;) {
		struct trawl_subtree *done = tree;

		if (entry < tree->entries && tree->table[entry].tree) {
			tree = tree->table[entry].tree;
			entry = 0;
		} else if (entry < tree->entries) {
			verdict = visitor.bucket(tree->table[entry++].bucket, visitor.context);
		} else {
			tree = done->parent;
			for (entry = 1; tree && tree->table[entry - 1].tree != done;)
				entry++;
			if (visitor.tree)
				visitor.tree(done, visitor.context);
		}
	}
	return verdict;
}

int trawl_dict_open(size_t separation_depth, size_t bucket_keys, struct trawl_dict **dict)
{
	struct trawl_subtree *root;

	if (!dict || !bucket_keys || bucket_keys > TRAWL_DICT_MAX_BUCKET)
		return -EINVAL;
	root = trawl_subtree_new(NULL, 0);
	*dict = root ? malloc(sizeof(**dict)) : NULL;
	if (!*dict) {
		trawl_subtree_free(root);
		return -ENOMEM;
	}
	**dict = (struct trawl_dict){ root, separation_depth, bucket_keys };
	return 0;
}

static int free_bucket(struct trawl_bucket *bucket, void *context)
{
	while (bucket->count)
		free((u8 *)bucket->key[--bucket->count].bytes);
	free(bucket);
	return 0;
}

static void free_tree(struct trawl_subtree *tree, void *context)
{
	trawl_subtree_free(tree);
}

void trawl_dict_close(struct trawl_dict *dict)
{
	if (dict)
		visit(dict, (struct visitor){ free_bucket, free_tree });
	free(dict);
}

struct reader {
	trawl_key_fn fn;
	void *context;
};

static int read_bucket(struct trawl_bucket *bucket, void *context)
{
	const struct reader *reader = context;
	u8 room[TRAWL_DICT_MAX_KEY];
	int verdict = 0;

	for (size_t i = 0; i < bucket->count && !verdict; i++) {
		struct trawl_key key = bucket->key[i];

		if (memchr(key.bytes, 0, key.len))
			key = (struct trawl_key){ room, trawl_unescape_key(key, room) };
		verdict = reader->fn(key.bytes, key.len, reader->context);
	}
	return verdict;
}

int trawl_dict_walk(const struct trawl_dict *dict, trawl_key_fn fn, void *context)
{
	if (!dict || !fn)
		return -EINVAL;
	return visit(dict, (struct visitor){ read_bucket, NULL, &(struct reader){ fn, context } });
}

static int count_bucket(struct trawl_bucket *bucket, void *context)
{
	size_t *counts = context;

	counts[TRAWL_DICT_KEYS] += bucket->count;
	counts[TRAWL_DICT_BUCKETS]++;
	return 0;
}

static void count_tree(struct trawl_subtree *tree, void *context)
{
	size_t *counts = context;

	counts[TRAWL_DICT_TREES]++;
	counts[TRAWL_DICT_TREEMAP_BITS] += tree->treemap.count;
	counts[TRAWL_DICT_LEAFMAP_BITS] += tree->leafmap.count;
}

size_t trawl_dict_count(const struct trawl_dict *dict, enum trawl_dict_count what)
{
	size_t counts[TRAWL_DICT_LEAFMAP_BITS + 1] = {};

	if (!dict || what >= ARRAY_SIZE(counts))
		return 0;
	visit(dict, (struct visitor){ count_bucket, count_tree, counts });
	return counts[what];
}
