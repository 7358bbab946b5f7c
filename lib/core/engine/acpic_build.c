// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Takeda's construction, in one breadth-first pass.
 *
 * He builds a trie with pictures as letters, then copies a subtree wherever
 * the bytes of a picture need different failure states. Here the copies are
 * never made: a state carries the list of terms that pass through it, and its
 * children are worked out from that list. Two edges share a child when they
 * continue the same terms and fail to the same state. That is his rule, that an
 * edge branches only where failure values differ, applied to a whole level and
 * not just to one state's edges. So [a-z]ab takes 4 states:
 *
 *	0 --[a-z]--> 1 --a--> 2 --b--> 3	2 and 3 fail to 1
 *
 * The time is linear in the terms' length for literals. With pictures the
 * states can be exponentially many, hence the budget.
 */
#include "../pattern/alphabet.h"
#include "acpic.h"

#define CACHED_ROW_BYTES (1U << 20)
#define MAX_ROW_CELLS (1U << 28)
/* Lists are work too: an automaton with few states and huge lists is also over budget. */
#define LISTED_TERMS_PER_STATE 16

struct list {
	u32 *cell;
	size_t count, room;
};

struct twin {
	u32 state, list_at;
};

/* The states of one depth: for each, the number of its terms and then the terms. */
struct construction {
	struct trawl_builder *builder;
	const struct trawl_terms *terms;
	const struct trawl_alphabet *alphabet;
	struct trawl_acpic *ac;
	struct list level, next_level, by_column;
	size_t state_room, output_room, label_room, target_room, row_room;
	u32 states, edges, outputs, depth;
	u32 max_states, max_rows;
	u64 listed;
	/* A hash table of the next level. The states before that count as empty slots. */
	struct twin *twins;
	u32 twin_room, first_of_level;
	bool has_branched;
	u32 column_end[256]; /* in by_column; all zero between states */
};

static int over_budget(struct construction *c)
{
	return trawl_fail_limit(c->builder, -ENOSPC, "the automaton needs too many states",
				c->max_states);
}

/* Returns room for @count more cells. */
static u32 *extend(struct construction *c, struct list *list, size_t count)
{
	list->cell = trawl_reserve(c->builder, list->cell, &list->room, list->count + count,
				   sizeof(u32));
	if (!list->cell)
		return NULL;
	list->count += count;
	return list->cell + list->count - count;
}

static int add_state(struct construction *c, u32 fail, const u32 *ids, u32 count)
{
	struct trawl_acpic *ac = c->ac;
	u32 output, *list;

	if (c->states >= c->max_states)
		return over_budget(c);
	/* One more, to mark the end of the last state's edges. */
	ac->state = trawl_reserve(c->builder, ac->state, &c->state_room, c->states + 2,
				  sizeof(*ac->state));
	list = ac->state ? extend(c, &c->next_level, count + 1) : NULL;
	if (!list)
		return c->builder->err;
	list[0] = count;
	memcpy(list + 1, ids, count * sizeof(*ids));

	/* The terms that end here are the shortest, so the last. */
	output = ac->state[fail].output;
	for (; count && c->terms->term[ids[count - 1]].len == c->depth; count--) {
		ac->output = trawl_reserve(c->builder, ac->output, &c->output_room, c->outputs + 1,
					   sizeof(*ac->output));
		if (!ac->output)
			return c->builder->err;
		ac->output[c->outputs] = (struct trawl_acpic_output){ ids[count - 1], output };
		output = c->outputs++;
	}
	ac->state[c->states++] = (struct trawl_acpic_state){ .fail = fail, .output = output };
	return 0;
}

static int add_edge(struct construction *c, u8 column, u32 target)
{
	struct trawl_acpic *ac = c->ac;

	if (c->edges == U32_MAX / 2)
		return over_budget(c);
	ac->label = trawl_reserve(c->builder, ac->label, &c->label_room, c->edges + 1 + 8, 1);
	if (!ac->label)
		return c->builder->err;
	ac->target = trawl_reserve(c->builder, ac->target, &c->target_room, c->edges + 1,
				   sizeof(*ac->target));
	if (!ac->target)
		return c->builder->err;
	ac->label[c->edges] = column;
	ac->target[c->edges++] = target;
	return 0;
}

static const struct trawl_class *next_columns(const struct construction *c, u32 id)
{
	return &c->alphabet->covers[trawl_symbol_at(c->terms, &c->terms->term[id], c->depth - 1)];
}

/* Fills by_column with the terms that each column continues, and @columns with those columns. */
static int sort_by_column(struct construction *c, const u32 *ids, u32 count,
			  struct trawl_class *columns)
{
	unsigned int column;
	u64 total = 0;

