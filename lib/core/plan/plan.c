// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The planner. A filter's step is set by its shortest term, and classes force a
 * coarser hash, so terms are sorted into bins by whether they have classes or
 * an anchor, and by the window that they can supply. The row of bins is then cut
 * into the runs that cost least in all, and each run becomes a part.
 *
 * The list of Documentation/design.md fills five bins:
 *
 *	plain, 2	plain, 6	plain, 8	plain, 10	classes, 8
 *	id		xmlrpc		wp-login	GET /admin	passw[o0]rd
 *	[ probe ]	[ buckets ......................................... ]
 *
 * choose_runs() goes from left to right, and keeps the cheapest plan for the bins
 * so far. For each new bin it tries every start of the last run: the price is
 * that of the best plan before the start, plus that of the run, from cost.h. At
 * "xmlrpc", one run that holds "id" too could test only two bytes, so a cut is
 * cheaper. Each later bin costs less in the second run than in a pass of its own.
 */
#include "../filter/qgram.h"
#include "../search/glance.h"
#include "part.h"
#include "plan.h"

enum {
	ANCHORED,
	PLAIN,
	PICTURES,
	SORTS
};

#define BINS (SORTS * TRAWL_MAX_WINDOW)
/* Terms with edits are not priced: they all go to the editor. */
#define EDITS_BIN BINS

struct planner {
	struct trawl_builder *builder;
	struct trawl_pricing pricing;
	struct trawl_set *set;
	const u32 *folded;
	u32 first; /* term; those before it have their parts in the set's base */
	u8 *bin_of; /* each term's */
	u32 *ids;
	struct trawl_census bin[BINS];
	/* The best plan for the bins before this one, and the last run in it. */
	struct {
		u64 cost;
		u32 from;
		struct trawl_method method;
	} best[BINS + 1];
};

static u32 sort_of(const struct planner *p, const struct trawl_term *term)
{
	if (term->kind == TRAWL_TERM_PICTURE)
		return PICTURES;
	return trawl_has_anchor(&p->set->terms, term, p->pricing.anchor) ? ANCHORED : PLAIN;
}

static int take_census(struct planner *p)
{
	const struct trawl_terms *terms = &p->set->terms;

	for (u32 id = p->first; id < terms->count; id++) {
		const struct trawl_term *term = &terms->term[id];
		u32 variants, reach = trawl_qgram_reach(terms, p->folded, term, &variants);
		u32 bin = sort_of(p, term) * TRAWL_MAX_WINDOW + reach - 1;

		p->bin_of[id] = term->metric ? EDITS_BIN : bin;
		if (term->metric)
			continue;
		trawl_census_add(&p->bin[bin], &p->pricing, term, reach, variants);
		if (trawl_spend(p->builder, 16ULL * term->len))
			return p->builder->err;
	}
	return 0;
}

static void choose_runs(struct planner *p)
{
	for (u32 to = 1; to <= BINS; to++) {
		struct trawl_census run = {};

		p->best[to] = p->best[to - 1];
		if (!p->bin[to - 1].terms)
			continue;
		p->best[to].cost = U64_MAX;
		for (u32 from = to; from--;) {
			struct trawl_method method;

			if (!p->bin[from].terms)
				continue;
			trawl_census_merge(&run, &p->bin[from]);
			method = trawl_cheapest_method(&p->pricing, &run,
						       run.terms == p->set->terms.count);
			if (p->best[from].cost + method.first.cost <= p->best[to].cost) {
				p->best[to].cost = p->best[from].cost + method.first.cost;
				p->best[to].from = from;
				p->best[to].method = method;
			}
		}
	}
}

static int add_part(struct planner *p, const u32 *ids, u32 count, const struct trawl_method *method)
{
	struct trawl_group group = { .terms = &p->set->terms, .id = ids, .count = count };
	struct trawl_part *part = trawl_part_build(p->builder, &p->pricing, p->folded, &group,
						   method);

	if (!part)
		return p->builder->err;
	part->next = p->set->parts;
	p->set->parts = part;
	return 0;
}

static int build_run(struct planner *p, u32 from, u32 to, const struct trawl_method *method)
{
	u32 count = 0;

	for (u32 id = p->first; id < p->set->terms.count; id++)
		if (p->bin_of[id] >= from && p->bin_of[id] < to)
			p->ids[count++] = id;
	for (u32 parts = method->first.parts ?: 1; count; parts--) {
		u32 share = DIV_ROUND_UP(count, parts);

		count -= share;
		if (add_part(p, p->ids + count, share, method))
			return p->builder->err;
	}
	return 0;
}

static const struct trawl_method unfiltered = { { TRAWL_FILTER_NONE }, { TRAWL_FILTER_NONE } };

static int build_best_plan(struct planner *p)
{
	memset(p->bin, 0, sizeof(p->bin));
	if (take_census(p))
		return p->builder->err;
	choose_runs(p);
	for (u32 to = BINS; to; to = p->best[to].from)
		if (build_run(p, p->best[to].from, to, &p->best[to].method))
			return p->builder->err;
	return build_run(p, EDITS_BIN, EDITS_BIN + 1, &unfiltered);
}

int trawl_plan(struct trawl_builder *builder, const struct trawl_request *request,
	       struct trawl_set *set)
{
	const struct trawl_terms *terms = &set->terms;
	u32 first = set->base ? set->base->terms.count : 0, mark;
	struct trawl_part *shared = set->parts;
	struct planner *p;

	if (terms->count == first)
		return 0;
	if (terms->most_edits && !request->editor)
		return trawl_refuse(builder, TRAWL_NOWHERE,
				    "the kernel counts mismatches, not edits");
	p = trawl_scratch(builder, 1, sizeof(*p));
	if (!p)
		return builder->err;
	p->builder = builder;
	p->set = set;
	p->first = first;
	p->pricing.request = request;
	p->pricing.terms = terms;
	p->pricing.rarity = trawl_rarity_build(builder, terms);
	p->pricing.anchor = request->filters & BIT(TRAWL_FILTER_ANCHORS) ?
				    trawl_common_mark(terms) :
				    TRAWL_NO_ANCHOR;
	p->folded = trawl_fold_symbols(builder, terms);
	p->bin_of = trawl_scratch(builder, terms->count, sizeof(*p->bin_of));
	p->ids = trawl_scratch(builder, terms->count, sizeof(*p->ids));
	if (builder->err)
		return builder->err;

	if (!request->filters)
		return build_run(p, 0, BINS, &unfiltered);
	if (trawl_glance_build(builder, set) ||
	    trawl_count_repeats(builder, terms, p->pricing.rarity, &p->pricing.repeats))
		return builder->err;
	mark = trawl_mark(builder);
	if (build_best_plan(p) != -EDOM)
		return builder->err;

	trawl_roll_back(builder, mark);
	builder->err = 0;
	set->parts = shared;
	p->pricing.anchor = TRAWL_NO_ANCHOR;
	return build_best_plan(p);
}
