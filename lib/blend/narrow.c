// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "narrow.h"

/* Batches start small, for callers that stop at the first match. */
#define FIRST_BATCH 512
#define LARGEST_BATCH 8192
/* ASCII is narrow as it is, so a long enough run of it is searched where it lies. */
#define SHORTEST_ASCII 1024
#define ASCII_BATCHES 8

/* The head of a state. The ring follows it, then two tables of pins, then the inner state. */
struct progress {
	struct trawl_referee referee; /* it turns places into offsets for the next */
	const struct trawl_referee *outer;
	const struct batch *in_hand;
	u64 characters, offset; /* before the batch */
	size_t batch, pins;
	u64 table; /* which of the two is in use */
};

struct batch {
	const struct trawl_narrow *narrow;
	struct progress *at;
	struct trawl_queue *queue;
	const u16 *starts; /* NULL for ASCII */
};

static u64 *ring_of(struct progress *at)
{
	return (u64 *)(at + 1);
}

/* A table is the pins' places, sorted, and after room for all of those, their offsets. */
static u64 *pins_of(const struct trawl_narrow *narrow, struct progress *at, u64 table)
{
	return ring_of(at) + narrow->ring + table * 2 * narrow->most_pins;
}

static void *inner_state(const struct trawl_narrow *narrow, struct progress *at)
{
	return pins_of(narrow, at, 2);
}

size_t trawl_narrow_prepare(struct trawl_narrow *narrow, bool with_starts)
{
	const struct trawl_set *set = narrow->inner.set;
	size_t reach = trawl_inner_reach(set, with_starts);

	for (u32 i = 0; narrow->edited_length && i < set->patterns; i++)
		reach = max_t(size_t, reach, narrow->edited_length[i] + trawl_inner_delay(set));
	narrow->ring = BIT(fls64(reach));
	narrow->most_pins = trawl_inner_most_starts(set);
	return sizeof(struct progress) + (narrow->ring + 4 * narrow->most_pins) * sizeof(u64) +
	       trawl_inner_state_bytes(set);
}

void trawl_narrow_reset(const struct trawl_narrow *narrow, void *state)
{
	*(struct progress *)state = (struct progress){ .batch = FIRST_BATCH };
	trawl_inner_reset(narrow->inner.set, inner_state(narrow, state));
}

static int ascending(const void *left, const void *right)
{
	return (*(const u64 *)left > *(const u64 *)right) -
	       (*(const u64 *)left < *(const u64 *)right);
}

static noinline u64 earlier_offset(const struct batch *b, u64 place)
{
	const u64 *pins = pins_of(b->narrow, b->at, b->at->table), *pin;

	if (b->at->characters - place <= b->narrow->ring)
		return ring_of(b->at)[place & (b->narrow->ring - 1)];
	pin = bsearch(&place, pins, b->at->pins, sizeof(*pins), ascending);
	/* Only a start that the caller said could be wrong has no pin. */
	return pin ? pin[b->narrow->most_pins] : 0;
}

static __always_inline u64 offset_of(const struct batch *b, u64 place)
{
	if (unlikely(place < b->at->characters))
		return earlier_offset(b, place);
	place -= b->at->characters;
	return b->at->offset + (b->starts ? b->starts[place] : place);
}

static bool may_start(const struct trawl_referee *referee, u64 place)
{
	const struct progress *at = (const struct progress *)referee;

	return at->outer->may_start(at->outer, offset_of(at->in_hand, place));
}

static bool may_end(const struct trawl_referee *referee, u64 place)
{
	const struct progress *at = (const struct progress *)referee;

	return at->outer->may_end(at->outer, offset_of(at->in_hand, place));
}

void trawl_narrow_choose(const struct trawl_narrow *narrow, void *state,
			 const struct trawl_referee *referee)
{
	const struct trawl_machine *machine = narrow->inner.set->machine;
	struct progress *at = state;

	at->referee = (struct trawl_referee){ may_start, may_end };
	at->outer = referee;
	if (machine)
		machine->choose(machine, inner_state(narrow, at), &at->referee);
}

