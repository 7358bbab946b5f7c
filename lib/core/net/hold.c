// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "hold.h"

struct trawl_hold *trawl_hold_new(void)
{
	struct trawl_hold *hold = trawl_env_alloc_atomic(sizeof(*hold));

	if (hold)
		trawl_hold_clear(hold);
	return hold;
}

const struct trawl_held_piece *trawl_hold_find(const struct trawl_hold *hold, u32 seq)
{
	for (u32 i = 0; hold && i < hold->count; i++)
		if (seq - hold->piece[i].seq < hold->piece[i].len)
			return &hold->piece[i];
	return NULL;
}

struct trawl_packet trawl_held_bytes(const struct trawl_hold *hold, u32 seq)
{
	const struct trawl_held_piece *piece = trawl_hold_find(hold, seq);
	struct trawl_packet bytes = {};

	if (piece) {
		bytes.head = hold->bytes + piece->at + (seq - piece->seq);
		bytes.len = piece->len - (seq - piece->seq);
		bytes.head_len = bytes.len;
	}
	return bytes;
}

/* Adds bytes from @seq, which is not held, up to the next that is. Returns how many. */
static u32 append(struct trawl_hold *hold, struct trawl_packet *packet, u32 from, u32 len, u32 seq)
{
	struct trawl_held_piece *next = hold->piece + hold->count;
	bool extends = hold->count && next[-1].seq + next[-1].len == seq;

	len = min_t(u32, len, TRAWL_HOLD_BYTES - hold->used);
	for (u32 i = 0; i < hold->count; i++)
		len = min_t(u32, len, hold->piece[i].seq - seq);
	if (!len || (!extends && hold->count == TRAWL_HOLD_PIECES) ||
	    !trawl_packet_copy(packet, from, hold->bytes + hold->used, len))
		return 0;
	if (extends)
		next[-1].len += len;
	else
		hold->piece[hold->count++] = (struct trawl_held_piece){ seq, hold->used, len };
	hold->used += len;
	return len;
}

void trawl_hold_add(struct trawl_hold *hold, struct trawl_packet *packet, u32 from, u32 to, u32 seq)
{
	for (u32 len = 1; len && from < to; from += len, seq += len) {
		len = trawl_held_bytes(hold, seq).len;
		if (!len)
			len = append(hold, packet, from, to - from, seq);
	}
}

void trawl_hold_drop_before(struct trawl_hold *hold, u32 seq)
{
	u32 count = hold->count;

	trawl_hold_clear(hold);
	for (u32 i = 0; i < count; i++) {
		struct trawl_held_piece piece = hold->piece[i];
		u32 old = seq - piece.seq <= U32_MAX / 2 ? seq - piece.seq : 0;

		if (old >= piece.len)
			continue;
		if (piece.at + old != hold->used)
			memmove(hold->bytes + hold->used, hold->bytes + piece.at + old,
				piece.len - old);
		hold->piece[hold->count++] = (struct trawl_held_piece){ piece.seq + old, hold->used,
									piece.len - old };
		hold->used += piece.len - old;
	}
}
