// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../automata/machine.h"
#include "../core/regex/wake.h"
#include "../support/workspace.h"
#include "inner.h"

struct stream {
	struct trawl_seam seam;
	u64 scratch[]; /* and then the seam's bytes */
};

size_t trawl_inner_state_bytes(const struct trawl_set *set)
{
	size_t bytes = set->machine ?
			       set->machine->state_bytes :
			       sizeof(struct stream) + set->scratch_bytes + trawl_seam_size(set);

	return DIV_ROUND_UP(bytes, sizeof(u64)) * sizeof(u64);
}

void trawl_inner_reset(const struct trawl_set *set, void *state)
{
	struct stream *stream = state;

	if (set->machine)
		set->machine->reset(set->machine, state);
	else
		stream->seam =
			(struct trawl_seam){ .bytes = (u8 *)stream->scratch + set->scratch_bytes };
}

int trawl_inner_scan(const struct trawl_set *set, void *state, const u8 *text, size_t len,
		     bool is_last, trawl_match_fn fn, void *context)
{
	struct trawl_workspace workspace;
	struct stream *stream = state;
	struct trawl_search *search;
	int verdict;

	if (set->machine)
		return set->machine->scan(set->machine, state, text, len, is_last, fn, context);
	search = trawl_workspace_init(&workspace, set, fn, context);
	search->scratch = stream->scratch;
	if (is_last && !stream->seam.offset)
		return trawl_search_block(search, text, len, 0, len, 0);
	verdict = len ? trawl_search_next(search, &stream->seam, text, len) : 0;
	return verdict || !is_last ? verdict : trawl_search_end(search, &stream->seam);
}

/* With no problem's code, an inner set's machine is always a simulation. */
static const struct trawl_simulation *simulation_of(const struct trawl_set *set)
{
	return (const struct trawl_simulation *)set->machine;
}

u32 trawl_inner_delay(const struct trawl_set *set)
{
	if (set->machine)
		return simulation_of(set)->look_ahead;
	if (set->terms.has_domains)
		return TRAWL_LONG_LOOK_AHEAD;
	return set->expressions ? set->expressions->look_ahead : 0;
}

static u32 expression_count(const struct trawl_set *set)
{
	return set->expressions ? trawl_regexes_of(set)->count : 0;
}

size_t trawl_inner_reach(const struct trawl_set *set, bool with_starts)
{
	size_t reach = set->terms.longest + set->terms.most_edits;

	for (u32 i = 0; with_starts && i < expression_count(set); i++) {
		u32 length = trawl_regexes_of(set)->expression[i].length;

		reach = max_t(size_t, reach,
			      length == TRAWL_UNBOUNDED ? trawl_seam_size(set) : length);
	}
	return reach + trawl_inner_delay(set);
}

size_t trawl_inner_most_starts(const struct trawl_set *set)
{
	size_t most = set->machine ? set->machine->states : 0;

	for (u32 i = 0; i < expression_count(set); i++) {
		const struct trawl_expression *one = &trawl_regexes_of(set)->expression[i];

		most += one->trail_at ? one->nfa.positions : 0;
	}
	return most;
}

size_t trawl_inner_starts(const struct trawl_set *set, void *state, u64 *starts)
{
	struct stream *stream = state;
	struct trawl_sweep *sweep = (struct trawl_sweep *)stream->scratch;
	size_t count = 0;

	if (set->machine)
		return trawl_simulation_starts(simulation_of(set), state, starts);
	for (u32 i = 0; stream->seam.is_started && i < expression_count(set); i++) {
		size_t trail_at = trawl_regexes_of(set)->expression[i].trail_at;
		const struct trawl_trail *trail = trawl_in_scratch(sweep, trail_at);

		if (!trail_at || !(sweep->touched[i / 64] >> i % 64 & 1))
			continue;
		memcpy(starts + count, trail->start, trail->count * sizeof(*starts));
		count += trail->count;
	}
	return count;
}
