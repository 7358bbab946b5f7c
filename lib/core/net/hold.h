/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A hold has bytes of a stream that cannot be read yet, because some before them
 * are missing. They are known by sequence number, or in QUIC by offset. Where two
 * packets disagree about a byte, the first is kept.
 */
#ifndef TRAWL_HOLD_H
#define TRAWL_HOLD_H

#include "packet.h"

/* As many as bring the whole to 4 KiB. */
#define TRAWL_HOLD_PIECES 48
#define TRAWL_HOLD_BYTES 3700

struct trawl_held_piece {
	u32 seq;
	u16 at, len; /* in bytes[], which has the pieces in the order that they came */
};

struct trawl_hold {
	u16 count, used;
	struct trawl_held_piece piece[TRAWL_HOLD_PIECES];
	u8 bytes[TRAWL_HOLD_BYTES];
};

static inline void trawl_hold_clear(struct trawl_hold *hold)
{
	hold->count = 0;
	hold->used = 0;
}

/* Returns an empty one, or NULL. It does not sleep, and trawl_env_free() frees it. */
struct trawl_hold *trawl_hold_new(void);

/* Keeps as much of packet[from, to), which starts at @seq, as there is room for. */
void trawl_hold_add(struct trawl_hold *hold, struct trawl_packet *packet, u32 from, u32 to,
		    u32 seq);

/* Returns the piece that holds @seq, or NULL. @hold may be NULL. */
const struct trawl_held_piece *trawl_hold_find(const struct trawl_hold *hold, u32 seq);

/* The held bytes from @seq to the end of their piece; they have a length of 0 if there are none. */
struct trawl_packet trawl_held_bytes(const struct trawl_hold *hold, u32 seq);

void trawl_hold_drop_before(struct trawl_hold *hold, u32 seq);

#endif
