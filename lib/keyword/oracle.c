// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The public factor oracles, with the two constructions of Cleophas's chapter 4. */
#include <trawl/oracle.h>

#include "../core/pattern/parse.h"
#include "../support/error.h"
#include "graph.h"

struct trawl_oracle {
	struct trawl_keywords keys;
	const struct trawl_graph *graph;
	struct trawl_allocation *allocations;
};

/* Each suffix is read as far as it goes, and then led back to its own place in the word. */
static void add_suffixes(const struct trawl_keyword *word, struct trawl_graph *graph)
{
	for (u32 start = 1; start < word->len; start++) {
		for (u32 at = start, state = 0; at < word->len; at++) {
			u32 *edge = trawl_edge(graph, state, word->column[at]);

			if (!*edge) {
				*edge = at + 1;
				break;
			}
			state = *edge;
		}
	}
}

/* Suffixes go in longest first, so a node's output is where its factor first ends. */
static void fill_factor_trie(const struct trawl_keyword *word, struct trawl_graph *factors)
{
	factors->states = 1;
	for (u32 start = 0; start < word->len; start++) {
		for (u32 at = start, node = 0; at < word->len; at++) {
			u32 *edge = trawl_edge(factors, node, word->column[at]);

			if (!*edge) {
				*edge = factors->states++;
				factors->output[*edge] = at + 1;
			}
			node = *edge;
		}
	}
}

/*
 * Factors that first end at the same place are merged. That alone, which is all
 * the thesis says, gives a state of xybyaxya two edges for 'a'. So shorter factors go
 * first, and a node whose edge is taken already is merged with that edge's end.
 */
static int merge_factor_trie(struct trawl_builder *builder, const struct trawl_keyword *word,
			     struct trawl_graph *graph)
{
	struct trawl_graph factors;
	u32 *queue, queued = 1;

	if (trawl_graph_init(builder, &factors, graph->columns,
			     1 + (u64)word->len * (word->len + 1) / 2))
		return builder->err;
	fill_factor_trie(word, &factors);
	queue = trawl_scratch(builder, factors.states, sizeof(*queue));
	if (!queue)
		return builder->err;

	for (u32 i = 0; i < queued; i++) {
		for (u32 column = 0; column < graph->columns; column++) {
			u32 child = *trawl_edge(&factors, queue[i], column);
			u32 *edge = trawl_edge(graph, factors.output[queue[i]], column);

			if (!child)
				continue;
			*edge = *edge ? *edge : factors.output[child];
			factors.output[child] = *edge;
			queue[queued++] = child;
		}
	}
	return 0;
}

static int construct(struct trawl_builder *builder, const struct trawl_pattern *words, size_t count,
		     enum trawl_oracle_construction construction, struct trawl_oracle *oracle)
{
	struct trawl_keywords *keys = &oracle->keys;
	struct trawl_terms terms;
	struct trawl_group group;
	struct trawl_trie trie;

	if (trawl_parse(builder, words, count, &terms) ||
	    trawl_group_of_all(builder, &terms, &group) ||
	    trawl_keywords_init(builder, &group, keys))
		return builder->err;
	if (keys->count > 1 && construction != TRAWL_ORACLE_LINEAR)
		return trawl_refuse(builder, TRAWL_NOWHERE, "this construction takes one word");
	if (trawl_trie_build(builder, keys, keys->longest, false, &trie))
		return builder->err;

	if (construction == TRAWL_ORACLE_LINEAR)
		trawl_grow_oracle(&trie);
	else if (construction == TRAWL_ORACLE_FROM_SUFFIXES)
		add_suffixes(keys->word, &trie.graph);
	else if (merge_factor_trie(builder, keys->word, &trie.graph))
		return builder->err;
	oracle->graph = trawl_graph_keep(builder, &trie.graph);
	return builder->err;
}

int trawl_oracle_build(const struct trawl_pattern *words, size_t count,
		       enum trawl_oracle_construction construction, struct trawl_oracle **oracle,
		       struct trawl_error *error)
{
	struct trawl_builder builder = { .limits = trawl_user_limits(TRAWL_DEFAULT_MEMORY) };
	struct trawl_oracle *built;

	if (oracle)
		*oracle = NULL;
	if (!oracle || !words || !count || construction > TRAWL_ORACLE_FROM_TRIE)
		return trawl_error_set(error, -EINVAL, "an oracle needs words and a construction");
	built = trawl_alloc(&builder, 1, sizeof(*built));
	if (!built || construct(&builder, words, count, construction, built))
		return trawl_abandon(&builder, error);
	built->allocations = trawl_finish(&builder);
	*oracle = built;
	return 0;
}

void trawl_oracle_free(struct trawl_oracle *oracle)
{
	if (oracle)
		trawl_free_allocations(oracle->allocations);
}

size_t trawl_oracle_states(const struct trawl_oracle *oracle)
{
	return oracle ? oracle->graph->states : 0;
}

size_t trawl_oracle_next(const struct trawl_oracle *oracle, size_t state, uint8_t byte)
{
	if (state >= trawl_oracle_states(oracle))
		return 0;
	return *trawl_edge(oracle->graph, state, oracle->keys.column[byte]);
}
