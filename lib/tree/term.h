/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reads terms like +(a, *(b, a)) into an array in the order written, with no recursion. */
#ifndef TRAWL_TREE_TERM_H
#define TRAWL_TREE_TERM_H

#include <trawl/tree.h>

#include "../core/base/builder.h"

#define TRAWL_NO_NODE U32_MAX

/* Its first child follows it, and each child's sibling follows that child's subterm. */
struct trawl_node {
	u32 start, label_end, end;
	u32 parent, arity, level;
	u32 size; /* nodes in its subterm */
};

struct trawl_forest {
	struct trawl_builder *builder;
	const char *text;
	u32 at, len; /* the part of the text that is left */
	struct trawl_node *node; /* scratch */
	size_t room;
	u32 count, most_nodes, most_levels;
};

/* Records a failure at @offset of the text, and returns its -errno: -E2BIG if it has a @limit. */
int trawl_forest_fail(struct trawl_forest *forest, u32 offset, const char *cause, u64 limit);

/* Frees the builder's memory, and describes its failure with a line and column. */
int trawl_forest_abandon(struct trawl_forest *forest, struct trawl_error *error);

int trawl_forest_open(struct trawl_forest *forest, size_t len);

/* Returns false if nothing else is left. */
bool trawl_skip_space(struct trawl_forest *forest);

/* Appends the nodes of one term. */
int trawl_read_term(struct trawl_forest *forest);

#endif
