// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../pattern/bounds.h"
#include "glance.h"
#include "name.h"

#define HIT_DISTANCE_MASK (BIT_ULL(TRAWL_HIT_TERM_SHIFT) - 1)
#define HIT_REST_MASK (BIT_ULL(TRAWL_HIT_END_SHIFT) - 1)

#define MIN_SPAN 64
/* Insertion is quadratic, so spans shrink to keep about this many hits in each. */
#define HITS_PER_SPAN 32
/* The hits of one part come nearly in order. */
#define LONE_PART_HITS 96

/* What a filter may waste before it has earned anything, and a candidate's fixed cost. */
#define SLACK_CYCLES 512
#define CANDIDATE_CYCLES 24
#define FIRST_STRETCH 128

static __always_inline void deliver(struct trawl_search *search, size_t end, u32 id, u32 distance)
{
	const struct trawl_terms *terms = &search->set->terms;
	const struct trawl_term *term = &terms->term[id];
	struct trawl_match match = {
		.start = search->base + end - term->len,
		.end = search->base + end,
		.pattern = term->pattern,
		.distance = distance,
	};

	if (unlikely(term->metric)) {
		match.start = match.end -
			      search->set->editor->align(terms, id, distance, search->text, end);
		if (match.start == match.end)
			return;
		search->edited_len = term->len;
	} else if (unlikely(term->has_siblings) &&
		   trawl_term_is_outdone(terms, id, distance, search->text, end)) {
		return;
	}
	if (unlikely(term->is_domain) &&
	    !(trawl_ends_a_name(search->text, search->len, end - term->len, end) &&
	      trawl_entry_stands(search->set->entries, term->pattern, search->text, end - term->len,
				 end)))
		return;
	search->verdict = search->fn(&match, search->context);
	if (unlikely(search->verdict))
		search->hi = 0;
}

static void insert_hit(struct trawl_search *search, u64 hit)
{
	u32 count = search->hit_count, slot = count;
	u64 *hits = search->hits;

	while (slot && hits[slot - 1] > hit)
		slot--;
	if (hit < search->floor || slot == search->hit_room || (slot && hits[slot - 1] == hit))
		return;

	if (count < search->hit_room)
		search->hit_count = ++count;
	for (u32 i = count - 1; i > slot; i--)
		hits[i] = hits[i - 1];
	hits[slot] = hit;
	if (count == search->hit_room)
		search->hi = search->lo + (hits[count - 1] >> TRAWL_HIT_END_SHIFT);
}

static __always_inline void report(struct trawl_search *search, size_t end, u32 id, u32 distance)
{
	if (end <= search->lo || end > search->hi)
		return;
	if (search->in_order)
		deliver(search, end, id, distance);
	else
		insert_hit(search, (u64)(end - search->lo) << TRAWL_HIT_END_SHIFT |
					   (u64)id << TRAWL_HIT_TERM_SHIFT | distance);
}

void trawl_report(struct trawl_search *search, size_t end, u32 id, u32 distance)
{
	report(search, end, id, distance);
}

void trawl_report_exact(struct trawl_search *search, size_t from, const u8 *offsets, const u32 *ids,
			u32 count)
{
	for (u32 i = 0; i < count; i++)
		report(search, from + offsets[i], ids[i], 0);
}

/* Finds the matches that end in (lo, hi], starting just early enough to see them whole. */
static void run_automata(const struct trawl_part *part, struct trawl_search *search, size_t lo,
			 size_t hi)
{
	size_t from = lo >= part->longest ? lo + 1 - part->longest : 0;

	for (const struct trawl_automaton *one = part->automata; one; one = one->next)
		one->run(one, search, from, min_t(size_t, hi, search->hi));
}

/* The usual term is exact and short. Its length is hard to predict, so this does not branch on it. */
static __always_inline bool short_term_matches(const struct trawl_term *term, const u8 *wanted_end,
					       const u8 *end)
{
	size_t reach = max_t(size_t, term->len, 8);
	u64 head = trawl_load64(end - reach), tail = trawl_load64(end - 8);

	if (term->kind == TRAWL_TERM_CASELESS) {
		head = trawl_lower_bytes(head);
		tail = trawl_lower_bytes(tail);
	}
	return !(((head ^ trawl_load64(wanted_end - reach)) |
		  (tail ^ trawl_load64(wanted_end - 8))) >>
		 8 * (reach - term->len));
}

void trawl_confirm(struct trawl_search *search, size_t end, u32 id)
{
	const struct trawl_terms *terms = &search->set->terms;
	const struct trawl_term *term = &terms->term[id];
	const struct trawl_part *part = search->part;
	u32 distance;

	if (end <= search->lo || end > search->hi || end < term->len)
		return;
	if (unlikely(part->automata_decide)) {
		search->spent += CANDIDATE_CYCLES + (u64)part->longest * part->cycles;
		run_automata(part, search, end - 1, end);
		return;
	}

	search->spent += trawl_compare_cycles(term);
	if (term->len <= 16 && term->kind != TRAWL_TERM_PICTURE && !term->errors && end >= 8 &&
	    term->at + term->len >= 8)
		distance = !short_term_matches(term, terms->pool + term->at + term->len,
					       search->text + end);
	else
		distance = trawl_term_distance(terms, term, search->text + end - term->len);
	if (distance <= term->errors)
		report(search, end, id, distance);
	else
		search->spent += CANDIDATE_CYCLES;
}

/*
 * Runs @filter for as long as it wastes no more than @slack beyond @rate. Returns
 * the end, at least @lo, up to which it has found every match.
 */
