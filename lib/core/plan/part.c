// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../engine/acpic.h"
#include "../engine/bitrow.h"
#include "../filter/qgram.h"
#include "part.h"

/* Up to here Shift-Or keeps its state in registers, and beats any table of states. */
#define SHIFTOR_POSITIONS 128
/* Automata this small are always worth having behind a filter. */
#define CHEAP_POSITIONS 4096
/* A filter that can spend this much on one byte needs automata, whatever their size. */
#define TOLERABLE_CYCLES 2048
/* The states that a user who names Aho-Corasick gets beyond the planner's budget. */
#define NAMED_STATES (1U << 20)

#define APPROXIMATE BIT(3)
#define EXACT (BIT(TRAWL_TERM_BYTES) | BIT(TRAWL_TERM_CASELESS) | BIT(TRAWL_TERM_PICTURE))

/* Adds @automaton, which was built since the builder held @bytes. */
static int attach(struct trawl_builder *builder, struct trawl_part *part,
		  struct trawl_automaton *automaton, size_t bytes)
{
	if (!automaton)
		return builder->err;
	automaton->bytes = builder->bytes - bytes;
	automaton->next = part->automata;
	part->automata = automaton;
	part->cycles = min_t(u64, (u64)part->cycles + automaton->cycles, BIT(24));
	return 0;
}

static int add_rows(struct trawl_builder *builder, struct trawl_part *part,
		    struct trawl_group group, enum trawl_engine engine)
{
	while (group.count) {
		size_t bytes = builder->bytes;
		struct trawl_automaton *row;

		if (engine == TRAWL_ENGINE_SHIFTOR || engine == TRAWL_ENGINE_SHIFTOR_SKIP)
			row = trawl_shiftor_build(builder, &group,
						  engine == TRAWL_ENGINE_SHIFTOR_SKIP);
		else
			row = trawl_shiftadd_build(builder, &group,
						   engine == TRAWL_ENGINE_SHIFTADD_PLAIN);
		if (attach(builder, part, row, bytes))
			return builder->err;
		group.id += row->terms;
		group.count -= row->terms;
	}
	return 0;
}

static int add_acpic(struct trawl_builder *builder, struct trawl_part *part,
		     const struct trawl_group *group, enum trawl_engine form, u32 extra_states)
{
	u64 budget = 4 * trawl_group_positions(group) + extra_states;
	size_t bytes = builder->bytes;

	return attach(builder, part,
		      trawl_acpic_build(builder, group, form, min_t(u64, budget, U32_MAX / 2)),
		      bytes);
}

/* Fills @ids with the terms of @group whose kinds are among @kinds. */
static struct trawl_group select_kinds(const struct trawl_group *group, u32 kinds, u32 *ids)
{
	struct trawl_group chosen = { .terms = group->terms, .id = ids };

	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);

		if (kinds & (term->errors ? APPROXIMATE : BIT(term->kind)))
			ids[chosen.count++] = group->id[i];
	}
	return chosen;
}

/* Returns -ENOSPC, with nothing added and no error recorded, if Aho-Corasick is over budget. */
static int try_one_automaton(struct trawl_builder *builder, struct trawl_part *part,
			     const struct trawl_group *group)
{
	u32 mark = trawl_mark(builder);
	int err;

	if (trawl_group_positions(group) <= SHIFTOR_POSITIONS || group->count == 1)
		return add_rows(builder, part, *group, TRAWL_ENGINE_SHIFTOR);
	err = add_acpic(builder, part, group, TRAWL_ENGINE_ACPIC, 256);
	if (err != -ENOSPC && (err != -E2BIG || trawl_group_positions(group) > CHEAP_POSITIONS))
		return err;
	trawl_roll_back(builder, mark);
	builder->err = 0;
	return -ENOSPC;
}

/* Classes, and words in mixed case, can each multiply the others' states; then they part ways. */
static int add_best_automata(struct trawl_builder *builder, struct trawl_part *part,
			     const struct trawl_group *group)
{
	u32 *ids = trawl_scratch(builder, group->count, sizeof(*ids));
	struct trawl_group some;
	u32 exact;
	int err;

	if (!ids ||
	    add_rows(builder, part, select_kinds(group, APPROXIMATE, ids), TRAWL_ENGINE_SHIFTADD))
		return builder->err;
	some = select_kinds(group, EXACT, ids);
	exact = some.count;
	err = try_one_automaton(builder, part, &some);
	if (err != -ENOSPC)
		return err;

	for (u32 kind = TRAWL_TERM_BYTES; kind <= TRAWL_TERM_PICTURE; kind++) {
		some = select_kinds(group, BIT(kind), ids);
		err = some.count < exact ? try_one_automaton(builder, part, &some) : -ENOSPC;
		if (err == -ENOSPC)
			err = add_rows(builder, part, some, TRAWL_ENGINE_SHIFTOR);
		if (err)
			return err;
	}
	return 0;
}

