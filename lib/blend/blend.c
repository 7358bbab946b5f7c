// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../core/plan/compile.h"
#include "blend.h"

/* Searches take turns of so many bytes: fewer while the matches of one turn are many. */
#define SHORTEST_TURN 16
#define FIRST_TURN 256
#define LONGEST_TURN 32768
#define MATCHES_PER_TURN 512

/* The head of a state. */
struct progress {
	struct trawl_queue queue;
	const struct trawl_blend *blend;
	u64 offset; /* of the bytes that are held */
	size_t turn;
	u8 held[TRAWL_MAX_WIDTH]; /* what may be the start of a character */
	u32 holds;
};

static void *state_at(struct progress *at, size_t offset)
{
	return (u8 *)at + offset;
}

/* The set that the blend itself searches the bytes with, or NULL. */
static const struct trawl_set *bytes_of(const struct trawl_blend *blend)
{
	return blend->is_leftmost ? NULL : blend->bytes.set;
}

static int on_byte_match(const struct trawl_match *found, void *context)
{
	struct progress *at = context;
	struct trawl_match match = *found;

	match.pattern = at->blend->bytes.number[match.pattern];
	return trawl_queue_add(&at->queue, &match, match.end - match.start);
}

/* Every match that ends before this has been found. */
static u64 settled(struct progress *at)
{
	const struct trawl_blend *blend = at->blend;
	u32 delay = bytes_of(blend) ? trawl_inner_delay(bytes_of(blend)) : 0;
	u64 limit = at->offset > delay ? at->offset - delay + 1 : 0;

	if (!blend->narrow.inner.set)
		return limit;
	return min_t(u64, limit,
		     trawl_narrow_settled(&blend->narrow, state_at(at, blend->narrow_at)));
}

static int take_turn(struct progress *at, const u8 *text, size_t len, bool is_last)
{
	const struct trawl_blend *blend = at->blend;
	int verdict = 0;

	at->offset += len;
	if (blend->narrow.inner.set)
		verdict = trawl_narrow_scan(&blend->narrow, state_at(at, blend->narrow_at), text,
					    len, is_last, &at->queue);
	if (!verdict && bytes_of(blend))
		verdict = trawl_inner_scan(bytes_of(blend), state_at(at, blend->bytes_at), text,
					   len, is_last, on_byte_match, at);
	if (!verdict && blend->wide)
		verdict = trawl_wide_scan(blend->wide, state_at(at, blend->wide_at), text, len,
					  &at->queue);
	if (verdict || at->queue.is_bypassed)
		return verdict;
	if (at->queue.count > MATCHES_PER_TURN)
		at->turn = max_t(size_t, at->turn / 2, SHORTEST_TURN);
	else if (len > at->turn / 2)
		at->turn = min_t(size_t, at->turn * 2, LONGEST_TURN);
	return trawl_queue_report(&at->queue, is_last ? U64_MAX : settled(at));
}

/* @text ends between characters. */
static int take_turns(struct progress *at, const u8 *text, size_t len, bool is_last)
{
	while (!at->queue.is_bypassed && len > at->turn) {
		size_t taken = trawl_whole_characters(text, at->turn, at->blend->mirrored);
		int verdict = take_turn(at, text, taken, false);

		if (verdict)
			return verdict;
		text += taken;
		len -= taken;
	}
	return len || is_last ? take_turn(at, text, len, is_last) : 0;
}

static int take_held(struct progress *at, bool is_last)
{
	size_t whole = is_last ? at->holds :
				 trawl_whole_characters(at->held, at->holds, at->blend->mirrored);
	int verdict = take_turns(at, at->held, whole, is_last);

	at->holds -= whole;
	memmove(at->held, at->held + whole, at->holds);
	return verdict;
}

