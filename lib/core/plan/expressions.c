// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Builds an automaton for each expression, and has the planner search for all their pieces. */
#include "../regex/bulk.h"
#include "../expression/plain.h"
#include "../regex/sweep.h"
#include "expressions.h"
#include "plan.h"

#define MOST_FOLLOWERS (1U << 20)
/* With more expressions than this, their pieces are too many to have a filter each. */
#define UNCROWDED 8
/* Pieces that prove too common stand aside in the search, so they are tried even at this cost. */
#define BENEFIT_OF_DOUBT 2
/* Bulk steps pass over text where no match can begin, so a search first hopes for this much. */
#define HOPED_SAVING 4
#define PACKET_BYTES 1500

struct compiler {
	struct trawl_builder *builder;
	const struct trawl_request *request;
	struct trawl_regexes *regexes;
	struct trawl_sorter sorter;
	struct trawl_nfa_draft draft;
	struct trawl_cutter cutter;
	struct trawl_store pieces;
};

static int build_graph(struct compiler *c, const struct trawl_pattern *pattern, u32 number)
{
	struct trawl_cursor in = { c->builder,	 (const u8 *)pattern->text,
				   pattern->len, 0,
				   number,	 pattern->flags };
	struct trawl_graph *graph = &c->sorter.graph;
	const struct trawl_node *root;
	int err = trawl_sorter_read(&c->sorter, &in);

	if (err)
		return err;
	root = trawl_root(&graph->tree);
	if (root->positions > TRAWL_MAX_POSITIONS || root->size > TRAWL_MAX_COPIES)
		err = -ENOSPC;
	if (!err)
		err = trawl_graph_build(c->builder, graph);
	if (!err)
		err = trawl_graph_follow(c->builder, graph, MOST_FOLLOWERS);
	if (err == -ENOSPC)
		return trawl_leave_to_simulation(
			c->builder, number,
			"with its repeats written out, the expression is too large for the kernel");
	return err;
}

static int add_expression(struct compiler *c, const struct trawl_pattern *pattern, u32 number)
{
	struct trawl_regexes *regexes = c->regexes;
	struct trawl_expression *one = &regexes->expression[regexes->count];
	struct trawl_graph *graph = &c->sorter.graph;
	const struct trawl_node *root;
	u32 cost;
	int cut;

	if (build_graph(c, pattern, number) ||
	    trawl_regex_nfa_build(c->builder, graph, &c->draft, &one->nfa))
		return c->builder->err;
	if (c->request->isa->classify && trawl_bulk_build(c->builder, graph, &one->nfa))
		return c->builder->err;
	root = trawl_root(&graph->tree);
	one->pattern = number;
	one->length = root->shortest == root->longest ? root->longest : TRAWL_UNBOUNDED;
	regexes->head.shortest = min_t(u32, regexes->head.shortest, root->shortest);

	/* An automaton that can only start at offset 0 mostly dies there. */
	cost = one->nfa.is_anchored ? c->cutter.is_crowded :
				      BENEFIT_OF_DOUBT * trawl_usual_cycles(&one->nfa);
	if (c->request->force_filter)
		cost = U32_MAX;
	cut = trawl_cut_pieces(&c->cutter, graph, regexes->count, cost, &one->nfa, &one->lead);
	if (cut < 0)
		return cut;
	one->has_pieces = cut;
	if (!cut)
		regexes->sleepless.index[regexes->sleepless.count++] = regexes->count;
	else if (one->lead.loops || one->lead.others > TRAWL_NEAR_LEAD)
		regexes->far.index[regexes->far.count++] = regexes->count;
	if (cut)
		regexes->hoped_cycles += trawl_usual_cycles(&one->nfa) /
					 (one->nfa.bulk && !c->cutter.is_crowded ? HOPED_SAVING :
										   1);
	regexes->count++;
	return 0;
}

/* The pieces' automata get the state words that every search's scratch has room for. */
static int plan_pieces(struct compiler *c)
{
	struct trawl_request request = { .isa = c->request->isa,
					 .filters = TRAWL_ALL_FILTERS,
					 .force_filter = c->request->force_filter };
	struct trawl_set *pieces = &c->regexes->pieces;
	struct trawl_builder *builder = c->builder;
	u32 state_words = builder->limits.state_words;

	pieces->isa = request.isa;
	/* A pass for each piece, or for those with a mark, would be dear on short texts. */
	if (c->cutter.is_crowded)
		request.filters &= ~(BIT(TRAWL_FILTER_PROBE) | BIT(TRAWL_FILTER_ANCHORS));
	c->regexes->origin = trawl_keep(builder, c->cutter.origin, c->pieces.terms.count,
					sizeof(*c->cutter.origin));
	if (builder->err || trawl_store_finish(&c->pieces, &pieces->terms))
		return builder->err;
	builder->limits.state_words = TRAWL_KERNEL_STATE_WORDS;
	trawl_plan(builder, &request, pieces);
	builder->limits.state_words = state_words;
	return builder->err;
}

static u64 worst_cycles(const struct compiler *c, u32 index)
{
	const struct trawl_expression *one = &c->regexes->expression[index];

	return trawl_regex_nfa_cycles(&one->nfa, one->trail_at);
}

