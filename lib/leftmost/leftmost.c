// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../core/search/seam.h"
#include "../support/workspace.h"
#include "../unicode/spell.h"
#include "leftmost.h"
#include "rivals.h"
#include "shadow.h"

/* The horizon of expressions is known only between blocks, so no block is longer than this. */
#define BLOCK 32768
#define FEW_MATCHES 64

struct trawl_leftmost {
	const struct trawl_set *set; /* the one that searches bytes */
	trawl_match_fn fn;
	void *context;
	struct trawl_choice choice;
	struct trawl_borders borders;
	struct trawl_shadows shadows;
	struct trawl_rivals rivals;
	struct trawl_seam seam; /* with a simulation, only its offset counts */
	void *state; /* the search's scratch, or the simulation's state */
	u8 *held; /* a stream's last bytes, for the borders and the shadows */
	size_t held_room; /* 0 if it needs neither */
	u64 memory[];
};

static const struct trawl_set *in_bytes(const struct trawl_set *set)
{
	return trawl_blend_of(set) ? trawl_blend_of(set)->bytes.set : set;
}

void trawl_leftmost_prepare(struct trawl_set *set, u32 flags, const struct trawl_pattern *patterns,
			    size_t count)
{
	set->leftmost = (flags & (TRAWL_LEFTMOST | TRAWL_BORDERS)) |
			trawl_has_utf8(patterns, count) * TRAWL_UTF8;
	if (trawl_blend_of(set)) {
		trawl_blend_of(set)->bytes.set->leftmost = set->leftmost;
		set = trawl_blend_of(set)->bytes.set;
	}
	/* An alternative that is blocked must not outdo one that is not. */
	for (u32 id = 0; id < set->terms.count; id++)
		set->terms.term[id].has_siblings = false;
}

static bool has_only_terms(const struct trawl_leftmost *l)
{
	return !l->set->expressions && !l->set->machine && !l->rivals.blend;
}

/* The longest match of a term. */
static size_t reach(const struct trawl_set *set)
{
	return set->terms.longest + set->terms.most_edits;
}

static int offer_unblocked(struct trawl_leftmost *l, struct trawl_match match)
{
	if (l->rivals.blend)
		match.pattern = l->rivals.blend->bytes.number[match.pattern];
	return trawl_choice_offer(&l->choice, &match);
}

static int offer(const struct trawl_match *match, void *context)
{
	struct trawl_leftmost *l = context;

	if (match->start == match->end || trawl_choice_blocks(&l->choice, match->start))
		return 0;
	return offer_unblocked(l, *match);
}

static int offer_hidden(struct trawl_leftmost *l, const struct trawl_match *match)
{
	struct trawl_match hidden = *match;

	hidden.start = trawl_hidden_start(&l->shadows, match);
	return offer(&hidden, l);
}

/* A stream may no longer hold the start of a long match, which is then left to its shadow. */
static bool starts_at_border(const struct trawl_leftmost *l, const struct trawl_match *match)
{
	return !trawl_has_borders(l->set) || (trawl_is_in_hand(&l->borders, match->start) &&
					      trawl_may_start(&l->borders, match->start));
}

static int on_match(const struct trawl_match *match, void *context)
{
	struct trawl_leftmost *l = context;
	const struct trawl_set *set = l->set;
	int verdict = 0;

	if (l->rivals.blend)
		verdict = trawl_rivals_offer(&l->rivals, match->end);
	else if (has_only_terms(l) && match->end > reach(set))
		verdict = trawl_choice_report(&l->choice, match->end - reach(set), l->fn,
					      l->context);
	if (verdict || match->start == match->end || !trawl_may_end(&l->borders, match->end))
		return verdict;
	if (!starts_at_border(l, match))
		verdict = set->terms.most_edits ? trawl_realign(&l->borders, match, offer, l) : 0;
	else if (!trawl_choice_blocks(&l->choice, match->start))
		return offer_unblocked(l, *match);
	return !verdict && set->expressions ? offer_hidden(l, match) : verdict;
}

static struct trawl_search *search_of(struct trawl_leftmost *l, struct trawl_workspace *workspace)
{
	workspace->search.scratch = l->state;
	return trawl_workspace_init(workspace, l->set, on_match, l);
}

