// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../core/regex/wake.h"
#include "shadow.h"

#define NO_THREAD U64_MAX

static const struct trawl_regexes *regexes_of(const struct trawl_shadows *shadows)
{
	return trawl_regexes_of(shadows->borders->set);
}

static struct trawl_trail *trail_in(void *memory, size_t offset)
{
	return (struct trawl_trail *)((u8 *)memory + offset);
}

static u16 *positions_in(struct trawl_trail *trail, const struct trawl_expression *one)
{
	return (u16 *)(trail->start + one->nfa.positions);
}

size_t trawl_longest_fixed(const struct trawl_set *set)
{
	const struct trawl_regexes *regexes = trawl_regexes_of(set);
	size_t longest = 0;

	for (u32 i = 0; i < regexes->count; i++)
		if (!regexes->expression[i].trail_at)
			longest = max_t(size_t, longest, regexes->expression[i].length);
	return longest;
}

static void make_ready(struct trawl_shadows *shadows)
{
	const struct trawl_regexes *regexes = regexes_of(shadows);

	for (u32 i = 0; i < regexes->count; i++)
		if (regexes->expression[i].trail_at)
			*trail_in(shadows->memory,
				  regexes->expression[i].trail_at) = (struct trawl_trail){};
	shadows->are_ready = true;
}

static void drop_blocked(const struct trawl_choice *choice, struct trawl_trail *shadow,
			 u16 *positions)
{
	u32 kept = 0;

	for (u32 i = 0; i < shadow->count; i++) {
		if (!trawl_choice_blocks(choice, shadow->start[i])) {
			shadow->start[kept] = shadow->start[i];
			positions[kept++] = positions[i];
		}
	}
	shadow->count = kept;
}

/* Returns as trawl_catch_up() does. */
static u64 read_up_to(struct trawl_shadows *shadows, const struct trawl_expression *one, u64 place)
{
	const struct trawl_regexes *regexes = regexes_of(shadows);
	const struct trawl_borders *borders = shadows->borders;
	struct trawl_view view = {
		.text = borders->text,
		.len = borders->len,
		.hi = borders->len,
		.base = borders->base,
		.first_side = regexes->mid_line ? TRAWL_SIDE_OTHER : TRAWL_SIDE_EDGE,
		.isa = borders->set->isa,
		.spare = (u64 *)((u8 *)shadows->memory + regexes->spare_at),
	};
	struct trawl_progress progress = { .cursor = place };

	return trawl_catch_up(&one->nfa, &view, &progress, trail_in(shadows->memory, one->trail_at),
			      trail_in(shadows->memory, regexes->spare_trail_at));
}

/* Brings a shadow to @to, with the threads that start at @from or later. Returns as above. */
static u64 follow(struct trawl_shadows *shadows, const struct trawl_expression *one, u64 from,
		  u64 to)
{
	struct trawl_trail *shadow = trail_in(shadows->memory, one->trail_at);
	const struct trawl_borders *borders = shadows->borders;

	if (!shadows->are_ready)
		make_ready(shadows);
	/* Whatever was needed of earlier bytes was read before the stream let them go. */
	if (borders->base)
		from = max_t(u64, from, borders->base + TRAWL_BORDER_BYTES);
	if (shadow->cursor < from)
		*shadow = (struct trawl_trail){ .cursor = from };
	drop_blocked(shadows->choice, shadow, positions_in(shadow, one));
	for (u64 at = shadow->cursor; at < to; at++) {
		bool is_allowed = trawl_may_start(borders, at) &&
				  !trawl_choice_blocks(shadows->choice, at);

		if (is_allowed || shadow->count)
			read_up_to(shadows, one, at + 1);
		shadow->cursor = at + 1;
		while (!is_allowed && shadow->count && shadow->start[shadow->count - 1] == at)
			shadow->count--;
	}
	return read_up_to(shadows, one, to);
}

/* Only a thread that is not allowed can hide another, and only one that starts after it. */
static u64 first_hidden(const struct trawl_shadows *shadows, u64 oldest)
{
	if (trawl_has_borders(shadows->borders->set))
		return max_t(u64, oldest, shadows->choice->floor);
	return trawl_choice_next_end(shadows->choice, oldest);
}

static int by_pattern(const void *pattern, const void *expression)
{
	u32 wanted = *(const u32 *)pattern;
	const struct trawl_expression *one = expression;

	return (wanted > one->pattern) - (wanted < one->pattern);
}

u64 trawl_hidden_start(struct trawl_shadows *shadows, const struct trawl_match *match)
{
	const struct trawl_regexes *regexes = regexes_of(shadows);
	const struct trawl_expression *one = bsearch(&match->pattern, regexes->expression,
						     regexes->count, sizeof(*one), by_pattern);
	u64 from;

	if (!one || !one->trail_at)
		return match->end;
	from = first_hidden(shadows, trail_in(shadows->scratch, one->trail_at)->start[0]);
	return from < match->end ? follow(shadows, one, from, match->end) : match->end;
}

/* The trail of an expression that sleeps is out of date, except for the threads on bridges. */
static u64 oldest_start(const struct trawl_shadows *shadows, u32 index, u64 settled)
{
	const struct trawl_expression *one = &regexes_of(shadows)->expression[index];
	struct trawl_trail *trail = trail_in(shadows->scratch, one->trail_at);
	const struct trawl_sweep *sweep = shadows->scratch;

	if (!(sweep->touched[index / 64] >> index % 64 & 1))
		return NO_THREAD;
	for (u32 i = 0; i < trail->count; i++) {
		u32 position = positions_in(trail, one)[i];

		if (trail->cursor >= settled ||
		    one->nfa.masks[position / 64].bridge >> position % 64 & 1)
			return trail->start[i];
	}
	return NO_THREAD;
}

static u64 catch_up(struct trawl_shadows *shadows, u32 index, u64 settled)
{
	const struct trawl_expression *one = &regexes_of(shadows)->expression[index];
	const struct trawl_trail *shadow = trail_in(shadows->memory, one->trail_at);
	u64 oldest, from;

	if (!one->trail_at)
		return settled - min_t(u64, settled, one->length);
	oldest = oldest_start(shadows, index, settled);
	from = first_hidden(shadows, oldest);
	if (from > settled)
		return oldest;
	follow(shadows, one, from, settled);
	if (!trawl_has_borders(shadows->borders->set) &&
	    !trawl_choice_blocks(shadows->choice, oldest))
		return oldest;
	return shadow->count ? shadow->start[0] : NO_THREAD;
}

u64 trawl_shadows_catch_up(struct trawl_shadows *shadows, u64 settled)
{
	/* An expression that sleeps steps back by less than this when it wakes. */
	u64 horizon = settled - min_t(u64, settled, TRAWL_KERNEL_MAX_LENGTH);

	for (u32 index = 0; index < regexes_of(shadows)->count; index++) {
		u64 oldest = catch_up(shadows, index, settled);

		horizon = min_t(u64, horizon, oldest);
	}
	return horizon;
}