	for (u32 i = 0; i < count; i++) {
		const struct trawl_class *covered = next_columns(c, ids[i]);

		trawl_for_each_byte(column, covered) {
			trawl_class_add(columns, column);
			c->column_end[column]++;
		}
	}
	trawl_for_each_byte(column, columns) {
		u32 size = c->column_end[column];

		c->column_end[column] = total;
		total += size;
	}

	c->listed += total;
	if (c->listed > (u64)c->max_states * LISTED_TERMS_PER_STATE ||
	    total + c->next_level.count > U32_MAX / 2)
		return over_budget(c);
	c->by_column.count = 0;
	if (trawl_spend(c->builder, 8 + 4 * total) || !extend(c, &c->by_column, total))
		return c->builder->err;

	for (u32 i = 0; i < count; i++) {
		const struct trawl_class *covered = next_columns(c, ids[i]);

		trawl_for_each_byte(column, covered)
			c->by_column.cell[c->column_end[column]++] = ids[i];
	}
	return 0;
}

/* The slot of the next level's state with these terms and this failure state, or an empty one. */
static struct twin *twin_slot(struct construction *c, u32 fail, const u32 *ids, u32 count)
{
	u64 hash = fail;

	for (u32 i = 0; i < count; i++)
		hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15ULL + ids[i];
	for (hash = hash * 0x9e3779b97f4a7c15ULL >> 32;; hash++) {
		struct twin *twin = &c->twins[hash & (c->twin_room - 1)];
		const u32 *list;

		c->builder->steps++;
		if (twin->state < c->first_of_level)
			return twin;
		list = c->next_level.cell + twin->list_at;
		if (c->ac->state[twin->state].fail == fail && list[0] == count &&
		    !memcmp(list + 1, ids, count * sizeof(*ids)))
			return twin;
	}
}

static int grow_twins(struct construction *c)
{
	size_t at = 0;

	trawl_release(c->builder, c->twins);
	c->twin_room = max_t(u32, 2 * c->twin_room, 64);
	c->twins = trawl_scratch(c->builder, c->twin_room, sizeof(*c->twins));
	if (!c->twins)
		return c->builder->err;
	for (u32 state = c->first_of_level; state < c->states; state++) {
		const u32 *list = c->next_level.cell + at;

		*twin_slot(c, c->ac->state[state].fail, list + 1, list[0]) = (struct twin){ state,
											    at };
		at += 1 + list[0];
		if (trawl_spend(c->builder, list[0]))
			return c->builder->err;
	}
	return 0;
}

static int add_child(struct construction *c, u8 column, u32 fail, const u32 *ids, u32 count)
{
	/* Until some term is continued by two columns, no two states have a term in common. */
	if (c->has_branched) {
		struct twin *twin;

		while (c->states - c->first_of_level >= c->twin_room / 2)
			if (grow_twins(c))
				return c->builder->err;
		twin = twin_slot(c, fail, ids, count);
		if (twin->state >= c->first_of_level)
			return add_edge(c, column, twin->state);
		*twin = (struct twin){ c->states, c->next_level.count };
	}
	return add_state(c, fail, ids, count) ? c->builder->err :
						add_edge(c, column, c->states - 1);
}

static int add_children(struct construction *c, u32 parent, const u32 *ids, u32 count)
{
	u32 begin = 0;
	struct trawl_class columns = {};
	unsigned int column;

	while (count && c->terms->term[ids[count - 1]].len < c->depth)
		count--;
	if (sort_by_column(c, ids, count, &columns))
		return c->builder->err;
	c->has_branched |= c->by_column.count > count;

	trawl_for_each_byte(column, &columns) {
		u32 fail = parent ? trawl_acpic_step(c->ac, c->ac->state[parent].fail, column) : 0;

		if (add_child(c, column, fail, c->by_column.cell + begin,
			      c->column_end[column] - begin))
			return c->builder->err;
		begin = c->column_end[column];
		c->column_end[column] = 0;
	}
	return 0;
}

static int add_row(struct construction *c, u32 state)
{
	struct trawl_acpic *ac = c->ac;
	size_t width = ac->columns + 1;
	u32 *row;

	ac->rows = trawl_reserve(c->builder, ac->rows, &c->row_room, (state + 1) * width,
				 sizeof(*row));
	if (!ac->rows)
		return c->builder->err;
	row = ac->rows + state * width;
	if (state)
		memcpy(row, ac->rows + ac->state[state].fail * width, width * sizeof(*row));
	for (u32 edge = ac->state[state].edges; edge < c->edges; edge++)
		row[ac->label[edge]] = ac->target[edge];
	ac->dense = state + 1;
	return 0;
}

