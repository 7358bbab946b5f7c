// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../core/pattern/rarity.h"
#include "../core/pattern/store.h"
#include "../core/plan/plan.h"
#include "../support/workspace.h"
#include "align.h"
#include "editor.h"

/* What the pieces may waste before they have earned anything. */
#define SLACK_CYCLES 8192
#define SHORTEST_PIECE 2

struct watch {
	const struct trawl_edits *edits;
	struct trawl_search *search;
	size_t from, to;
	u64 spent; /* in quarters of a cycle */
};

/* Guesses, in quarters of a cycle: for a byte without a filter, and for one piece found. */
static u32 bare_cost(u32 width)
{
	return TRAWL_ENV_AVX2 && width > 8 ? 128 / width : 24;
}

static u32 confirming_cost(u32 len, u32 errors)
{
	return 4 * (80 + 6 * (len + 3 * errors) * DIV_ROUND_UP(len, 64));
}

static void run_bare(const struct trawl_edits *edits, const struct trawl_myers *term,
		     struct trawl_search *search, size_t from, size_t to)
{
	to = min_t(size_t, to, search->hi);
	if (from >= to)
		return;
#if TRAWL_ENV_AVX2
	if (edits->isa->narrower) {
		(edits->isa->width == 64 ? trawl_myers_avx512 : trawl_myers_avx2)(term, search,
										  from, to);
		return;
	}
#endif
	trawl_myers_run(term, search, from, from, to);
}

/* Stops the search for pieces once they cost more than going without would. */
static int on_piece(const struct trawl_match *match, void *context)
{
	struct watch *w = context;
	const struct trawl_piece *piece = &w->edits->piece[match->pattern];
	const struct trawl_myers *term = &w->edits->term[piece->term];
	size_t end = w->from + match->end + piece->rest;
	u64 earned = match->end * w->edits->filtered * bare_cost(w->edits->isa->width);

	w->spent += confirming_cost(term->len, term->errors);
	if (w->spent > earned + 4 * SLACK_CYCLES)
		return 1;
	trawl_myers_run(term, w->search, w->from,
			end > w->from + term->errors ? end - term->errors - 1 : w->from,
			min_t(size_t, end + term->errors, w->to));
	return 0;
}

static noinline bool run_pieces(const struct trawl_edits *edits, struct trawl_search *search,
				size_t from, size_t to)
{
	struct watch watch = { edits, search, from, to };
	struct trawl_workspace workspace;

	return !trawl_search_block(trawl_workspace_init(&workspace, &edits->pieces, on_piece,
							&watch),
				   search->text + from, to - from, 0, to - from, 0);
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct trawl_edits *edits = (const struct trawl_edits *)automaton;
	u32 done = edits->filtered && run_pieces(edits, search, from, to) ? edits->filtered : 0;

	for (u32 i = done; i < automaton->terms; i++)
		run_bare(edits, &edits->term[i], search, from, to);
}

/* A swap could spoil two pieces that touch, so then a position is left out between them. */
static u32 piece_end(const struct trawl_term *term, u32 index)
{
	return trawl_piece_start(term, index + 1) -
	       (term->metric == TRAWL_EDITS_AND_SWAPS && index < term->errors);
}

static bool pieces_pay(const struct trawl_rarity *rarity, const struct trawl_terms *terms,
		       const struct trawl_term *term, u32 width)
{
	u64 chances = 0, chance;

	for (u32 i = 0; i <= term->errors; i++) {
		u32 start = trawl_piece_start(term, i), end = piece_end(term, i);

		if (end < start + SHORTEST_PIECE)
			return false;
		trawl_rarest_run(rarity, terms, term, start, end, end - start, &chance);
		chances += chance;
	}
	return chances * confirming_cost(term->len, term->errors) <
	       TRAWL_CERTAIN * bare_cost(width) / 2;
}

static int store_piece(struct trawl_store *store, const struct trawl_terms *terms,
		       const struct trawl_term *term, u32 index, u16 *symbols)
{
	u32 start = trawl_piece_start(term, index), len = piece_end(term, index) - start;

	for (u32 i = 0; i < len; i++) {
		struct trawl_class class;
		int symbol;

		trawl_symbol_class(terms, trawl_symbol_at(terms, term, start + i), &class);
		symbol = trawl_store_class(store, &class);
		if (symbol < 0)
			return symbol;
		symbols[i] = symbol;
	}
	return trawl_store_symbols(store,
				   (struct trawl_term){ .pattern = store->terms.count, .len = len },
				   symbols);
}

static int build_pieces(struct trawl_builder *builder, const struct trawl_terms *terms,
			struct trawl_edits *edits)
{
	struct trawl_request request = { builder->limits, edits->isa,
					 .filters = TRAWL_ALL_FILTERS };
	u16 *symbols = trawl_scratch(builder, terms->longest, sizeof(*symbols));
	struct trawl_store store;
	size_t count = 0;

	for (u32 i = 0; i < edits->filtered; i++)
		count += edits->term[i].errors + 1;
	edits->piece = trawl_alloc(builder, count, sizeof(*edits->piece));
	if (builder->err || trawl_store_init(&store, builder, count, SHORTEST_PIECE * count))
		return builder->err;
	for (u32 i = 0; i < edits->filtered; i++) {
		const struct trawl_term *term = &terms->term[edits->term[i].id];

		for (u32 index = 0; index <= term->errors; index++) {
			edits->piece[store.terms.count] =
				(struct trawl_piece){ i, term->len - piece_end(term, index) };
			if (store_piece(&store, terms, term, index, symbols))
				return builder->err;
		}
	}
	edits->pieces.isa = request.isa;
	if (trawl_store_finish(&store, &edits->pieces.terms))
		return builder->err;
	return trawl_plan(builder, &request, &edits->pieces);
}

static struct trawl_automaton *build(struct trawl_builder *builder, const struct trawl_group *group,
				     const struct trawl_isa_ops *isa)
{
	const struct trawl_rarity *rarity = trawl_rarity_build(builder, group->terms);
	const struct trawl_alphabet *alphabet = trawl_alphabet_build(builder, group);
	struct trawl_edits *edits = trawl_alloc(builder, 1, sizeof(*edits));
	u32 unfiltered = group->count;
	const u8 *column;

	if (builder->err)
		return NULL;
	column = trawl_keep(builder, alphabet->column, 256, 1);
	edits->term = trawl_alloc(builder, group->count, sizeof(*edits->term));
	edits->isa = isa;
	edits->automaton = (struct trawl_automaton){
		.run = run,
		.engine = TRAWL_ENGINE_EDITOR,
		.terms = group->count,
		.states = min_t(u64, trawl_group_positions(group), U32_MAX),
		.unordered = true,
	};
	for (u32 i = 0; i < group->count && !builder->err; i++) {
		bool filtered = pieces_pay(rarity, group->terms, trawl_member(group, i),
					   isa->width);

		trawl_myers_init(builder, group->terms, group->id[i], alphabet, column,
				 &edits->term[filtered ? edits->filtered++ : --unfiltered]);
	}
	if (builder->err || (edits->filtered && build_pieces(builder, group->terms, edits)))
		return NULL;
	return &edits->automaton;
}

const struct trawl_editor trawl_editor = { build, trawl_align };
