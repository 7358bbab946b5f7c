// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "plain.h"

#define FEW_POSITIONS 256

int trawl_leave_to_simulation(struct trawl_builder *builder, size_t pattern, const char *cause)
{
	trawl_refuse(builder, pattern, cause);
	builder->failure.needs_simulation = true;
	return builder->err;
}

int trawl_sorter_read(struct trawl_sorter *sorter, struct trawl_cursor *in)
{
	int err = trawl_tree_parse(&sorter->graph.tree, in, sorter->mirrored);

	if (!err && sorter->trims_heads && !in->errors)
		trawl_tree_trim_head(&sorter->graph.tree);
	return err;
}

/* Writes out the row at @node alone, so that alternatives need no more memory than one of them. */
static int store_row(struct trawl_graph *graph, u32 node, struct trawl_store *store,
		     struct trawl_cursor *in, u16 *symbols)
{
	graph->tree.root = node;
	if (trawl_graph_build(in->builder, graph))
		return in->builder->err;
	for (u32 i = 0; i < graph->positions; i++) {
		int symbol = trawl_store_class(store, trawl_class_at(graph, i));

		if (symbol < 0)
			return symbol;
		symbols[i] = symbol;
	}
	return trawl_store_alternative(store, in, symbols, graph->positions);
}

static int sort(struct trawl_reader *reader, struct trawl_store *store, struct trawl_cursor *in,
		u16 *symbols)
{
	struct trawl_sorter *sorter = (struct trawl_sorter *)reader;
	struct trawl_tree *tree = &sorter->graph.tree;
	const struct trawl_node *root;

	if (trawl_sorter_read(sorter, in))
		return in->builder->err;
	root = trawl_root(tree);
	if ((sorter->makes_few_terms && !in->errors && root->positions <= FEW_POSITIONS) ||
	    root->size > TRAWL_MAX_COPIES ||
	    !trawl_tree_is_plain(tree, in->builder->limits.length)) {
		if (in->errors || !sorter->general)
			return trawl_leave_to_simulation(
				in->builder, in->pattern,
				"the kernel allows errors only in patterns of fixed length");
		sorter->general[sorter->general_count++] = in->pattern;
		return 0;
	}
	if (root->kind != TRAWL_NODE_CHOICE)
		return store_row(&sorter->graph, tree->root, store, in, symbols);
	trawl_for_each_child(child, tree, root)
		if (store_row(&sorter->graph, child, store, in, symbols))
			break;
	return in->builder->err;
}

int trawl_parse_sorting(struct trawl_builder *builder, const struct trawl_pattern *patterns,
			size_t count, struct trawl_terms *terms, struct trawl_sorter *sorter)
{
	int err;

	sorter->reader.read = sort;
	err = trawl_parse_with(builder, patterns, count, terms, &sorter->reader);
	/* That has released the graph's memory. */
	memset(&sorter->graph, 0, sizeof(sorter->graph));
	return err;
}
