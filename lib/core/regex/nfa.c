// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "nfa.h"

struct maker {
	struct trawl_builder *builder;
	const struct trawl_graph *graph;
	struct trawl_nfa_draft *draft;
	struct trawl_regex_nfa *nfa;
};

/* Adds a position to the list of targets that begins at @first and is the last so far. */
static int add_target(struct maker *m, u32 first, u32 position, u32 contexts)
{
	struct trawl_nfa_draft *draft = m->draft;
	struct trawl_regex_nfa *nfa = m->nfa;
	u32 i = nfa->target_count;

	if (!contexts)
		return 0;
	nfa->has_contexts |= contexts != TRAWL_ANY_CONTEXT;
	if (trawl_look_ahead_of(contexts) == 2)
		nfa->look_ahead = 2;
	while (i > first && (draft->targets[i - 1].word != position / 64 ||
			     draft->targets[i - 1].contexts != contexts))
		i--;
	if (trawl_spend(m->builder, 1 + nfa->target_count - i))
		return m->builder->err;
	if (i == first) {
		i = ++nfa->target_count;
		draft->targets = trawl_reserve(m->builder, draft->targets, &draft->target_room, i,
					       sizeof(*draft->targets));
		if (!draft->targets)
			return m->builder->err;
		draft->targets[i - 1] = (struct trawl_targets){ 0, contexts, position / 64 };
	}
	draft->targets[i - 1].bits |= BIT_ULL(position % 64);
	return 0;
}

/* Makes the targets from @first on the jump of @position, shared with an earlier one if it can be. */
static void add_jump(struct maker *m, u32 position, u32 first, u32 first_of_word)
{
	const struct trawl_targets *targets = m->draft->targets;
	struct trawl_regex_nfa *nfa = m->nfa;
	struct trawl_jump *jump = m->draft->jump;
	u32 count = nfa->target_count - first, i;

	for (i = first_of_word; i < nfa->jumps; i++)
		if (jump[i].last - jump[i].first == count &&
		    !memcmp(targets + jump[i].first, targets + first, count * sizeof(*targets)))
			break;
	m->builder->steps += i - first_of_word;
	if (i == nfa->jumps)
		jump[nfa->jumps++] = (struct trawl_jump){ 0, first, first + count };
	else
		nfa->target_count = first;
	jump[i].sources |= BIT_ULL(position % 64);
	nfa->masks[position / 64].jump |= BIT_ULL(position % 64);
	nfa->jump_of[position] = i;
}

static int add_ways_on(struct maker *m)
{
	struct trawl_regex_nfa *nfa = m->nfa;
	u32 first_of_word = 0;

	for (u32 position = 0; position < nfa->positions; position++) {
		struct trawl_word_masks *masks = &nfa->masks[position / 64];
		u64 bit = BIT_ULL(position % 64);
		u32 first = nfa->target_count;

		if (position % 64 == 0)
			first_of_word = nfa->jumps;
		masks->late |= bit;
		trawl_for_each_follower(next, m->graph, position) {
			bool always = next->contexts == TRAWL_ANY_CONTEXT;

			if (always && next->position == position + 1)
				masks->shift |= bit;
			else if (always && next->position == position)
				masks->loop |= bit;
			else if (add_target(m, first, next->position, next->contexts))
				return m->builder->err;
		}
		if (nfa->target_count > first)
			add_jump(m, position, first, first_of_word);
	}
	return 0;
}

static int add_ends(struct maker *m)
{
	struct trawl_regex_nfa *nfa = m->nfa;
	u32 starts;

	nfa->empty = m->graph->position[nfa->positions].accepts;
	nfa->look_ahead = max_t(u32, nfa->look_ahead, trawl_look_ahead_of(nfa->empty));
	starts = nfa->empty;
	nfa->enter.first = nfa->target_count;
	trawl_for_each_follower(first, m->graph, nfa->positions) {
		starts |= first->contexts;
		if (add_target(m, nfa->enter.first, first->position, first->contexts))
			return m->builder->err;
	}
	nfa->enter.last = nfa->target_count;
	nfa->is_anchored = !(starts & ~TRAWL_BEFORE(EDGE));

	nfa->accept.first = nfa->target_count;
	for (u32 position = 0; position < nfa->positions; position++) {
		u32 contexts = m->graph->position[position].accepts;

		if (add_target(m, nfa->accept.first, position, contexts))
			return m->builder->err;
		nfa->masks[position / 64].accept |= contexts ? BIT_ULL(position % 64) : 0;
		nfa->look_ahead = max_t(u32, nfa->look_ahead, trawl_look_ahead_of(contexts));
	}
	nfa->accept.last = nfa->target_count;
	return 0;
}

