// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "stream.h"

/* The paper's SKIP_COUNT. */
static void skip_subtree(struct trawl_leaf *at)
{
	size_t node = at->node;

	for (size_t owed = 1; owed; node++)
		owed += 1 - 2 * (size_t)trawl_bit(&at->tree->treemap, node);
	at->leaf += (node - at->node + 1) / 2;
	at->node = node;
}

struct trawl_leaf trawl_descend(struct trawl_subtree *tree, struct trawl_key key)
{
	struct trawl_leaf at = { .tree = tree, .depth = tree->depth };

	while (!trawl_bit(&tree->treemap, at.node)) {
		at.node++;
		if (trawl_key_bit(key, at.depth++))
			skip_subtree(&at);
	}
	at.entry = trawl_ones_before(&tree->leafmap, at.leaf);
	return at;
}

int trawl_subtree_reserve(struct trawl_subtree *tree)
{
	if (tree->entries + 2 > tree->room) {
		size_t room = tree->room + tree->room / 2 + 2;
		struct trawl_target *table = reallocarray(tree->table, room, sizeof(*table));

		if (!table)
			return -ENOMEM;
		tree->table = table;
		tree->room = room;
	}
	return trawl_bits_reserve(&tree->treemap) || trawl_bits_reserve(&tree->leafmap) ? -ENOMEM :
											  0;
}

struct trawl_subtree *trawl_subtree_new(struct trawl_subtree *parent, size_t depth)
{
	struct trawl_subtree *tree = calloc(1, sizeof(*tree));

	if (!tree || trawl_subtree_reserve(tree)) {
		trawl_subtree_free(tree);
		return NULL;
	}
	tree->parent = parent;
	tree->depth = depth;
	trawl_insert_bit(&tree->treemap, 0, 1);
	trawl_insert_bit(&tree->leafmap, 0, 0);
	return tree;
}

void trawl_subtree_free(struct trawl_subtree *tree)
{
	if (!tree)
		return;
	trawl_bits_free(&tree->treemap);
	trawl_bits_free(&tree->leafmap);
	free(tree->table);
	free(tree);
}

void trawl_fill_leaf(const struct trawl_leaf *at, struct trawl_bucket *bucket)
{
	struct trawl_target *entry = &at->tree->table[at->entry];

	memmove(entry + 1, entry, (at->tree->entries++ - at->entry) * sizeof(*entry));
	*entry = (struct trawl_target){ bucket };
	trawl_flip(&at->tree->leafmap, at->leaf);
}

struct trawl_bucket *trawl_vacate_leaf(const struct trawl_leaf *at)
{
	struct trawl_target *entry = &at->tree->table[at->entry];
	struct trawl_bucket *bucket = entry->bucket;

	memmove(entry, entry + 1, (--at->tree->entries - at->entry) * sizeof(*entry));
	trawl_flip(&at->tree->leafmap, at->leaf);
	return bucket;
}
