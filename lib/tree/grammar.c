// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../support/error.h"
#include "grammar.h"

struct name {
	u32 start, len;
};

struct reader {
	struct trawl_forest forest;
	struct trawl_grammar *grammar;
	struct trawl_production *production;
	size_t room;
	struct name nonterminal[TRAWL_GRAMMAR_MAX_NONTERMINALS];
};

u32 *trawl_path_edge(const struct trawl_grammar *grammar, u32 state, const char *label, u32 len,
		     u32 arity)
{
	u64 hash = (u64)state << 32 | arity;

	for (u32 i = 0; i < len; i++)
		hash = (hash ^ hash >> 32 ^ (u8)label[i]) * 0x9e3779b97f4a7c15ULL;
	for (u32 slot = hash >> 32;; slot++) {
		u32 *edge = &grammar->edge[slot & grammar->edge_mask];
		const struct trawl_path_state *to = &grammar->state[*edge];

		if (!*edge || (to->parent == state && to->arity == arity &&
			       to->label_end - to->label_start == len &&
			       !memcmp(grammar->text + to->label_start, label, len)))
			return edge;
	}
}

static bool is_capital(char byte)
{
	return byte >= 'A' && byte <= 'Z';
}

/* Returns the count of nonterminals if there is none of this name. */
static u32 find_nonterminal(const struct reader *r, struct name name)
{
	const char *text = r->forest.text;
	u32 i = 0;

	while (i < r->grammar->nonterminals &&
	       (r->nonterminal[i].len != name.len ||
		memcmp(text + r->nonterminal[i].start, text + name.start, name.len) != 0))
		i++;
	return i;
}

static bool take_arrow(struct trawl_forest *f)
{
	static const char *const arrows[] = { "->", "\xe2\x86\x92" };

	trawl_skip_space(f);
	for (size_t i = 0; i < ARRAY_SIZE(arrows); i++) {
		size_t len = strlen(arrows[i]);

		if (f->len - f->at >= len && !memcmp(f->text + f->at, arrows[i], len)) {
			f->at += len;
			return true;
		}
	}
	return false;
}

/* The forest's text is one line, from its first mark. */
static int read_production(struct reader *r)
{
	struct trawl_forest *f = &r->forest;
	struct trawl_grammar *grammar = r->grammar;
	struct trawl_production production = { .start = f->at };
	struct name name = { f->at };
	u32 root = f->count;

	while (f->at < f->len && !strchr(" \t(),-\xe2", f->text[f->at]))
		f->at++;
	name.len = f->at - name.start;
	if (!is_capital(f->text[name.start]) || !take_arrow(f))
		return trawl_forest_fail(f, name.start,
					 "a production is a name with a capital, ->, and a term",
					 0);
	production.nonterminal = find_nonterminal(r, name);
	if (production.nonterminal == TRAWL_GRAMMAR_MAX_NONTERMINALS)
		return trawl_forest_fail(f, name.start, "there are too many nonterminals",
					 TRAWL_GRAMMAR_MAX_NONTERMINALS);
	if (production.nonterminal == grammar->nonterminals)
		r->nonterminal[grammar->nonterminals++] = name;

	if (trawl_read_term(f))
		return f->builder->err;
	if (trawl_skip_space(f))
		return trawl_forest_fail(f, f->at, "the line goes on after its term", 0);
	production.end = f->node[root].end;
	r->production = trawl_reserve(f->builder, r->production, &r->room, grammar->productions + 1,
				      sizeof(production));
	if (r->production)
		r->production[grammar->productions++] = production;
	return f->builder->err;
}

static int read_lines(struct reader *r)
{
	struct trawl_forest *f = &r->forest;

	for (u32 len = f->len; trawl_skip_space(f); f->len = len) {
		const char *newline = memchr(f->text + f->at, '\n', len - f->at);

		f->len = newline ? newline - f->text : len;
		if (f->text[f->at] != '#' && read_production(r))
			return f->builder->err;
		f->at = f->len;
	}
	return r->production ? 0 :
			       trawl_fail(f->builder, -EINVAL, "the grammar has no productions");
}

