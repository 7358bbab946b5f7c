// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Watson's attempts from each node, bottom up, and the assembling of productions. */
#include "../support/error.h"
#include "../support/sort.h"
#include "grammar.h"

struct step {
	u32 state, node;
};

struct matcher {
	const struct trawl_grammar *grammar;
	struct trawl_forest forest;
	u8 *shift; /* of each node's attempt; all 0 in the simple algorithm */
	u64 *derives; /* [nodes][words]: the nonterminals that match there */
	size_t words;
	struct step *stack;
	/* For the node being tried: each production's paths found, those with any, and those with all. */
	u32 *found, *touched, *matched;
	u32 touched_count, matched_count;
};

static bool derives(const struct matcher *m, u32 node, u32 nonterminal)
{
	return m->derives[node * m->words + nonterminal / 64] >> nonterminal % 64 & 1;
}

/* The paper's RM. */
static void register_paths(struct matcher *m, u32 endings, u32 node)
{
	for (; endings; endings = m->grammar->ending[endings - 1].next) {
		const struct trawl_ending *path = &m->grammar->ending[endings - 1];

		if (path->nonterminal != TRAWL_NO_NONTERMINAL &&
		    !derives(m, node, path->nonterminal))
			continue;
		if (!m->found[path->production]++)
			m->touched[m->touched_count++] = path->production;
		if (m->found[path->production] == m->grammar->production[path->production].paths)
			m->matched[m->matched_count++] = path->production;
	}
}

/* The paper's AM, with a stack of its own. Returns the least shift of the places where it stopped. */
static u32 attempt(struct matcher *m, u32 root)
{
	const struct trawl_grammar *grammar = m->grammar;
	const struct trawl_node *nodes = m->forest.node;
	u32 depth = 0, shift = U32_MAX;

	m->stack[depth++] = (struct step){ 0, root };
	while (depth) {
		struct step at = m->stack[--depth];
		const struct trawl_node *node = &nodes[at.node];
		u32 next = 0;

		register_paths(m, grammar->state[at.state].endings, at.node);
		if (node->level - nodes[root].level >= m->shift[at.node])
			next = *trawl_path_edge(grammar, at.state, m->forest.text + node->start,
						node->label_end - node->start, node->arity);
		if (!next || !node->arity)
			shift = min_t(u32, shift, grammar->state[next ? next : at.state].shift);
		if (!next)
			continue;
		register_paths(m, grammar->state[next].endings, at.node);
		for (u32 i = 1, child = at.node + 1; i <= node->arity;
		     i++, child += nodes[child].size)
			m->stack[depth++] = (struct step){ next + i, child };
	}
	return shift;
}

static void derive(struct matcher *m, u32 node)
{
	for (u32 i = 0; i < m->matched_count; i++) {
		u32 nonterminal = m->grammar->production[m->matched[i]].nonterminal;

		if (derives(m, node, nonterminal))
			continue;
		m->derives[node * m->words + nonterminal / 64] |= BIT_ULL(nonterminal % 64);
		register_paths(m, m->grammar->chains[nonterminal], node);
	}
}

static int report(struct matcher *m, u32 index, trawl_tree_fn fn, void *context)
{
	const struct trawl_node *node = &m->forest.node[index];
	int verdict = 0;

	qsort(m->matched, m->matched_count, sizeof(*m->matched), trawl_ascending_u32);
	for (u32 i = 0; i < m->matched_count && !verdict; i++) {
		const struct trawl_production *production = &m->grammar->production[m->matched[i]];

		verdict = fn(&(struct trawl_tree_match){ index, node->start, node->label_end,
							 node->end, m->matched[i],
							 production->start, production->end },
			     context);
	}
	m->matched_count = 0;
	while (m->touched_count)
		m->found[m->touched[--m->touched_count]] = 0;
	return verdict;
}

static int prepare(struct matcher *m, size_t len)
{
	struct trawl_forest *f = &m->forest;
	size_t productions = m->grammar->productions;

	if (trawl_forest_open(f, len))
		return f->builder->err;
	while (trawl_skip_space(f))
		if (trawl_read_term(f))
			return f->builder->err;
	m->words = DIV_ROUND_UP(m->grammar->nonterminals, 64);
	m->derives = trawl_scratch(f->builder, f->count, m->words * sizeof(u64));
	m->shift = trawl_scratch(f->builder, f->count, sizeof(*m->shift));
	m->stack = trawl_scratch(f->builder, m->grammar->states, sizeof(*m->stack));
	m->found = trawl_scratch(f->builder, productions, sizeof(u32));
	m->touched = trawl_scratch(f->builder, productions, sizeof(u32));
	m->matched = trawl_scratch(f->builder, productions, sizeof(u32));
	return f->builder->err;
}

int trawl_tree_scan(const struct trawl_grammar *grammar, const char *text, size_t len,
		    enum trawl_tree_algorithm algorithm, trawl_tree_fn fn, void *context,
		    struct trawl_error *error)
{
	struct trawl_builder builder = { .limits = trawl_user_limits(TRAWL_DEFAULT_MEMORY) };
	struct matcher m = { grammar,
			     { &builder, text, .most_nodes = TRAWL_TREE_MAX_NODES,
			       .most_levels = TRAWL_TREE_MAX_NODES } };
	int verdict = 0;

	if (!grammar || !fn || (len && !text) || algorithm > TRAWL_TREE_SIMPLE)
		return trawl_error_set(error, -EINVAL,
				       "an argument is NULL, or there is no such algorithm");
	if (prepare(&m, len))
		return trawl_forest_abandon(&m.forest, error);

	/* Each leaf, and then the nodes that it is the last of. */
	for (u32 last = 0; last < m.forest.count && !verdict; last++) {
		for (u32 node = last; node != TRAWL_NO_NODE &&
				      node + m.forest.node[node].size == last + 1 && !verdict;
		     node = m.forest.node[node].parent) {
			u32 shift = attempt(&m, node);

			m.shift[node] = algorithm == TRAWL_TREE_SHIFTS ? shift : 0;
			derive(&m, node);
			verdict = report(&m, node, fn, context);
		}
	}
	trawl_roll_back(&builder, 0);
	return verdict;
}