/* A simulation has only the threads that are allowed. */
static int simulate_block(struct trawl_leftmost *l, const u8 *text, size_t len, u64 *horizon)
{
	const struct trawl_machine *machine = l->set->machine;
	int verdict = machine->scan(machine, l->state, text, len, false, offer, l);

	l->seam.offset += len;
	*horizon = machine->oldest_start(machine, l->state);
	return verdict;
}

static noinline int filter_block(struct trawl_leftmost *l, const u8 *text, size_t len, u64 *horizon)
{
	struct trawl_workspace workspace;
	int verdict = trawl_search_next(search_of(l, &workspace), &l->seam, text, len);
	u64 settled = trawl_seam_settled(&workspace.search, &l->seam), of_expressions = 0;

	*horizon = settled + 1 - min_t(u64, settled + 1, reach(l->set));
	if (!verdict && l->rivals.blend) {
		verdict = trawl_rivals_offer(&l->rivals, settled);
		*horizon = min_t(u64, *horizon, trawl_rivals_horizon(&l->rivals));
	}
	if (verdict || !l->set->expressions)
		return verdict;
	if (l->seam.is_started)
		of_expressions = trawl_shadows_catch_up(&l->shadows, settled);
	*horizon = min_t(u64, *horizon, of_expressions);
	return 0;
}

static int search_block(struct trawl_leftmost *l, const u8 *text, size_t len)
{
	u64 horizon;
	int verdict;

	if (l->rivals.blend && trawl_rivals_find(&l->rivals, l->seam.offset + len))
		return -ENOMEM;
	verdict = l->set->machine ? simulate_block(l, text, len, &horizon) :
				    filter_block(l, text, len, &horizon);
	return verdict ? verdict : trawl_choice_report(&l->choice, horizon, l->fn, l->context);
}

/* Searches the text in hand, but for its last @margin bytes. */
static int search_held(struct trawl_leftmost *l, size_t margin)
{
	int verdict = 0;

	while (!verdict && l->seam.offset + margin < l->borders.base + l->borders.len) {
		size_t done = l->seam.offset - l->borders.base;

		verdict = search_block(l, l->borders.text + done,
				       min_t(size_t, l->borders.len - margin - done, BLOCK));
	}
	return verdict;
}

static noinline int search_end(struct trawl_leftmost *l)
{
	const struct trawl_machine *machine = l->set->machine;
	struct trawl_workspace workspace;

	if (machine)
		return machine->scan(machine, l->state, NULL, 0, true, offer, l);
	return trawl_search_end(search_of(l, &workspace), &l->seam);
}

int trawl_leftmost_end(struct trawl_leftmost *l, trawl_match_fn fn, void *context)
{
	int verdict;

	l->fn = fn;
	l->context = context;
	l->rivals.has_all_text = true;
	verdict = search_held(l, 0);
	if (!verdict && l->rivals.blend)
		verdict = trawl_rivals_find(&l->rivals, l->seam.offset);
	if (!verdict)
		verdict = search_end(l);
	if (!verdict && l->rivals.blend)
		verdict = trawl_rivals_offer(&l->rivals, U64_MAX);
	return verdict ? verdict : trawl_choice_report(&l->choice, U64_MAX, fn, context);
}

/* Any blend's state; then a simulation's, or else the scratch, the shadows and the seam. */
static size_t state_bytes(const struct trawl_set *set)
{
	size_t of_machine = set->machine ? set->machine->state_bytes : 0;

	set = in_bytes(set);
	return of_machine + (set->machine ? 0 : 2 * set->scratch_bytes + trawl_seam_size(set));
}

static void start_input(struct trawl_leftmost *l, const struct trawl_set *set, u8 *state)
{
	l->borders = trawl_borders_of(in_bytes(set));
	if (trawl_blend_of(set)) {
		trawl_rivals_start(&l->rivals, trawl_blend_of(set), state, &l->borders, &l->choice);
		state += set->machine->state_bytes;
		set = in_bytes(set);
	}
	l->set = set;
	l->state = state;
	l->seam = (struct trawl_seam){};
	if (set->machine) {
		set->machine->reset(set->machine, state);
		set->machine->choose(set->machine, state, &l->borders.referee);
	} else if (state) {
		l->shadows = (struct trawl_shadows){ &l->borders, &l->choice, state,
						     state + set->scratch_bytes };
		l->seam.bytes = state + 2 * set->scratch_bytes;
	}
}

