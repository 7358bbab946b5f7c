/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The syntax tree of one regular expression. Children come before their parent
 * in the array, so a loop upwards sees children first, a loop downwards parents
 * first, and nothing needs recursion.
 */
#ifndef TRAWL_EXPRESSION_TREE_H
#define TRAWL_EXPRESSION_TREE_H

#include "../pattern/syntax.h"
#include "context.h"

#define TRAWL_MAX_NESTING 256
#define TRAWL_NO_NODE U32_MAX
#define TRAWL_UNBOUNDED U32_MAX

enum trawl_node_kind {
	TRAWL_NODE_CLASS,
	TRAWL_NODE_ASSERTION,
	TRAWL_NODE_SEQUENCE, /* with no children, the empty string */
	TRAWL_NODE_CHOICE,
	TRAWL_NODE_REPEAT,
};

struct trawl_node {
	enum trawl_node_kind kind;
	u32 child, next; /* the first child, and the next sibling */
	u32 least, most; /* of a repeat */
	u32 contexts; /* of an assertion */
	u32 characters; /* in place of the class, the number that struct trawl_characters gave it */
	struct trawl_class class;

	/* From trawl_tree_measure(). Sizes stop at TRAWL_UNBOUNDED. */
	u32 positions, size; /* classes, and all nodes, once repeats are written out */
	u32 shortest, longest; /* match */
	bool is_row; /* only classes, one after another */
	bool is_optional; /* it matches the empty string in any context */

	bool is_head; /* for trawl_tree_trim_head() */
	u32 weight; /* for the choice of pieces: how common its class is */
};

struct trawl_open_group;

/* All zero at first. Its memory is scratch, and serves one expression after another. */
struct trawl_tree {
	struct trawl_node *node;
	struct trawl_open_group *group;
	size_t node_room, group_room;
	u32 count, root;
};

#define trawl_for_each_child(each, tree, parent) \
	for (u32 each = (parent)->child; (each) != TRAWL_NO_NODE; (each) = (tree)->node[each].next)

static inline bool trawl_is_expression(u32 flags)
{
	return flags & (TRAWL_REGEX | TRAWL_PCRE) && !(flags & (TRAWL_LITERAL | TRAWL_DOMAIN));
}

static inline const struct trawl_node *trawl_root(const struct trawl_tree *tree)
{
	return &tree->node[tree->root];
}

/* How many times a repeat's child is written out. The last copy of an unbounded one loops. */
static inline u32 trawl_copies(const struct trawl_node *repeat)
{
	return repeat->most == TRAWL_UNBOUNDED ? max_t(u32, repeat->least, 1) : repeat->most;
}

/*
 * Reads and measures the expression at @in, whose flags and k it updates from
 * options at the start. A @mirrored one matches the same texts, read backwards.
 */
int trawl_tree_parse(struct trawl_tree *tree, struct trawl_cursor *in, bool mirrored);

void trawl_tree_measure(struct trawl_tree *tree);

/* Cuts from the head what cannot change where a match ends: \w+@ becomes \w@. */
void trawl_tree_trim_head(struct trawl_tree *tree);

/* Whether the pattern language could say the same, in alternatives of at most @longest bytes. */
bool trawl_tree_is_plain(const struct trawl_tree *tree, u32 longest);

#endif
