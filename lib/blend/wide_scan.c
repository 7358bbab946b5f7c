// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../approx/diagonals.h"
#include "../unicode/case.h"
#include "wide.h"

/* The characters that are decoded at a time, at least. */
#define BATCH 256

struct character {
	u64 end; /* the offset after it */
	u32 value, folded;
};

/* A comparison that waits for more text. */
struct errand {
	u64 end; /* in characters from the start of the input */
	u32 row;
};

struct progress {
	u64 dropped; /* the characters before text[1] */
	struct errand *errand; /* from malloc() */
	size_t errands, room;
	const struct trawl_referee *referee; /* may be NULL */
	u32 count;
	/* From 1 to @count. The first only says where the second starts. */
	struct character text[];
};

struct sides {
	const struct trawl_wide *wide;
	const u32 *last_position;
	const struct character *last_character;
};

u32 trawl_wide_fold(const struct trawl_wide *wide, u32 character)
{
	return wide->folds[character >> TRAWL_FOLD_SHIFT] ? trawl_least_case(character) : character;
}

static u32 text_room(const struct trawl_wide *wide)
{
	return 2 * wide->reach + BATCH;
}

size_t trawl_wide_state_bytes(const struct trawl_wide *wide)
{
	return sizeof(struct progress) + (1 + text_room(wide)) * sizeof(struct character);
}

void trawl_wide_reset(void *state)
{
	struct progress *at = state;

	*at = (struct progress){ .errand = at->errand, .room = at->room };
	at->text[0].end = 0;
}

void trawl_wide_choose(void *state, const struct trawl_referee *referee)
{
	((struct progress *)state)->referee = referee;
}

void trawl_wide_release(void *state)
{
	free(((struct progress *)state)->errand);
}

static __always_inline bool agree(const void *context, int position, int character)
{
	const struct sides *s = context;
	const struct trawl_charset *charset = &s->wide->charset[s->last_position[-position]];

	return trawl_ranges_have(s->wide->range + charset->first_range, charset->ranges,
				 s->last_character[-character].value);
}

static struct trawl_alignment align(const struct sides *sides, const struct trawl_wide_row *row,
				    u32 characters, const struct trawl_referee *referee)
{
	struct trawl_pair pair = { sides, row->len, min_t(u32, characters, row->len + row->errors),
				   row->metric == TRAWL_EDITS_AND_SWAPS };
	struct trawl_alignment whole = { characters < row->len ? row->errors + 1 : 0, row->len };
	bool allowed[2 * TRAWL_MAX_EDITS + 1] __uninitialized;

	for (int i = 0; row->metric && referee && i <= 2 * row->errors; i++) {
		int len = row->len - row->errors + i;

		allowed[i] = len <= pair.units &&
			     referee->may_start(referee, sides->last_character[-len].end);
		pair.allowed = allowed;
	}
	if (row->metric)
		return trawl_best_alignment(&pair, agree, row->errors);
	for (int at = 0; at < row->len && whole.distance <= row->errors; at++)
		whole.distance += !agree(sides, at, at);
	return whole;
}

static int put_off(struct progress *at, u32 row, u32 end)
{
	struct errand *errand = trawl_room_for_one(at->errand, &at->room, at->errands,
						   sizeof(*errand));

	if (!errand)
		return -ENOMEM;
	at->errand = errand;
	errand[at->errands++] = (struct errand){ at->dropped + end, row };
	return 0;
}

/* Compares a row with the text up to text[end]. */
static int compare(const struct trawl_wide *wide, struct progress *at, u32 number, u32 end,
		   struct trawl_queue *queue)
{
	const struct trawl_wide_row *row = &wide->row[number];
	struct trawl_alignment best;
	struct trawl_match match;

	if (end > at->count)
		return put_off(at, number, end);
	best = align(&(struct sides){ wide, wide->position + row->first + row->len - 1,
				      at->text + end },
		     row, end, at->referee);
	if (best.distance > row->errors)
		return 0;
	match = (struct trawl_match){ at->text[end - best.len].end, at->text[end].end, row->pattern,
				      best.distance };
	return trawl_queue_add(queue, &match,
			       row->len > end ? match.end + row->len - end :
						match.end - at->text[end - row->len].end);
}

/* Edits after a key can move the end of its row either way. */
static int follow_key(const struct trawl_wide *wide, struct progress *at,
		      const struct trawl_wide_key *key, u32 place, struct trawl_queue *queue)
{
	const struct trawl_wide_row *row = &wide->row[key->row];
	u32 slack = row->metric ? row->errors : 0;
	int err = 0;

	for (u32 end = place + key->rest - min_t(u32, key->rest, slack);
	     end <= place + key->rest + slack && !err; end++)
		err = compare(wide, at, key->row, end, queue);
	return err;
}

static int look_up(const struct trawl_wide *wide, struct progress *at, u32 place,
		   struct trawl_queue *queue)
{
	u64 hash = 0;
	int err = 0;

	for (u32 len = 1; wide->key_lengths >> len && len <= place; len++) {
		const u32 *bucket;

		hash = trawl_wide_hash(hash, at->text[place + 1 - len].folded);
		if (!(wide->key_lengths >> len & 1))
			continue;
		bucket = &wide->bucket[hash & wide->bucket_mask];
		for (u32 i = bucket[0]; i < bucket[1] && !err; i++)
			if (wide->key[i].check == hash >> 32)
				err = follow_key(wide, at, &wide->key[i], place, queue);
	}
	for (u32 i = 0; i < wide->keyless_rows && !err; i++)
		err = compare(wide, at, wide->keyless[i], place, queue);
	return err;
}

/* One that must still wait is listed again, in a slot that has been read by then. */
static int run_errands(const struct trawl_wide *wide, struct progress *at,
		       struct trawl_queue *queue)
{
	size_t count = at->errands;
	int err = 0;

	at->errands = 0;
	for (size_t i = 0; i < count && !err; i++)
		err = compare(wide, at, at->errand[i].row, at->errand[i].end - at->dropped, queue);
	return err;
}

/* Returns how many bytes it took. */
static size_t decode(const struct trawl_wide *wide, struct progress *at, const u8 *text, size_t len)
{
	u64 offset = at->text[at->count].end;
	u32 count = at->count, room = text_room(wide);
	size_t taken = 0;

	while (taken < len && count < room) {
		u32 value;

		taken += unlikely(wide->mirrored) ?
				 trawl_decode_mirrored(text + taken, len - taken, &value) :
				 trawl_decode(text + taken, len - taken, &value);
		at->text[++count] = (struct character){ offset + taken, value,
							trawl_wide_fold(wide, value) };
	}
	at->count = count;
	return taken;
}

int trawl_wide_scan(const struct trawl_wide *wide, void *state, const u8 *text, size_t len,
		    struct trawl_queue *queue)
{
	struct progress *at = state;
	int err = 0;

	for (size_t done = 0; done < len && !err;) {
		u32 place;

		if (at->count == text_room(wide)) {
			memmove(at->text, at->text + at->count - wide->reach,
				(wide->reach + 1) * sizeof(*at->text));
			at->dropped += at->count - wide->reach;
			at->count = wide->reach;
		}
		place = at->count;
		done += decode(wide, at, text + done, len - done);
		err = run_errands(wide, at, queue);
		while (!err && place < at->count)
			err = look_up(wide, at, ++place, queue);
	}
	return err;
}