static noinline int search_at_once(struct trawl_leftmost *l, const u8 *text, size_t len)
{
	struct trawl_workspace workspace;
	int verdict = trawl_search_block(search_of(l, &workspace), text, len, 0, len, 0);

	return verdict ? verdict : trawl_choice_report(&l->choice, U64_MAX, l->fn, l->context);
}

int trawl_leftmost_scan(const struct trawl_set *set, const u8 *text, size_t len, trawl_match_fn fn,
			void *context)
{
	struct trawl_match few[FEW_MATCHES] __uninitialized;
	struct trawl_leftmost l = { set, fn, context, trawl_choice_in(few, FEW_MATCHES) };
	size_t bytes = set->machine || set->expressions ? state_bytes(set) : 0;
	void *state = NULL;
	int verdict;

	if (bytes) {
		state = set->machine ? calloc(1, bytes) : malloc(bytes);
		if (!state)
			return -ENOMEM;
	}
	start_input(&l, set, state);
	l.borders.text = text;
	l.borders.len = len;
	if (has_only_terms(&l) || (!set->machine && len <= BLOCK))
		verdict = search_at_once(&l, text, len);
	else
		verdict = trawl_leftmost_end(&l, fn, context);
	trawl_leftmost_free(&l);
	free(state);
	return verdict;
}

/* Twice as many as can wait for terms, so that their streams never allocate. */
static size_t first_room(const struct trawl_set *set)
{
	u32 shortest = set->terms.shortest - min_t(u32, set->terms.shortest, set->terms.most_edits);

	return 2 * (reach(set) / max_t(u32, shortest, 1) + 2);
}

/* What is kept of one block for the next: any match with no shadow, and what borders it. */
static size_t kept_bytes(const struct trawl_set *set)
{
	size_t of_blend = trawl_blend_of(set) ? trawl_blend_reach(trawl_blend_of(set)) : 0;

	set = in_bytes(set);
	return of_blend + trawl_history(set) + (set->expressions ? trawl_longest_fixed(set) : 0) +
	       4 * TRAWL_BORDER_BYTES;
}

static size_t held_bytes(const struct trawl_set *set)
{
	return set->expressions || trawl_has_borders(set) || trawl_blend_of(set) ?
		       kept_bytes(set) + BLOCK :
		       0;
}

size_t trawl_leftmost_size(const struct trawl_set *set)
{
	return sizeof(struct trawl_leftmost) + first_room(set) * sizeof(struct trawl_match) +
	       state_bytes(set) + held_bytes(set);
}

void trawl_leftmost_rewind(struct trawl_leftmost *l, const struct trawl_set *set)
{
	struct trawl_match *room = (struct trawl_match *)l->memory;
	u8 *state = (u8 *)(room + first_room(set));

	if (!l->set)
		l->held_room = held_bytes(set);
	trawl_choice_free(&l->choice);
	l->choice = trawl_choice_in(room, first_room(set));
	start_input(l, set, state);
	l->held = state + state_bytes(set);
	l->borders.text = l->held;
}

void trawl_leftmost_free(struct trawl_leftmost *l)
{
	trawl_choice_free(&l->choice);
	trawl_rivals_free(&l->rivals);
}

/* Copies as much of @text as there is room for, and returns how much. */
static size_t hold(struct trawl_leftmost *l, const u8 *text, size_t len)
{
	struct trawl_borders *borders = &l->borders;
	size_t room = l->held_room;

	if (borders->len == room) {
		memmove(l->held, l->held + BLOCK, room - BLOCK);
		borders->base += BLOCK;
		borders->len -= BLOCK;
	}
	len = min_t(size_t, len, room - borders->len);
	memcpy(l->held + borders->len, text, len);
	borders->len += len;
	return len;
}

int trawl_leftmost_next(struct trawl_leftmost *l, const u8 *text, size_t len, trawl_match_fn fn,
			void *context)
{
	/* The borders need text beyond what is searched, and so do rivals, which run ahead. */
	size_t margin = (size_t)(trawl_has_borders(l->set) + !!l->rivals.blend) *
			TRAWL_BORDER_BYTES;
	int verdict = 0;

	l->fn = fn;
	l->context = context;
	for (size_t done = 0, taken; done < len && !verdict; done += taken) {
		if (l->held_room) {
			taken = hold(l, text + done, len - done);
			verdict = search_held(l, margin);
		} else {
			taken = l->set->machine ? min_t(size_t, len - done, BLOCK) : len;
			verdict = search_block(l, text + done, taken);
		}
	}
	return verdict;
}
