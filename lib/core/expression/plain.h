/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Sorts a set's expressions: those that are only rows of classes become terms like any other. */
#ifndef TRAWL_EXPRESSION_PLAIN_H
#define TRAWL_EXPRESSION_PLAIN_H

#include "../pattern/parse.h"
#include "graph.h"

struct trawl_sorter {
	struct trawl_reader reader;
	bool mirrored, trims_heads;
	bool makes_few_terms; /* only of patterns with errors, or with many positions */
	/* Takes the numbers of the patterns that are not plain. If NULL, they are refused. */
	u32 *general;
	u32 general_count;
	struct trawl_graph graph;
};

/* As trawl_parse(). The caller fills in the fields of @sorter that are wishes, and zeroes the rest. */
int trawl_parse_sorting(struct trawl_builder *builder, const struct trawl_pattern *patterns,
			size_t count, struct trawl_terms *terms, struct trawl_sorter *sorter);

/* Reads the expression at @in into sorter->graph.tree. */
int trawl_sorter_read(struct trawl_sorter *sorter, struct trawl_cursor *in);

/* Refuses a pattern that only the library's simulation can run. */
int trawl_leave_to_simulation(struct trawl_builder *builder, size_t pattern, const char *cause);

#endif