static __always_inline size_t run_filter(const struct trawl_filter *filter,
					 struct trawl_search *search, size_t lo, u64 rate,
					 u64 slack)
{
	const struct trawl_isa_ops *isa = search->isa;
	size_t first = lo >= filter->max_tail ? lo + 1 - filter->max_tail : 0;
	size_t next;

	if (search->hi < filter->min_tail)
		return search->hi;
	while (isa->narrower && search->len < filter->window - 1 + isa->width)
		isa = isa->narrower;

	search->rate = rate;
	search->spent = first * rate >> TRAWL_RATE_BITS;
	search->slack = slack;
	next = isa->filter[filter->kind](filter, search, first, search->hi - filter->min_tail + 1);
	return max_t(size_t, lo, next + filter->min_tail - 1);
}

/* The same for the part's last filter, which only its automata can relieve. */
static __always_inline size_t run_last_filter(const struct trawl_part *part,
					      struct trawl_search *search, size_t lo)
{
	return run_filter(part->spare ?: part->filter, search, lo,
			  (u64)part->cycles << TRAWL_RATE_BITS,
			  part->automata ? SLACK_CYCLES + 2ULL * part->longest * part->cycles :
					   U64_MAX / 2);
}

/*
 * The spare takes the rest of the span. Where the last filter costs more than the
 * automata would, they take a stretch. Stretches double for as long as it fails again soon after.
 */
static noinline void take_over(const struct trawl_part *part, struct trawl_search *search,
			       size_t done)
{
	size_t first_stretch = FIRST_STRETCH + 4 * part->longest, stretch = first_stretch;

	if (part->spare)
		done = run_last_filter(part, search, done);
	while (done < search->hi) {
		size_t resume = done + stretch;

		run_automata(part, search, done, resume);
		if (resume >= search->hi)
			return;
		done = run_last_filter(part, search, resume);
		stretch = done - resume > stretch ? first_stretch : 2 * stretch;
	}
}

static __always_inline void run_parts(struct trawl_search *search)
{
	for (const struct trawl_part *part = search->set->parts; part; part = part->next) {
		size_t done;

		if (!part->filter) {
			run_automata(part, search, search->lo, search->hi);
			continue;
		}
		search->part = part;
		done = part->spare ? run_filter(part->filter, search, search->lo, part->spare_rate,
						SLACK_CYCLES) :
				     run_last_filter(part, search, search->lo);
		if (unlikely(done < search->hi))
			take_over(part, search, done);
	}
}

/* Moves past a span that had hits, and returns the length of the next one. */
static size_t leave_span(struct trawl_search *search, size_t span)
{
	u32 count = search->hit_count;

	search->lo += span;
	search->floor = 0;
	if (count == search->hit_room) {
		/* More terms may end where the last hit does. */
		search->lo--;
		search->floor = (BIT_ULL(TRAWL_HIT_END_SHIFT) |
				 (search->hits[count - 1] & HIT_REST_MASK)) +
				1;
	}
	span = count > (search->set->parts->next ? HITS_PER_SPAN : LONE_PART_HITS) ? span / 2 :
										     span * 2;
	return max_t(size_t, span, MIN_SPAN + search->set->terms.longest);
}

/* Delivers a span's hits, and returns as leave_span() does. */
static noinline size_t finish_span(struct trawl_search *search)
{
	size_t span = search->hi - search->lo;

	for (u32 i = 0; i < search->hit_count && !search->verdict; i++) {
		u64 hit = search->hits[i];

		deliver(search, search->lo + trawl_hit_end(hit), trawl_hit_term(hit),
			hit & HIT_DISTANCE_MASK);
	}
	return leave_span(search, span);
}

size_t trawl_gather_span(struct trawl_search *search, size_t hi, size_t span)
{
	span = min_t(size_t, span, TRAWL_MAX_SPAN);
	search->hi = search->lo + min_t(size_t, span, hi - search->lo);
	search->hit_count = 0;
	run_parts(search);
	if (search->hit_count)
		return leave_span(search, search->hi - search->lo);
	search->lo = search->hi;
	search->floor = 0;
	return 2 * span;
}

int trawl_search_terms(struct trawl_search *search, const u8 *text, size_t len, size_t lo,
		       size_t hi, u64 base)
{
	const struct trawl_part *first = search->set->parts;
	size_t span = TRAWL_MAX_SPAN;

	if (!first)
		return 0;
	search->text = text;
	search->len = len;
	search->base = base;
	search->lo = lo;
	search->floor = 0;
	search->verdict = 0;
	/* Vectors are as quick as a glance, where the text fills one. */
	if ((search->isa->width == 8 || len < 64) &&
	    trawl_misses_at_a_glance(search->set, text, len))
		return 0;
	search->in_order = !first->filter && !first->next && !first->automata->next &&
			   !first->automata->unordered;

	while (search->lo < hi && !search->verdict) {
		span = search->in_order ? len : min_t(size_t, span, TRAWL_MAX_SPAN);
		search->hi = search->lo + min_t(size_t, span, hi - search->lo);
		search->hit_count = 0;
		run_parts(search);
		if (search->hit_count) {
			span = finish_span(search);
		} else {
			search->lo = search->hi;
			search->floor = 0;
			span *= 2;
		}
	}
	return search->verdict;
}

static noinline int search_with_expressions(struct trawl_search *search, const u8 *text, size_t len,
					    size_t lo, size_t hi, u64 base)
{
	struct trawl_window window = { text, len, lo, hi, base, true, true };

	return search->set->expressions->search(search, &window);
}

int trawl_search_block(struct trawl_search *search, const u8 *text, size_t len, size_t lo,
		       size_t hi, u64 base)
{
	if (unlikely(search->set->expressions))
		return search_with_expressions(search, text, len, lo, hi, base);
	return trawl_search_terms(search, text, len, lo, hi, base);
}