static void add_ending(struct trawl_grammar *grammar, u32 *list, u32 production, u32 nonterminal)
{
	grammar->ending[grammar->endings++] = (struct trawl_ending){ *list, production,
								     nonterminal };
	grammar->production[production].paths++;
	*list = grammar->endings;
}

/* Returns the state after @node's label. */
static u32 follow_label(struct trawl_grammar *grammar, u32 from, const struct trawl_node *node)
{
	u32 *edge = trawl_path_edge(grammar, from, grammar->text + node->start,
				    node->label_end - node->start, node->arity);
	u32 depth = grammar->state[from].depth + 1;

	if (*edge)
		return *edge;
	*edge = grammar->states;
	grammar->state[grammar->states++] =
		(struct trawl_path_state){ from, depth, node->start, node->label_end, node->arity };
	for (u32 i = 0; i < node->arity; i++)
		grammar->state[grammar->states++] = (struct trawl_path_state){ *edge, depth + 1 };
	return *edge;
}

static int build_trie(struct reader *r)
{
	struct trawl_grammar *grammar = r->grammar;
	struct trawl_forest *f = &r->forest;
	/* For each level: the state after the number of the child that was read last. */
	u32 latest[TRAWL_GRAMMAR_MAX_DEPTH] = {}, production = U32_MAX;

	grammar->states = 1;
	for (const struct trawl_node *node = f->node; node < f->node + f->count; node++) {
		u32 state = node->level ? ++latest[node->level - 1] : 0, nonterminal;

		production += !node->level;
		if (!is_capital(f->text[node->start])) {
			latest[node->level] = follow_label(grammar, state, node);
			if (!node->arity)
				add_ending(grammar, &grammar->state[latest[node->level]].endings,
					   production, TRAWL_NO_NONTERMINAL);
			continue;
		}
		nonterminal = find_nonterminal(r, (struct name){ node->start,
								 node->label_end - node->start });
		if (node->arity)
			return trawl_forest_fail(f, node->start,
						 "a nonterminal cannot have children", 0);
		if (nonterminal == grammar->nonterminals)
			return trawl_forest_fail(f, node->start,
						 "this nonterminal has no production", 0);
		add_ending(grammar,
			   state ? &grammar->state[state].endings : &grammar->chains[nonterminal],
			   production, nonterminal);
	}
	return 0;
}

static int build(struct reader *r, size_t len)
{
	struct trawl_builder *builder = r->forest.builder;
	struct trawl_grammar *grammar = trawl_alloc(builder, 1, sizeof(*grammar));
	size_t nodes;

	r->grammar = grammar;
	if (!grammar || trawl_forest_open(&r->forest, len) || read_lines(r))
		return builder->err;
	nodes = r->forest.count;
	grammar->text = trawl_keep(builder, r->forest.text, len, 1);
	grammar->production = trawl_keep(builder, r->production, grammar->productions,
					 sizeof(*r->production));
	grammar->state = trawl_alloc(builder, 2 * nodes, sizeof(*grammar->state));
	grammar->ending = trawl_alloc(builder, nodes, sizeof(*grammar->ending));
	grammar->edge_mask = BIT(fls64(nodes) + 1) - 1;
	grammar->edge = trawl_alloc(builder, grammar->edge_mask + 1, sizeof(*grammar->edge));
	if (builder->err || build_trie(r))
		return builder->err;
	return trawl_find_tree_shifts(builder, grammar);
}

int trawl_grammar_compile(const char *text, size_t len, struct trawl_grammar **grammar,
			  struct trawl_error *error)
{
	struct trawl_builder builder = { .limits = trawl_user_limits(TRAWL_DEFAULT_MEMORY) };
	struct reader r = { { &builder, text, .most_nodes = TRAWL_GRAMMAR_MAX_NODES,
			      .most_levels = TRAWL_GRAMMAR_MAX_DEPTH } };

	if (!grammar || (len && !text))
		return trawl_error_set(error, -EINVAL, "text or grammar is NULL");
	*grammar = NULL;
	if (build(&r, len))
		return trawl_forest_abandon(&r.forest, error);
	r.grammar->allocations = trawl_finish(&builder);
	*grammar = r.grammar;
	return 0;
}

void trawl_grammar_free(struct trawl_grammar *grammar)
{
	if (grammar)
		trawl_free_allocations(grammar->allocations);
}