static int scan(const struct trawl_machine *machine, void *state, const u8 *text, size_t len,
		bool is_last, trawl_match_fn fn, void *context)
{
	struct progress *at = state;
	size_t whole, taken = 0;
	int verdict = 0;

	at->queue.fn = fn;
	at->queue.context = context;
	/* New bytes join the held ones, until none of the old is left among them. */
	while (at->holds > taken && taken < len && !verdict) {
		at->held[at->holds++] = text[taken++];
		verdict = take_held(at, false);
	}
	if (verdict)
		return verdict;
	if (taken == len)
		return is_last ? take_held(at, true) : 0;
	text += taken - at->holds;
	len -= taken - at->holds;
	whole = is_last ? len : trawl_whole_characters(text, len, at->blend->mirrored);
	at->holds = len - whole;
	memcpy(at->held, text + whole, at->holds);
	return take_turns(at, text, whole, is_last);
}

static void reset(const struct trawl_machine *machine, void *state)
{
	const struct trawl_blend *blend = (const struct trawl_blend *)machine;
	struct progress *at = state;

	*at = (struct progress){ at->queue, blend, .turn = FIRST_TURN };
	at->queue.count = 0;
	at->queue.is_bypassed = !bytes_of(blend) && !blend->wide;
	at->queue.keeps_rivals = blend->is_leftmost;
	if (bytes_of(blend))
		trawl_inner_reset(bytes_of(blend), state_at(at, blend->bytes_at));
	if (blend->narrow.inner.set)
		trawl_narrow_reset(&blend->narrow, state_at(at, blend->narrow_at));
	if (blend->wide)
		trawl_wide_reset(state_at(at, blend->wide_at));
}

static void release(const struct trawl_machine *machine, void *state)
{
	const struct trawl_blend *blend = (const struct trawl_blend *)machine;
	struct progress *at = state;

	free(at->queue.entrant);
	if (blend->wide)
		trawl_wide_release(state_at(at, blend->wide_at));
}

static void choose(const struct trawl_machine *machine, void *state,
		   const struct trawl_referee *referee)
{
	const struct trawl_blend *blend = (const struct trawl_blend *)machine;

	if (blend->narrow.inner.set)
		trawl_narrow_choose(&blend->narrow, state_at(state, blend->narrow_at), referee);
	if (blend->wide)
		trawl_wide_choose(state_at(state, blend->wide_at), referee);
}

size_t trawl_blend_reach(const struct trawl_blend *blend)
{
	return TRAWL_MAX_WIDTH *
	       max_t(size_t, blend->narrow.ring, blend->wide ? blend->wide->reach : 0);
}

static u64 oldest_start(const struct trawl_machine *machine, void *state)
{
	const struct trawl_blend *blend = (const struct trawl_blend *)machine;
	struct progress *at = state;
	u64 oldest = at->offset - min_t(u64, at->offset, trawl_blend_reach(blend));

	for (size_t i = 0; i < at->queue.count; i++)
		oldest = min_t(u64, oldest, at->queue.entrant[i].match.start);
	if (!blend->narrow.inner.set)
		return oldest;
	return min_t(u64, oldest,
		     trawl_narrow_first_pin(&blend->narrow, state_at(at, blend->narrow_at)));
}

void trawl_blend_prepare(struct trawl_blend *blend, bool with_starts)
{
	size_t size = DIV_ROUND_UP(sizeof(struct progress), sizeof(u64)) * sizeof(u64);

	blend->bytes_at = size;
	size += bytes_of(blend) ? trawl_inner_state_bytes(bytes_of(blend)) : 0;
	blend->wide_at = size;
	size += blend->wide ? trawl_wide_state_bytes(blend->wide) : 0;
	blend->narrow_at = size;
	size += blend->narrow.inner.set ? trawl_narrow_prepare(&blend->narrow, with_starts) : 0;
	blend->machine = (struct trawl_machine){
		.name = "utf8",
		.state_bytes = size,
		.reset = reset,
		.scan = scan,
		.release = release,
		.choose = choose,
		.oldest_start = oldest_start,
	};
}

const struct trawl_blend *trawl_blend_of(const struct trawl_set *set)
{
	return set->machine && set->machine->scan == scan ?
		       (const struct trawl_blend *)set->machine :
		       NULL;
}

void trawl_blend_free(const struct trawl_blend *blend)
{
	trawl_set_free(blend->bytes.set);
	trawl_set_free(blend->narrow.inner.set);
}
