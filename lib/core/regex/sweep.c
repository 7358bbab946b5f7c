// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "run.h"
#include "sweep.h"

#define HIT_ROOM 64
/* What a piece that is found costs, and what pieces may waste before they have earned anything. */
#define HIT_CYCLES 64
#define SLACK_CYCLES 4096
#define SCOUT_CYCLES 6
#define FIRST_STRETCH 256

/* In the order of reporting. The index is an expression's, or for a limit a pattern's. */
struct entry {
	u64 end, start;
	u32 index;
};

/* The head of a search's scratch. */
struct sweep {
	const struct trawl_regexes *regexes;
	struct trawl_view view;
	trawl_match_fn fn;
	void *context;
	struct trawl_search *plain;
	struct entry *heap;
	u32 *list; /* the expressions that ran out of text */
	u64 *touched; /* a bit for each expression whose progress has been set up */
	u32 queued, listed;
	u64 begin; /* the first place of all */
	u64 wanted; /* earlier ends are not reported */

	struct trawl_search pieces; /* all that end by its lo are known */
	size_t hits_from, span, stretch;
	u32 next_hit;
	u64 debt; /* what pieces have cost beyond running every automaton */
	u64 hits[HIT_ROOM];
	u64 words[TRAWL_KERNEL_STATE_WORDS];
};

static __always_inline void *in_scratch(struct sweep *s, size_t offset)
{
	return (u8 *)s + offset;
}

static __always_inline struct trawl_progress *progress_of(struct sweep *s, u32 index)
{
	const struct trawl_expression *expression = &s->regexes->expression[index];
	struct trawl_progress *progress = in_scratch(s, expression->progress_at);

	if (s->touched[index / 64] >> index % 64 & 1)
		return progress;
	s->touched[index / 64] |= BIT_ULL(index % 64);
	*progress = (struct trawl_progress){ .cursor = s->begin, .since = s->begin };
	if (expression->trail_at)
		*(struct trawl_trail *)in_scratch(s, expression->trail_at) =
			(struct trawl_trail){ .cursor = s->begin };
	return progress;
}

static __always_inline bool comes_before(const struct entry *a, const struct entry *b)
{
	if (a->end != b->end)
		return a->end < b->end;
	return a->start != b->start ? a->start < b->start : a->index < b->index;
}

static __always_inline void push(struct sweep *s, struct entry entry)
{
	u32 slot = s->queued++;

	for (; slot && comes_before(&entry, &s->heap[(slot - 1) / 2]); slot = (slot - 1) / 2)
		s->heap[slot] = s->heap[(slot - 1) / 2];
	s->heap[slot] = entry;
}

static __always_inline void pop(struct sweep *s)
{
	const struct entry *last = &s->heap[--s->queued];
	u32 slot = 0;

	for (u32 child = 1; child < s->queued; slot = child, child = 2 * slot + 1) {
		child += child + 1 < s->queued &&
			 comes_before(&s->heap[child + 1], &s->heap[child]);
		if (!comes_before(&s->heap[child], last))
			break;
		s->heap[slot] = s->heap[child];
	}
	if (s->queued)
		s->heap[slot] = *last;
}

/* Without a trail, a match whose length varies gets a start that may be too early. */
static __always_inline u64 find_start(struct sweep *s, const struct trawl_expression *expression,
				      const struct trawl_progress *progress)
{
	if (expression->length != TRAWL_UNBOUNDED)
		return progress->cursor - expression->length;
	if (!expression->trail_at)
		return progress->since;
	return trawl_catch_up(&expression->nfa, &s->view, progress,
			      in_scratch(s, expression->trail_at),
			      in_scratch(s, s->regexes->spare_trail_at));
}

