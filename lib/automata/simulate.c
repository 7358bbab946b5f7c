// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Runs an automaton in all its states at once, so the time is linear in the
 * text. Each active state keeps the fewest errors that reach it and, for those,
 * the best start. Threads stay in the order of their starts, so that the first
 * to reach a state is nearly always the best.
 */
#include "machine.h"

struct thread {
	u64 start;
	u32 cost;
	u32 state : 31;
	u32 pending : 1; /* its empty arcs are yet to be followed */
};

/* The head of a stream's state. The arrays of a struct run follow it. */
struct progress {
	u64 offset;
	const struct trawl_referee *referee; /* NULL unless leftmost matches are being chosen */
	u32 arrived, active; /* threads before and after following empty arcs */
	u32 side; /* what is before the offset */
	bool settled;
	bool holds_lf; /* an LF has come, and waits to learn whether it is the last byte */
};

struct run {
	const struct trawl_simulation *simulation;
	struct progress *at;
	struct thread *arrived, *active;
	u32 *slot, *stack;
	struct trawl_podium podium;
};

static struct run start_run(const struct trawl_simulation *simulation, void *state)
{
	struct run run = { simulation, state };
	size_t states = simulation->nfa.states;

	run.arrived = (struct thread *)(run.at + 1);
	run.active = run.arrived + states;
	run.slot = (u32 *)(run.active + states);
	run.stack = run.slot + states;
	run.podium = trawl_podium_in(run.stack + states, simulation->patterns,
				     simulation->flags & TRAWL_RUN_SHORTEST);
	return run;
}

/* Returns the thread in @list, or NULL if one as good is there already. */
static __always_inline struct thread *offer(struct run *run, struct thread *list, u32 *count,
					    u32 state, u32 cost, u64 start)
{
	u32 *slot = &run->slot[state];

	if (*slot >= *count || list[*slot].state != state) {
		*slot = (*count)++;
		list[*slot] = (struct thread){ .state = state };
	} else if (!trawl_is_better(cost, start, list[*slot].cost, list[*slot].start,
				    run->podium.shortest)) {
		return NULL;
	}
	list[*slot].cost = cost;
	list[*slot].start = start;
	return &list[*slot];
}

static bool is_passable(const struct trawl_arc *arc, u32 context)
{
	return arc->kind == TRAWL_ARC_ASSERTION ? arc->contexts >> context & 1 :
						  arc->kind == TRAWL_ARC_EMPTY;
}

static void activate(struct run *run, struct thread seed, u32 context)
{
	const struct trawl_nfa *nfa = &run->simulation->nfa;
	u32 depth = 0;

	if (offer(run, run->active, &run->at->active, seed.state, seed.cost, seed.start))
		run->stack[depth++] = run->slot[seed.state];
	while (depth) {
		struct thread *from = &run->active[run->stack[--depth]], *to;

		trawl_for_each_arc(arc, nfa, from->state) {
			if (!is_passable(arc, context))
				continue;
			to = offer(run, run->active, &run->at->active, arc->to,
				   from->cost + arc->cost, from->start);
			if (to && !to->pending) {
				to->pending = true;
				run->stack[depth++] = to - run->active;
			}
		}
		from->pending = false;
	}
}

static void follow_empty_arcs(struct run *run, u32 around)
{
	struct progress *at = run->at;
	bool may_start = (!at->offset || !(run->simulation->flags & TRAWL_RUN_ANCHORED)) &&
			 (!at->referee || at->referee->may_start(at->referee, at->offset));

	at->active = 0;
	if (may_start && run->podium.shortest)
		activate(run, (struct thread){ at->offset }, around);
	for (u32 i = 0; i < at->arrived; i++)
		activate(run, run->arrived[i], around);
	if (may_start && !run->podium.shortest)
		activate(run, (struct thread){ at->offset }, around);
}

/* A thread that started inside a match is of no more use, and could keep out one that starts here. */
static void drop_overlapped(struct run *run, u32 around)
{
	struct progress *at = run->at;
	u64 start = at->offset;
	u32 kept = 0;

	for (u32 i = 0; i < run->podium.count; i++)
		start = min_t(u64, start, run->podium.entrant[i].match.start);
	for (u32 i = 0; i < at->arrived; i++)
		if (run->arrived[i].start <= start)
			run->arrived[kept++] = run->arrived[i];
	if (kept < at->arrived) {
		at->arrived = kept;
		follow_empty_arcs(run, around);
	}
}

/* Follows the empty arcs at this place, and reports what ends here. */
static int settle(struct run *run, u32 after, trawl_match_fn fn, void *context)
{
	const struct trawl_simulation *simulation = run->simulation;
	struct progress *at = run->at;
	u32 around = trawl_context(at->side, after);

	at->settled = true;
	follow_empty_arcs(run, around);
	if (at->referee && !at->referee->may_end(at->referee, at->offset))
		return 0;
	for (const struct thread *one = run->active; one < run->active + at->active; one++)
		if (simulation->nfa.accepts[one->state])
			trawl_podium_offer(
				&run->podium,
				(struct trawl_match){ one->start, at->offset,
						      simulation->nfa.accepts[one->state] - 1,
						      one->cost },
				simulation->lengths ? simulation->lengths[one->state] : 0);
	if (at->referee && run->podium.count)
		drop_overlapped(run, around);
	return run->podium.count ? trawl_podium_report(&run->podium, fn, context) : 0;
}