static void name_dearest(const struct compiler *c, struct trawl_failure *failure)
{
	u64 cycles[TRAWL_DEAREST] = {};

	for (u32 index = 0; index < c->regexes->count; index++) {
		u64 own = worst_cycles(c, index);
		u32 slot = failure->dearest_count;

		for (; slot && cycles[slot - 1] < own; slot--) {
			if (slot < TRAWL_DEAREST) {
				cycles[slot] = cycles[slot - 1];
				failure->dearest[slot] = failure->dearest[slot - 1];
			}
		}
		if (slot < TRAWL_DEAREST) {
			cycles[slot] = own;
			failure->dearest[slot] = c->regexes->expression[index].pattern;
		}
		failure->dearest_count = min_t(u32, index + 1, TRAWL_DEAREST);
	}
	failure->pattern = failure->dearest[0];
}

/* Text can be made that keeps every automaton awake, and every position in it live. */
static int check_worst_case(struct compiler *c)
{
	const struct trawl_limits *limits = &c->builder->limits;
	struct trawl_regexes *regexes = c->regexes;

	for (u32 index = 0; index < regexes->count; index++)
		regexes->worst_cycles += worst_cycles(c, index);
	c->builder->packet_cycles += regexes->worst_cycles * PACKET_BYTES;
	if (c->builder->packet_cycles > limits->packet_cycles)
		trawl_fail_limit(
			c->builder, -E2BIG,
			"the expressions could take too many cycles for a packet of 1,500 bytes, and this is the dearest",
			limits->packet_cycles);
	else if (regexes->head.scratch_bytes > limits->scratch)
		trawl_fail_limit(
			c->builder, -E2BIG,
			"the expressions need too many bytes of state for a search, and this is the dearest",
			limits->scratch);
	else
		return 0;
	name_dearest(c, &c->builder->failure);
	return -E2BIG;
}

static int build_expressions(struct compiler *c, const struct trawl_pattern *patterns)
{
	struct trawl_builder *builder = c->builder;
	u32 count = c->sorter.general_count;
	struct trawl_regexes *regexes = trawl_alloc(builder, 1, sizeof(*regexes));

	if (!regexes)
		return builder->err;
	c->regexes = regexes;
	regexes->head.shortest = U32_MAX;
	regexes->mid_line = c->request->mid_line;
	regexes->expression = trawl_alloc(builder, count, sizeof(*regexes->expression));
	regexes->sleepless.index = trawl_alloc(builder, count, sizeof(u32));
	regexes->far.index = trawl_alloc(builder, count, sizeof(u32));
	if (builder->err || trawl_store_init(&c->pieces, builder, count, 8 * (size_t)count))
		return builder->err;
	c->cutter = (struct trawl_cutter){ builder, &c->pieces,
					   trawl_rarity_build(builder, &c->pieces.terms),
					   count > UNCROWDED, c->request->isa->classify };

	for (u32 i = 0; i < count && !builder->err; i++) {
		u32 number = c->sorter.general[i];

		if (add_expression(c, &patterns[number], number))
			builder->failure.pattern = number;
	}
	if (builder->err)
		return builder->err;
	trawl_sweep_prepare(regexes, !c->request->no_starts);
	return check_worst_case(c) ? builder->err : plan_pieces(c);
}

/* A few plain expressions among many others ride in their passes, and do not make their own. */
static int sort_patterns(struct compiler *c, const struct trawl_pattern *patterns, size_t count,
			 u32 expressions, struct trawl_terms *terms)
{
	struct trawl_sorter *sorter = &c->sorter;
	u32 mark = trawl_mark(c->builder), general;

	if (trawl_parse_sorting(c->builder, patterns, count, terms, sorter))
		return c->builder->err;
	general = sorter->general_count;
	if (general <= UNCROWDED || general == expressions || 2 * general < count)
		return 0;
	trawl_roll_back(c->builder, mark);
	sorter->general_count = 0;
	sorter->makes_few_terms = true;
	return trawl_parse_sorting(c->builder, patterns, count, terms, sorter);
}

int trawl_parse_set(struct trawl_builder *builder, const struct trawl_request *request,
		    const struct trawl_pattern *patterns, size_t count, struct trawl_set *set)
{
	u32 mark = trawl_mark(builder), expressions = 0;
	struct compiler *c;

	/* Too many patterns are refused without being read. */
	for (size_t i = 0; count <= builder->limits.terms && i < count; i++)
		expressions += trawl_is_expression(patterns[i].flags);
	if (!expressions)
		return trawl_parse(builder, patterns, count, &set->terms);

	c = trawl_scratch(builder, 1, sizeof(*c));
	if (!c)
		return builder->err;
	c->builder = builder;
	c->request = request;
	c->sorter.mirrored = request->mirrored;
	c->sorter.trims_heads = request->no_starts && request->engine == TRAWL_ENGINE_AUTO;
	c->sorter.general = trawl_scratch(builder, expressions, sizeof(u32));
	if (!c->sorter.general || sort_patterns(c, patterns, count, expressions, &set->terms))
		return builder->err;
	if (c->sorter.general_count && request->engine != TRAWL_ENGINE_AUTO)
		return trawl_refuse(builder, c->sorter.general[0],
				    "this engine takes only whole strings of fixed length");
	if (c->sorter.general_count && build_expressions(c, patterns))
		return builder->err;
	set->expressions = c->regexes ? &c->regexes->head : NULL;
	trawl_release_scratch(builder, mark);
	return 0;
}