static int add_all_states(struct construction *c, const struct trawl_group *group)
{
	u32 state = 0;

	if (add_state(c, 0, group->id, group->count))
		return c->builder->err;

	while (state < c->states) {
		struct list spare = c->level;
		const u32 *list;

		c->level = c->next_level;
		c->next_level = spare;
		c->next_level.count = 0;
		c->depth++;
		c->first_of_level = c->states;
		list = c->level.cell;
		for (u32 stop = c->states; state < stop; state++, list += 1 + list[0]) {
			c->ac->state[state].edges = c->edges;
			if (add_children(c, state, list + 1, list[0]) ||
			    (state < c->max_rows && add_row(c, state)))
				return c->builder->err;
		}
	}
	c->ac->state[state].edges = c->edges;
	return 0;
}

static int make_dfa(struct construction *c)
{
	struct trawl_acpic *ac = c->ac;
	u32 width = ac->columns + 1;

	for (u32 state = 0; state < c->states; state++) {
		u32 *row = ac->rows + (size_t)state * width;

		for (u32 column = 0; column < ac->columns; column++)
			row[column] *= width;
		row[ac->columns] = ac->state[state].output;
		if (trawl_spend(c->builder, width / 4))
			return c->builder->err;
	}
	return 0;
}

/* Replaces a scratch array by a lasting one of just the size in use. */
static void *trim(struct construction *c, void *array, size_t count, size_t size)
{
	void *kept = trawl_keep(c->builder, array, count, size);

	trawl_release(c->builder, array);
	return kept;
}

static int keep_arrays(struct construction *c)
{
	struct trawl_acpic *ac = c->ac;
	bool is_trie = c->edges + 1 == c->states;

	if (is_trie)
		trawl_release(c->builder, ac->target);
	ac->target = is_trie ? NULL : trim(c, ac->target, c->edges, sizeof(*ac->target));
	ac->label = trim(c, ac->label, c->edges + 8, 1);
	ac->output = trim(c, ac->output, c->outputs, sizeof(*ac->output));
	ac->rows = trim(c, ac->rows, (size_t)ac->dense * (ac->columns + 1), sizeof(*ac->rows));
	ac->state = trim(c, ac->state, c->states + 1, sizeof(*ac->state));
	return (is_trie || ac->target) && ac->label && ac->output && ac->rows && ac->state ?
		       0 :
		       c->builder->err;
}

static int construct(struct construction *c, const struct trawl_group *group,
		     enum trawl_engine form)
{
	struct trawl_automaton *automaton = &c->ac->automaton;
	u32 width = c->ac->columns + 1;

	c->max_rows = form == TRAWL_ENGINE_ACPIC ? CACHED_ROW_BYTES / sizeof(u32) / width : 1;
	if (form == TRAWL_ENGINE_ACPIC_DFA) {
		c->max_states = min_t(u32, c->max_states, MAX_ROW_CELLS / width);
		c->max_rows = c->max_states;
	}
	/* Rows are a luxury; leave most of a small memory cap to the states. */
	if (form == TRAWL_ENGINE_ACPIC)
		c->max_rows = min_t(size_t, c->max_rows,
				    1 + c->builder->limits.memory / 16 / sizeof(u32) / width);

	c->outputs = 1;
	if (add_all_states(c, group) || keep_arrays(c))
		return c->builder->err;

	automaton->terms = group->count;
	automaton->states = c->states;
	if (c->ac->dense < c->states) {
		automaton->engine = TRAWL_ENGINE_ACPIC_FAIL;
		automaton->run = trawl_acpic_run;
		automaton->cycles = TRAWL_ACPIC_FAIL_CYCLES;
		return 0;
	}
	automaton->engine = TRAWL_ENGINE_ACPIC_DFA;
	automaton->run = trawl_acpic_run_dfa;
	automaton->cycles = TRAWL_ACPIC_DFA_CYCLES;
	return make_dfa(c);
}

struct trawl_automaton *trawl_acpic_build(struct trawl_builder *builder,
					  const struct trawl_group *group, enum trawl_engine form,
					  u32 max_states)
{
	u32 mark = trawl_mark(builder);
	struct construction *c = trawl_scratch(builder, 1, sizeof(*c));
	struct trawl_acpic *ac = c ? trawl_alloc(builder, 1, sizeof(*ac)) : NULL;

	if (!ac)
		return NULL;
	c->alphabet = trawl_alphabet_build(builder, group);
	if (!c->alphabet)
		return NULL;

	c->builder = builder;
	c->terms = group->terms;
	c->ac = ac;
	c->max_states = max_states;
	ac->columns = c->alphabet->columns;
	ac->unused_column = c->alphabet->unused_column;
	memcpy(ac->column, c->alphabet->column, sizeof(ac->column));
	if (construct(c, group, form))
		return NULL;
	trawl_release_scratch(builder, mark);
	return &ac->automaton;
}