static __always_inline void run_on(struct sweep *s, u32 index, struct trawl_progress *progress)
{
	const struct trawl_expression *expression = &s->regexes->expression[index];
	enum trawl_stop stop = trawl_run_on(&expression->nfa, &s->view, progress);

	progress->is_queued = stop == TRAWL_MATCHED;
	if (stop == TRAWL_MATCHED) {
		push(s, (struct entry){ progress->cursor, find_start(s, expression, progress),
					index });
	} else if (stop == TRAWL_OUT_OF_TEXT && !progress->is_listed) {
		progress->is_listed = true;
		s->list[s->listed++] = index;
	}
}

/*
 * The earliest start, but not before @floor, of a match whose piece ends at
 * @end. It never falls as @end rises, so what is skipped is never missed later.
 */
static __always_inline size_t step_back(const struct trawl_lead *lead, const u8 *text, size_t floor,
					size_t end)
{
	size_t at = end - min_t(size_t, end - floor, lead->longest_piece);
	u32 others = lead->others;

	for (; at > floor && trawl_class_has(&lead->bytes, text[at - 1]); at--)
		if (!trawl_class_has(&lead->looping, text[at - 1]) && !others--)
			break;
	return at;
}

/* Has an expression deal with any piece that ends from @first to @last. */
static __always_inline void wake(struct sweep *s, u32 index, size_t first, size_t last)
{
	struct trawl_progress *progress = progress_of(s, index);
	u64 base = s->view.base;

	if (progress->cursor >= base + last)
		return;
	progress->until = base + last;
	if (progress->is_queued)
		return;
	if (progress->cursor < base + first) {
		size_t floor = progress->cursor > base ? progress->cursor - base : 0;
		u64 from = base + step_back(&s->regexes->expression[index].lead, s->view.text,
					    floor, first);

		if (from > progress->cursor) {
			progress->cursor = from;
			progress->since = from;
			progress->live_words = 0;
		}
	}
	run_on(s, index, progress);
}

static __always_inline void take_piece(struct sweep *s, u32 term, size_t end)
{
	const struct trawl_regexes *regexes = s->regexes;
	struct trawl_origin origin = regexes->origin[regexes->pieces.terms.term[term].pattern];
	size_t at = end;

	if (origin.witness && s->view.isa->classify && end + 64 <= s->view.len &&
	    !trawl_witness_is_in(origin.witness, s->view.isa, s->view.text + end))
		return;
	if (trawl_scout_ahead(&regexes->expression[origin.expression].nfa, origin.scout,
			      s->view.text, &at, s->view.len))
		wake(s, origin.expression, end, end);
	s->debt += (at - end) * SCOUT_CYCLES;
}

/* Where pieces cost more than they save, every automaton takes a stretch, doubled each time. */
static noinline void wake_all(struct sweep *s)
{
	size_t first = s->pieces.lo + 1, last = min_t(u64, (u64)first + s->stretch, s->view.hi);

	for (u32 index = 0; index < s->regexes->count; index++)
		if (s->regexes->expression[index].has_pieces)
			wake(s, index, first, last);
	s->pieces.lo = last;
	s->hits_from = last;
	s->pieces.floor = 0;
	s->stretch = min_t(size_t, 2 * s->stretch, BIT(20));
	s->debt = 0;
}

static void find_pieces(struct sweep *s)
{
	u64 earned = (s->pieces.lo - s->hits_from) * s->regexes->usual_cycles;

	s->debt -= min_t(u64, s->debt, earned);
	if (unlikely(s->debt > SLACK_CYCLES)) {
		wake_all(s);
		return;
	}
	if (!s->debt && earned)
		s->stretch = FIRST_STRETCH;
	s->hits_from = s->pieces.lo;
	s->next_hit = 0;
	s->span = trawl_gather_span(&s->pieces, s->view.hi, s->span);
	s->debt += (u64)s->pieces.hit_count * HIT_CYCLES;
}