static int add_guests(struct trawl_builder *builder, struct trawl_part *part,
		      struct trawl_group group, const struct trawl_guest *guest)
{
	while (group.count) {
		u32 mark = trawl_mark(builder);
		size_t bytes = builder->bytes;
		struct trawl_automaton *automaton = guest->build(builder, &group, guest->details);

		trawl_release_scratch(builder, mark);
		if (attach(builder, part, automaton, bytes))
			return builder->err;
		group.id += automaton->terms;
		group.count -= automaton->terms;
	}
	return 0;
}

static int add_automata(struct trawl_builder *builder, struct trawl_part *part,
			const struct trawl_group *group, const struct trawl_request *request)
{
	enum trawl_engine engine = request->engine;
	size_t bytes = builder->bytes;

	if (engine == TRAWL_ENGINE_AUTO && trawl_member(group, 0)->metric)
		return attach(builder, part, request->editor->build(builder, group, request->isa),
			      bytes);
	if (engine == TRAWL_ENGINE_AUTO)
		return add_best_automata(builder, part, group);
	if (engine == TRAWL_ENGINE_GUEST)
		return add_guests(builder, part, *group, &request->guest);
	if (engine == TRAWL_ENGINE_SHIFTADD || engine == TRAWL_ENGINE_SHIFTADD_PLAIN) {
		if (trawl_require_metric(builder, group, TRAWL_MISMATCHES))
			return builder->err;
		return add_rows(builder, part, *group, engine);
	}
	if (trawl_require_exact(builder, group))
		return builder->err;
	if (engine == TRAWL_ENGINE_SHIFTOR || engine == TRAWL_ENGINE_SHIFTOR_SKIP)
		return add_rows(builder, part, *group, engine);
	return add_acpic(builder, part, group, engine, NAMED_STATES);
}

/* Returns NULL for no filter, and on failure. */
static struct trawl_filter *build_filter(struct trawl_builder *builder,
					 const struct trawl_pricing *pricing, const u32 *folded,
					 const struct trawl_group *group,
					 const struct trawl_choice *choice)
{
	size_t bytes = builder->bytes;
	u32 mark = trawl_mark(builder);
	struct trawl_filter *filter;

	if (choice->filter == TRAWL_FILTER_NONE || builder->err)
		return NULL;
	if (choice->filter == TRAWL_FILTER_QGRAM)
		filter = trawl_qgram_build(builder, pricing->rarity, folded, group, choice->gram,
					   choice->window);
	else if (choice->filter == TRAWL_FILTER_ANCHORS)
		filter = trawl_anchors_build(builder, group, pricing->anchor);
	else if (choice->filter == TRAWL_FILTER_LEAPS)
		filter = trawl_leaps_build(builder, group, choice->gram);
	else if (choice->filter == TRAWL_FILTER_BUCKETS)
		filter = trawl_buckets_build(builder, pricing->rarity, group, choice->window,
					     choice->sketch);
	else
		filter = trawl_probes_build(builder, pricing->rarity, group);
	if (!filter)
		return NULL;
	if (filter->kind == TRAWL_FILTER_ANCHORS && filter->worst_cycles > TOLERABLE_CYCLES)
		trawl_fail(builder, -EDOM, "many terms are alike around their marks");
	trawl_release_scratch(builder, mark);
	filter->bytes = builder->bytes - bytes;
	return filter;
}

/* A filter alone is linear too; automata only bound what the worst text can cost it. */
static bool needs_automata(const struct trawl_part *part, const struct trawl_group *group)
{
	return !part->filter || part->automata_decide || group->count == 1 ||
	       part->filter->worst_cycles > TOLERABLE_CYCLES ||
	       (part->spare && part->spare->worst_cycles > TOLERABLE_CYCLES) ||
	       trawl_group_positions(group) <= CHEAP_POSITIONS;
}

struct trawl_part *trawl_part_build(struct trawl_builder *builder,
				    const struct trawl_pricing *pricing, const u32 *folded,
				    const struct trawl_group *group,
				    const struct trawl_method *method)
{
	struct trawl_part *part = trawl_alloc(builder, 1, sizeof(*part));
	u32 mark = trawl_mark(builder);

	if (!part)
		return NULL;
	part->terms = group->count;
	part->longest = trawl_member(group, 0)->len;
	if (!pricing->request->filters || trawl_member(group, 0)->metric)
		part->longest += group->terms->most_edits;
	part->shortest = trawl_member(group, group->count - 1)->len;
	part->automata_decide = pricing->request->engine != TRAWL_ENGINE_AUTO;

	part->filter = build_filter(builder, pricing, folded, group, &method->first);
	part->spare = build_filter(builder, pricing, folded, group, &method->spare);
	if (builder->err)
		return NULL;
	if (part->spare)
		part->spare_rate = method->spare.cost / (TRAWL_CYCLE >> TRAWL_RATE_BITS);
	if (needs_automata(part, group) && add_automata(builder, part, group, pricing->request))
		return NULL;
	trawl_release_scratch(builder, mark);
	return part;
}