static void take(struct run *run, u8 byte)
{
	struct progress *at = run->at;

	at->arrived = 0;
	for (const struct thread *one = run->active; one < run->active + at->active; one++)
		trawl_for_each_arc(arc, &run->simulation->nfa, one->state)
			if (trawl_class_has(&arc->bytes, byte))
				offer(run, run->arrived, &at->arrived, arc->to,
				      one->cost + arc->cost, one->start);
	at->offset++;
	at->side = trawl_sides[byte];
	at->settled = false;
}

static int step(struct run *run, u8 byte, bool is_last, trawl_match_fn fn, void *context)
{
	u32 after = is_last && byte == '\n' ? TRAWL_SIDE_LAST_LF : trawl_sides[byte];
	int verdict = run->at->settled ? 0 : settle(run, after, fn, context);

	if (!verdict)
		take(run, byte);
	return verdict;
}

static int scan(const struct trawl_machine *machine, void *state, const u8 *text, size_t len,
		bool is_last, trawl_match_fn fn, void *context)
{
	const struct trawl_simulation *simulation = (const struct trawl_simulation *)machine;
	struct run run = start_run(simulation, state);
	struct progress *at = run.at;
	int verdict = 0;

	if (at->holds_lf && (len || is_last)) {
		at->holds_lf = false;
		verdict = step(&run, '\n', !len, fn, context);
	}
	if (simulation->look_ahead == 2 && !is_last && len && text[len - 1] == '\n') {
		at->holds_lf = true;
		len--;
	}
	for (size_t i = 0; i < len && !verdict;) {
		size_t idle_from = i;

		while (!at->arrived && !at->settled && i < len && !simulation->may_start[text[i]])
			i++;
		if (i > idle_from) {
			at->offset += i - idle_from;
			at->side = trawl_sides[text[i - 1]];
			continue;
		}
		verdict = step(&run, text[i], is_last && i + 1 == len, fn, context);
		i++;
	}
	if (verdict || at->settled || (simulation->look_ahead && !is_last))
		return verdict;
	return settle(&run, TRAWL_SIDE_EDGE, fn, context);
}

static void reset(const struct trawl_machine *machine, void *state)
{
	u32 flags = ((const struct trawl_simulation *)machine)->flags;

	*(struct progress *)state = (struct progress){ .side = flags & TRAWL_RUN_MID_LINE ?
								       TRAWL_SIDE_OTHER :
								       TRAWL_SIDE_EDGE };
}

size_t trawl_simulation_starts(const struct trawl_simulation *simulation, void *state, u64 *starts)
{
	struct run run = start_run(simulation, state);
	const struct thread *live = run.at->settled ? run.active : run.arrived;
	size_t count = run.at->settled ? run.at->active : run.at->arrived;

	for (size_t i = 0; i < count; i++)
		starts[i] = live[i].start;
	return count;
}

static void choose(const struct trawl_machine *machine, void *state,
		   const struct trawl_referee *referee)
{
	((struct progress *)state)->referee = referee;
}

static u64 oldest_start(const struct trawl_machine *machine, void *state)
{
	struct run run = start_run((const struct trawl_simulation *)machine, state);
	u64 oldest = run.at->offset;

	for (u32 i = 0; i < run.at->arrived; i++)
		oldest = min_t(u64, oldest, run.arrived[i].start);
	return oldest;
}

int trawl_simulation_init(struct trawl_simulation *simulation, const struct trawl_nfa *nfa,
			  u32 patterns, u32 flags)
{
	struct trawl_subset starts;
	unsigned int byte;

	*simulation =
		(struct trawl_simulation){ .nfa = *nfa, .patterns = patterns, .flags = flags };
	simulation->machine = (struct trawl_machine){
		.name = "nfa",
		.nfa = &simulation->nfa,
		.states = nfa->states,
		.state_bytes = sizeof(struct progress) + trawl_podium_bytes(patterns) +
			       2 * (sizeof(struct thread) + sizeof(u32)) * nfa->states,
		.reset = reset,
		.scan = scan,
		.choose = choose,
		.oldest_start = oldest_start,
	};
	for (u32 i = 0; i < nfa->arcs; i++)
		simulation->look_ahead = max_t(u32, simulation->look_ahead,
					       trawl_look_ahead_of(nfa->arc[i].contexts));

	if (trawl_subset_init(&starts, nfa))
		return -ENOMEM;
	trawl_subset_add(&starts, 0);
	trawl_subset_close(&starts, nfa, 0, TRAWL_ALL_SILENT_ARCS);
	for (u32 i = 0; i < starts.count; i++) {
		if (nfa->accepts[starts.member[i]])
			memset(simulation->may_start, true, sizeof(simulation->may_start));
		trawl_for_each_arc(arc, nfa, starts.member[i])
			trawl_for_each_byte(byte, &arc->bytes)
				simulation->may_start[byte] = true;
	}
	free(starts.member);
	return 0;
}