static __always_inline int report_first(struct sweep *s)
{
	u32 index = s->heap->index;
	const struct trawl_expression *expression = &s->regexes->expression[index];
	struct trawl_match match = { s->heap->start, s->heap->end, expression->pattern };
	int verdict = match.end >= s->wanted ? s->fn(&match, s->context) : 0;

	if (verdict)
		return verdict;
	pop(s);
	run_on(s, index, in_scratch(s, expression->progress_at));
	return 0;
}

/* Reports the matches that come before one of @pattern, which has @length, at @end. */
static int report_before(struct sweep *s, u64 end, u64 length, u32 pattern)
{
	const struct entry *top = s->heap;
	int verdict = 0;

	while (!verdict) {
		size_t due = (s->queued && top->end < end ? top->end : end) - s->view.base;

		if (s->next_hit < s->pieces.hit_count) {
			u64 hit = s->hits[s->next_hit];
			size_t at = s->hits_from + trawl_hit_end(hit);

			if (at <= due) {
				s->next_hit++;
				take_piece(s, trawl_hit_term(hit), at);
				continue;
			}
		} else if (s->pieces.lo < due) {
			find_pieces(s);
			continue;
		}
		if (!s->queued || top->end > end)
			break;
		if (top->end == end &&
		    (end - top->start != length ?
			     end - top->start < length :
			     s->regexes->expression[top->index].pattern > pattern))
			break;
		verdict = report_first(s);
	}
	return verdict;
}

static int on_plain_match(const struct trawl_match *match, void *context)
{
	struct sweep *s = context;
	u64 length = s->plain->edited_len ? s->plain->edited_len : match->end - match->start;
	int verdict = report_before(s, match->end, length, match->pattern);

	s->plain->edited_len = 0;
	return verdict ? verdict : s->fn(match, s->context);
}

static void start_input(struct sweep *s, size_t lo)
{
	const struct trawl_regexes *regexes = s->regexes;
	/* Of a whole history, the first byte only tells what is before the second. */
	size_t begin = s->view.base && lo >= TRAWL_KERNEL_MAX_LENGTH;

	s->heap = in_scratch(s, regexes->heap_at);
	s->list = in_scratch(s, regexes->list_at);
	s->touched = in_scratch(s, regexes->touched_at);
	s->view.spare = in_scratch(s, regexes->spare_at);
	s->touched[0] = 0;
	if (regexes->count > 64)
		memset(s->touched, 0, DIV_ROUND_UP(regexes->count, 64) * sizeof(u64));
	s->queued = 0;
	s->listed = 0;
	s->begin = s->view.base + begin;
	s->wanted = lo ? s->view.base + lo + 1 : 0;
	s->debt = 0;
	s->span = TRAWL_MAX_SPAN;
	s->stretch = FIRST_STRETCH;
	s->pieces.lo = begin;
	s->hits_from = begin;

	for (u32 i = 0; i < regexes->sleepless.count; i++) {
		u32 index = regexes->sleepless.index[i];
		const struct trawl_regex_nfa *nfa = &regexes->expression[index].nfa;
		struct trawl_progress *progress = progress_of(s, index);

		progress->until = nfa->is_anchored ? 1 : U64_MAX;
		progress->is_queued = nfa->empty >> trawl_context_at(&s->view, begin) & 1;
		if (progress->is_queued)
			push(s, (struct entry){ s->begin, s->begin, index });
		else
			run_on(s, index, progress);
	}
}

/* One that runs out of text again is listed again, in a slot that has been read by then. */
static void resume_input(struct sweep *s, size_t lo)
{
	u32 count = s->listed;

	s->listed = 0;
	s->debt = 0;
	s->pieces.lo = lo;
	s->hits_from = lo;
	for (u32 i = 0; i < count; i++) {
		u32 index = s->list[i];
		struct trawl_progress *progress = progress_of(s, index);

		progress->is_listed = false;
		run_on(s, index, progress);
	}
}

static void keep_trail(struct sweep *s, u32 index)
{
	const struct trawl_expression *expression = &s->regexes->expression[index];

	if (expression->trail_at)
		find_start(s, expression, progress_of(s, index));
}