static void split_columns(struct maker *m, const struct trawl_class *class)
{
	struct trawl_class *column = m->draft->column;

	for (u32 i = m->nfa->columns; i--;) {
		struct trawl_class inside, outside;
		u64 any_inside = 0, any_outside = 0;

		for (u32 word = 0; word < ARRAY_SIZE(class->bits); word++) {
			inside.bits[word] = column[i].bits[word] & class->bits[word];
			outside.bits[word] = column[i].bits[word] & ~class->bits[word];
			any_inside |= inside.bits[word];
			any_outside |= outside.bits[word];
		}
		if (any_inside && any_outside) {
			column[i] = outside;
			column[m->nfa->columns++] = inside;
		}
	}
}

static int add_columns(struct maker *m)
{
	const struct trawl_tree *tree = &m->graph->tree;
	struct trawl_regex_nfa *nfa = m->nfa;
	unsigned int byte;

	memset(m->draft->column, 0xff, sizeof(*m->draft->column));
	nfa->columns = 1;
	for (u32 i = 0; i < tree->count; i++) {
		if (tree->node[i].kind == TRAWL_NODE_CLASS)
			split_columns(m, &tree->node[i].class);
		if (trawl_spend(m->builder, 4ULL * nfa->columns))
			return m->builder->err;
	}
	nfa->takes = trawl_alloc(m->builder, (size_t)nfa->columns * nfa->words, sizeof(u64));
	for (u32 i = 0; nfa->takes && i < nfa->columns; i++) {
		u8 member = trawl_class_next(&m->draft->column[i], 0);

		trawl_for_each_byte(byte, &m->draft->column[i])
			nfa->column[byte] = i;
		for (u32 position = 0; position < nfa->positions; position++)
			nfa->takes[i * nfa->words + position / 64] |=
				(u64)trawl_class_has(trawl_class_at(m->graph, position), member)
				<< position % 64;
		if (trawl_spend(m->builder, nfa->positions))
			break;
	}
	return m->builder->err;
}

static u64 bits_in_context(const struct trawl_regex_nfa *nfa, struct trawl_jump list, u32 context)
{
	u64 bits = 0;

	for (u32 i = list.first; i < list.last; i++)
		bits |= nfa->targets[i].contexts >> context & 1 ? nfa->targets[i].bits : 0;
	return bits;
}

int trawl_regex_nfa_build(struct trawl_builder *builder, const struct trawl_graph *graph,
			  struct trawl_nfa_draft *draft, struct trawl_regex_nfa *nfa)
{
	struct maker m = { builder, graph, draft, nfa };

	nfa->positions = graph->positions;
	nfa->words = max_t(u32, DIV_ROUND_UP(graph->positions, 64), 1);
	nfa->masks = trawl_alloc(builder, nfa->words, sizeof(*nfa->masks));
	nfa->jump_of = trawl_alloc(builder, nfa->positions, sizeof(*nfa->jump_of));
	draft->jump = trawl_reserve(builder, draft->jump, &draft->jump_room, nfa->positions,
				    sizeof(*draft->jump));
	draft->column = trawl_reserve(builder, draft->column, &draft->column_room, 256,
				      sizeof(*draft->column));
	if (builder->err || add_ways_on(&m) || add_ends(&m) || add_columns(&m))
		return builder->err;
	nfa->targets = trawl_keep(builder, draft->targets, nfa->target_count,
				  sizeof(*nfa->targets));
	nfa->jump = trawl_keep(builder, draft->jump, nfa->jumps, sizeof(*nfa->jump));
	if (builder->err || nfa->words > 1 || nfa->empty)
		return builder->err;

	nfa->by_context = trawl_alloc(builder, TRAWL_CONTEXTS, sizeof(*nfa->by_context));
	for (u32 context = 0; nfa->by_context && context < TRAWL_CONTEXTS; context++)
		nfa->by_context[context] =
			(struct trawl_by_context){ bits_in_context(nfa, nfa->enter, context),
						   bits_in_context(nfa, nfa->accept, context) };
	return builder->err;
}

u64 trawl_regex_nfa_cycles(const struct trawl_regex_nfa *nfa, bool with_starts)
{
	u64 cycles = (nfa->by_context ? 4 : 6 + 4ULL * nfa->words) + 2ULL * nfa->jumps +
		     nfa->target_count;

	for (u32 i = 0; with_starts && i < nfa->jumps; i++)
		cycles += 2ULL * hweight64(nfa->jump[i].sources) *
			  (nfa->jump[i].last - nfa->jump[i].first);
	return with_starts ? cycles + 8ULL * nfa->positions : cycles;
}
