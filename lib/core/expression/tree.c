// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "tree.h"

#define WORD TRAWL_SIDE_WORD

const u8 trawl_sides[256] = {
	['\n'] = TRAWL_SIDE_LF, ['0' ... '9'] = WORD, ['A' ... 'Z'] = WORD,
	['_'] = WORD,		['a' ... 'z'] = WORD,
};

static u32 capped(u64 value)
{
	return min_t(u64, value, TRAWL_UNBOUNDED);
}

static void measure_repeat(struct trawl_node *node, const struct trawl_node *once)
{
	/* What takes no byte holds as well once as many times. */
	if (!once->positions) {
		node->least = min_t(u32, node->least, 1);
		node->most = min_t(u32, node->most, 1);
	}
	node->positions = capped((u64)once->positions * trawl_copies(node));
	node->size = capped((u64)once->size * trawl_copies(node) + 1);
	node->shortest = capped((u64)once->shortest * node->least);
	node->longest = capped((u64)once->longest * node->most);
	node->is_row = once->is_row && node->least == node->most;
	node->is_optional = once->is_optional || !node->least;
}

static void add_child(struct trawl_node *node, const struct trawl_node *child)
{
	node->positions = capped((u64)node->positions + child->positions);
	node->size = capped((u64)node->size + child->size);
	node->is_row &= child->is_row;
	if (node->kind == TRAWL_NODE_SEQUENCE) {
		node->shortest = capped((u64)node->shortest + child->shortest);
		node->longest = capped((u64)node->longest + child->longest);
		node->is_optional &= child->is_optional;
	} else {
		node->shortest = min_t(u32, node->shortest, child->shortest);
		node->longest = max_t(u32, node->longest, child->longest);
		node->is_optional |= child->is_optional;
	}
}

void trawl_tree_measure(struct trawl_tree *tree)
{
	for (struct trawl_node *node = tree->node; node < tree->node + tree->count; node++) {
		bool is_class = node->kind == TRAWL_NODE_CLASS;

		if (node->kind == TRAWL_NODE_REPEAT) {
			measure_repeat(node, &tree->node[node->child]);
			continue;
		}
		node->positions = is_class;
		node->size = 1;
		node->shortest = node->kind == TRAWL_NODE_CHOICE ? TRAWL_UNBOUNDED : is_class;
		node->longest = is_class;
		node->is_optional = node->kind == TRAWL_NODE_SEQUENCE;
		node->is_row = is_class || node->kind == TRAWL_NODE_SEQUENCE;
		trawl_for_each_child(child, tree, node)
			add_child(node, &tree->node[child]);
	}
}

/* Whether @node is \b before \w+ or \w{n,}. Every run of word bytes begins at a boundary. */
static bool is_needless_boundary(const struct trawl_tree *tree, const struct trawl_node *node)
{
	const struct trawl_node *run, *once;

	if (node->kind != TRAWL_NODE_ASSERTION || node->contexts != TRAWL_WORD_BOUNDARY ||
	    node->next == TRAWL_NO_NODE)
		return false;
	run = &tree->node[node->next];
	if (run->kind != TRAWL_NODE_REPEAT || !run->least || run->most != TRAWL_UNBOUNDED)
		return false;
	once = &tree->node[run->child];
	for (u32 byte = 0; once->kind == TRAWL_NODE_CLASS && byte < 256; byte++)
		if (trawl_class_has(&once->class, byte) != (trawl_sides[byte] == WORD))
			return false;
	return once->kind == TRAWL_NODE_CLASS;
}

static void mark_heads(struct trawl_tree *tree, struct trawl_node *node)
{
	trawl_for_each_child(each, tree, node) {
		struct trawl_node *child = &tree->node[each];

		child->is_head = true;
		if (node->kind != TRAWL_NODE_SEQUENCE)
			continue;
		child->is_optional |= is_needless_boundary(tree, child);
		if (!child->is_optional)
			return;
	}
}

void trawl_tree_trim_head(struct trawl_tree *tree)
{
	tree->node[tree->root].is_head = true;
	for (u32 i = tree->count; i--;) {
		struct trawl_node *node = &tree->node[i];

		if (!node->is_head)
			continue;
		if (node->is_optional) {
			node->kind = TRAWL_NODE_SEQUENCE;
			node->child = TRAWL_NO_NODE;
		}
		if (node->kind == TRAWL_NODE_REPEAT)
			node->most = node->least;
		if (node->kind != TRAWL_NODE_REPEAT || node->least == 1)
			mark_heads(tree, node);
	}
	trawl_tree_measure(tree);
}

static bool is_alternative(const struct trawl_node *node, u32 longest)
{
	return node->is_row && node->positions && node->positions <= longest;
}

bool trawl_tree_is_plain(const struct trawl_tree *tree, u32 longest)
{
	const struct trawl_node *root = trawl_root(tree);

	if (root->kind != TRAWL_NODE_CHOICE)
		return is_alternative(root, longest);
	trawl_for_each_child(child, tree, root)
		if (!is_alternative(&tree->node[child], longest))
			return false;
	return true;
}