/* Reads now whatever a later match may need of bytes that the history will not keep. */
static void suspend_input(struct sweep *s)
{
	const struct trawl_roster *far = &s->regexes->far;

	for (u32 i = 0; i < far->count; i++) {
		wake(s, far->index[i], s->view.hi, s->view.hi);
		keep_trail(s, far->index[i]);
	}
	for (u32 i = 0; i < s->listed; i++)
		keep_trail(s, s->list[i]);
}

static int sweep(struct trawl_search *search, const struct trawl_window *window)
{
	const struct trawl_regexes *regexes = trawl_regexes_of(search->set);
	struct sweep *s = search->scratch;
	int verdict = 0;

	s->regexes = regexes;
	s->fn = search->fn;
	s->context = search->context;
	s->view.text = window->text;
	s->view.len = window->len;
	s->view.hi = window->hi;
	s->view.base = window->base;
	s->view.isa = search->isa;
	s->view.first_side = window->base || regexes->mid_line ? TRAWL_SIDE_OTHER : TRAWL_SIDE_EDGE;

	s->pieces.set = &regexes->pieces;
	s->pieces.isa = search->isa;
	s->pieces.state = s->words;
	s->pieces.hits = s->hits;
	s->pieces.hit_room = HIT_ROOM;
	trawl_gather_begin(&s->pieces, window->text, window->len);
	s->next_hit = 0;
	if (window->is_first)
		start_input(s, window->lo);
	else
		resume_input(s, window->lo);
	if (!regexes->pieces.parts)
		s->pieces.lo = window->hi;

	if (search->set->parts) {
		s->plain = search;
		search->fn = on_plain_match;
		search->context = s;
		search->edited_len = 0;
		verdict = trawl_search_terms(search, window->text, window->len, window->lo,
					     window->hi, window->base);
		search->fn = s->fn;
		search->context = s->context;
	}
	if (!verdict)
		verdict = report_before(s, window->base + window->hi, 0, U32_MAX);
	if (!verdict && !window->is_last)
		suspend_input(s);
	return verdict;
}

static size_t set_aside(struct trawl_regexes *regexes, size_t bytes)
{
	size_t offset = regexes->head.scratch_bytes;

	regexes->head.scratch_bytes += DIV_ROUND_UP(bytes, sizeof(u64)) * sizeof(u64);
	return offset;
}

void trawl_sweep_prepare(struct trawl_regexes *regexes, bool with_starts)
{
	struct trawl_expression *first = regexes->expression, *last = first + regexes->count;
	u32 most_words = 0, longest_trail = 0;

	regexes->head.search = sweep;
	set_aside(regexes, sizeof(struct sweep));
	regexes->touched_at = set_aside(regexes, DIV_ROUND_UP(regexes->count, 64) * sizeof(u64));
	regexes->heap_at = set_aside(regexes, regexes->count * sizeof(struct entry));
	regexes->list_at = set_aside(regexes, regexes->count * sizeof(u32));
	for (struct trawl_expression *one = first; one < last; one++) {
		one->progress_at = set_aside(regexes, sizeof(struct trawl_progress) +
							      one->nfa.words * sizeof(u64));
		most_words = max_t(u32, most_words, one->nfa.words);
		regexes->head.look_ahead = max_t(u32, regexes->head.look_ahead,
						 one->nfa.look_ahead);
	}
	regexes->spare_at = set_aside(regexes, most_words * sizeof(u64));
	for (struct trawl_expression *one = first; with_starts && one < last; one++) {
		if (one->length != TRAWL_UNBOUNDED)
			continue;
		one->trail_at = set_aside(regexes, trawl_trail_bytes(one->nfa.positions));
		longest_trail = max_t(u32, longest_trail, one->nfa.positions);
	}
	regexes->spare_trail_at = set_aside(regexes, trawl_trail_bytes(longest_trail));
}
