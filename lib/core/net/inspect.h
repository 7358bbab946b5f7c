/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Searches one field of a packet's payload, carrying on from the bytes before it if they are known. */
#ifndef TRAWL_INSPECT_H
#define TRAWL_INSPECT_H

#include "../search/seam.h"
#include "field.h"
#include "packet.h"

/* Where a search stands in a stream. It holds only text, so it outlives a change of set. */
struct trawl_reading {
	u64 offset;
	u32 next; /* the sequence number that @offset has */
	u16 kept; /* of the history */
	bool in_message; /* the parser is partway through one */
	union {
		struct trawl_field_parser parser;
		u8 history[TRAWL_KERNEL_HISTORY]; /* the last bytes, at its end */
	};
};

struct trawl_inspection {
	/* The caller fills these in, and the caller's part of @search but its callback. */
	struct trawl_search search;
	enum trawl_field field;
	/* May be NULL: then the first match ends the search. */
	trawl_match_fn fn;
	void *context;

	/* trawl_inspection_start() clears these. */
	bool matched;
	int verdict; /* not 0 once no more matches are wanted */
	u32 events; /* a bit for each enum trawl_flow_event */
	struct trawl_match first;
	u32 first_seq; /* of the byte that completed it */
	u64 starts_before; /* in the payload, later matches are not wanted */

	/* Of the bytes in hand. */
	const struct trawl_reading *reading;
	const u8 *name;
};

void trawl_inspection_start(struct trawl_inspection *inspection);
/* Takes a match that the byte at @seq completed. */
void trawl_inspection_found(struct trawl_inspection *inspection, const struct trawl_match *match,
			    u32 seq);

static inline void trawl_reading_start(struct trawl_reading *reading, u32 seq)
{
	reading->offset = 0;
	reading->next = seq;
	reading->kept = 0;
	reading->in_message = false;
}

/* Searches packet[from, to) as what follows @reading, and moves that past them. */
void trawl_read_on(struct trawl_inspection *inspection, struct trawl_reading *reading,
		   struct trawl_packet *packet, u32 from, u32 to);

/* Searches a payload with nothing before it. */
void trawl_inspect_alone(struct trawl_inspection *inspection, struct trawl_packet *packet,
			 const struct trawl_segment *segment);

#endif
