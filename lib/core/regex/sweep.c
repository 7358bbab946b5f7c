// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "wake.h"

/* Guesses at a piece that is found, a byte that a scout reads, and waking an automaton. */
#define HIT_CYCLES 64
#define SCOUT_CYCLES 6
#define WAKING_CYCLES 96
/* What pieces may waste before they have earned anything. */
#define SLACK_CYCLES 8192
#define FIRST_STRETCH 2048
/* For 16 bytes with which no match can begin. */
#define PASSING_CYCLES 4

static __always_inline void take_piece(struct trawl_sweep *s, u32 term, size_t end)
{
	const struct trawl_regexes *regexes = s->regexes;
	struct trawl_origin origin = regexes->origin[regexes->pieces.terms.term[term].pattern];
	size_t at = end;

	if (origin.witness && s->view.isa->classify && end + 64 <= s->view.len &&
	    !trawl_witness_is_in(origin.witness, s->view.isa, s->view.text + end))
		return;
	if (trawl_scout_ahead(&regexes->expression[origin.expression].nfa, origin.scout,
			      s->view.text, &at, s->view.len)) {
		trawl_wake(s, origin.expression, end, end);
		s->debt += WAKING_CYCLES;
	}
	s->debt += (at - end) * SCOUT_CYCLES;
}

/* Where pieces cost more than they save, every automaton takes a stretch, doubled each time. */
static noinline void wake_all(struct trawl_sweep *s)
{
	size_t first = s->pieces.lo + 1, last = min_t(u64, (u64)first + s->stretch, s->view.hi);

	for (u32 index = 0; index < s->regexes->count; index++) {
		if (!s->regexes->expression[index].has_pieces)
			continue;
		trawl_progress_of(s, index)->bulk_steps = 0;
		trawl_wake(s, index, first, last);
	}
	s->stretched = last + 1 - first;
	s->pieces.lo = last;
	s->hits_from = last;
	s->pieces.floor = 0;
	s->stretch = min_t(size_t, 2 * s->stretch, BIT(20));
	s->debt = 0;
}

/* A stretch shows what the automata cost on this text, which is what pieces have to beat. */
static noinline void reckon_stretch(struct trawl_sweep *s)
{
	s->cycles = 0;
	for (u32 index = 0; index < s->regexes->count; index++) {
		const struct trawl_regex_nfa *nfa = &s->regexes->expression[index].nfa;

		if (!s->regexes->expression[index].has_pieces)
			continue;
		if (nfa->bulk && s->view.isa->classify && s->stretched >= FIRST_STRETCH)
			s->cycles += PASSING_CYCLES +
				     div64_u64(16ULL * trawl_progress_of(s, index)->bulk_steps *
						       nfa->bulk->cycles,
					       s->stretched);
		else
			s->cycles += trawl_usual_cycles(nfa);
	}
	s->stretched = 0;
}

static void find_pieces(struct trawl_sweep *s)
{
	u64 earned = (s->pieces.lo - s->hits_from) * s->cycles / 16;

	if (unlikely(s->stretched))
		reckon_stretch(s);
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

static __always_inline int report_first(struct trawl_sweep *s)
{
	u32 index = s->heap->index;
	const struct trawl_expression *expression = &s->regexes->expression[index];
	struct trawl_match match = { s->heap->start, s->heap->end, expression->pattern };
	int verdict = match.end >= s->wanted ? s->fn(&match, s->context) : 0;

	if (verdict)
		return verdict;
	trawl_heap_pop(s);
	trawl_resume(s, index, trawl_in_scratch(s, expression->progress_at));
	return 0;
}

/* Reports the matches that come before one of @pattern, which has @length, at @end. */
static int report_before(struct trawl_sweep *s, u64 end, u64 length, u32 pattern)
{
	const struct trawl_waiting *top = s->heap;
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
	struct trawl_sweep *s = context;
	u64 length = s->plain->edited_len ? s->plain->edited_len : match->end - match->start;
	int verdict = report_before(s, match->end, length, match->pattern);

	s->plain->edited_len = 0;
	return verdict ? verdict : s->fn(match, s->context);
}

static void start_input(struct trawl_sweep *s, size_t lo)
{
	const struct trawl_regexes *regexes = s->regexes;
	/* Of a whole history, the first byte only tells what is before the second. */
	size_t begin = s->view.base && lo >= TRAWL_KERNEL_MAX_LENGTH;

	s->heap = trawl_in_scratch(s, regexes->heap_at);
	s->list = trawl_in_scratch(s, regexes->list_at);
	s->touched = trawl_in_scratch(s, regexes->touched_at);
	s->view.spare = trawl_in_scratch(s, regexes->spare_at);
	s->touched[0] = 0;
	if (regexes->count > 64)
		memset(s->touched, 0, DIV_ROUND_UP(regexes->count, 64) * sizeof(u64));
	s->queued = 0;
	s->listed = 0;
	s->begin = s->view.base + begin;
	s->wanted = lo ? s->view.base + lo + 1 : 0;
	s->debt = 0;
	s->cycles = regexes->hoped_cycles;
	s->stretched = 0;
	s->span = TRAWL_MAX_SPAN;
	s->stretch = FIRST_STRETCH;
	s->pieces.lo = begin;
	s->hits_from = begin;

	for (u32 i = 0; i < regexes->sleepless.count; i++) {
		u32 index = regexes->sleepless.index[i];
		const struct trawl_regex_nfa *nfa = &regexes->expression[index].nfa;
		struct trawl_progress *progress = trawl_progress_of(s, index);

		progress->until = nfa->is_anchored ? 1 : U64_MAX;
		progress->is_queued = nfa->empty >> trawl_context_at(&s->view, begin) & 1;
		if (progress->is_queued)
			trawl_heap_push(s, (struct trawl_waiting){ s->begin, s->begin, index });
		else
			trawl_resume(s, index, progress);
	}
}

/* One that runs out of text again is listed again, in a slot that has been read by then. */
static void resume_input(struct trawl_sweep *s, size_t lo)
{
	u32 count = s->listed;

	s->listed = 0;
	s->debt = 0;
	s->pieces.lo = lo;
	s->hits_from = lo;
	for (u32 i = 0; i < count; i++) {
		u32 index = s->list[i];
		struct trawl_progress *progress = trawl_progress_of(s, index);

		progress->is_listed = false;
		trawl_resume(s, index, progress);
	}
}

/* Reads now whatever a later match may need of bytes that the history will not keep. */
static void suspend_input(struct trawl_sweep *s)
{
	const struct trawl_roster *far = &s->regexes->far;

	for (u32 i = 0; i < far->count; i++) {
		trawl_wake(s, far->index[i], s->view.hi, s->view.hi);
		trawl_keep_trail(s, far->index[i]);
	}
	for (u32 i = 0; i < s->listed; i++)
		trawl_keep_trail(s, s->list[i]);
}

static int sweep(struct trawl_search *search, const struct trawl_window *window)
{
	const struct trawl_regexes *regexes = trawl_regexes_of(search->set);
	struct trawl_sweep *s = search->scratch;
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
	s->pieces.hit_room = TRAWL_PIECE_HITS;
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
	set_aside(regexes, sizeof(struct trawl_sweep));
	regexes->touched_at = set_aside(regexes, DIV_ROUND_UP(regexes->count, 64) * sizeof(u64));
	regexes->heap_at = set_aside(regexes, regexes->count * sizeof(struct trawl_waiting));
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