u64 trawl_narrow_first_pin(const struct trawl_narrow *narrow, void *state)
{
	struct progress *at = state;

	return at->pins ? pins_of(narrow, at, at->table)[narrow->most_pins] : U64_MAX;
}

static int on_match(const struct trawl_match *found, void *context)
{
	const struct batch *b = context;
	const u16 *edited_length = b->narrow->edited_length;
	u32 edited = edited_length ? edited_length[found->pattern] : 0;
	struct trawl_match match = { offset_of(b, found->start), offset_of(b, found->end),
				     b->narrow->inner.number[found->pattern], found->distance };
	u64 length = match.end - match.start;

	if (edited > found->end)
		length = match.end + edited - found->end;
	else if (edited)
		length = match.end - offset_of(b, found->end - edited);
	return trawl_queue_put(b->queue, &match, length);
}

static void move_pins(const struct batch *b)
{
	const struct trawl_narrow *narrow = b->narrow;
	u64 *pins = pins_of(narrow, b->at, !b->at->table);
	size_t count = trawl_inner_starts(narrow->inner.set, inner_state(narrow, b->at), pins);

	qsort(pins, count, sizeof(*pins), ascending);
	for (size_t i = 0; i < count; i++)
		pins[narrow->most_pins + i] = offset_of(b, pins[i]);
	b->at->pins = count;
	b->at->table = !b->at->table;
}

/* Keeps what later matches may need of a batch of @count characters in @len bytes. */
static void leave_batch(const struct batch *b, size_t count, size_t len)
{
	struct progress *at = b->at;
	size_t ring = b->narrow->ring;

	if (b->narrow->most_pins)
		move_pins(b);
	for (size_t i = count > ring ? count - ring : 0; i < count; i++)
		ring_of(at)[(at->characters + i) & (ring - 1)] = at->offset +
								 (b->starts ? b->starts[i] : i);
	at->characters += count;
	at->offset += len;
	if (len >= at->batch / 2)
		at->batch = min_t(size_t, 2 * at->batch, LARGEST_BATCH);
}

int trawl_narrow_scan(const struct trawl_narrow *narrow, void *state, const u8 *text, size_t len,
		      bool is_last, struct trawl_queue *queue)
{
	struct batch b = { narrow, state, queue };
	u16 starts[LARGEST_BATCH + 1] __uninitialized;
	u8 codes[LARGEST_BATCH] __uninitialized;

	for (;;) {
		size_t batch = b.at->batch;
		size_t taken = trawl_ascii_prefix(text, min_t(size_t, len, ASCII_BATCHES * batch));
		size_t count = taken;
		int verdict;

		b.starts = NULL;
		if (taken < min_t(size_t, len, SHORTEST_ASCII)) {
			taken = len > batch ?
					trawl_whole_characters(text, batch, narrow->mirrored) :
					len;
			count = trawl_narrow_text(narrow->codes, text, taken, narrow->mirrored,
						  codes, starts);
			b.starts = starts;
		}
		len -= taken;
		b.at->in_hand = &b;
		verdict = trawl_inner_scan(narrow->inner.set, inner_state(narrow, state),
					   b.starts ? codes : text, count, is_last && !len,
					   on_match, &b);
		b.at->in_hand = NULL;
		if (verdict || (is_last && !len))
			return verdict;
		leave_batch(&b, count, taken);
		if (!len)
			return 0;
		text += taken;
	}
}

u64 trawl_narrow_settled(const struct trawl_narrow *narrow, void *state)
{
	struct batch b = { narrow, state };
	u32 delay = trawl_inner_delay(narrow->inner.set);

	return b.at->characters > delay ? offset_of(&b, b.at->characters - delay) + 1 : 0;
}
