/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * An inspection is one rule's look at one packet. A reading is a place in a
 * stream of bytes, with what must be remembered there to go on: the last bytes
 * if the payload is searched, or a parser's state if names are.
 */
#ifndef TRAWL_INSPECT_H
#define TRAWL_INSPECT_H

#include "../search/seam.h"
#include "field.h"
#include "hold.h"

struct trawl_flow_table;

/* It holds only text, so it serves every set, and outlives a change of set. */
struct trawl_reading {
	u64 offset;
	u32 next; /* the sequence number that @offset has */
	u16 kept; /* of the history */
	bool in_message; /* the parser is partway through one */
	bool is_lost; /* it is not, and does not know where the next one starts */
	union {
		struct trawl_field_parser parser;
		u8 history[TRAWL_KERNEL_HISTORY]; /* the last bytes, at its end */
	};
};

/* For a caller that must ask before it uses vectors. Between the two, nothing but a search runs. */
struct trawl_vector_guard {
	const struct trawl_isa_ops *(*begin)(const struct trawl_set *set, size_t len);
	void (*end)(const struct trawl_isa_ops *isa);
};

/* What is looked for. */
struct trawl_rule {
	u32 fields; /* TRAWL_FIELD_BIT() of each */
	bool unlisted; /* a hit is a name that the set does not match */
	struct trawl_flow_table *flows; /* NULL to judge each packet alone */
};

struct trawl_inspection {
	/* The caller fills these in, and the caller's part of @search but its callback. */
	struct trawl_search search;
	struct trawl_rule rule;
	const struct trawl_vector_guard *guard; /* may be NULL */
	trawl_match_fn fn; /* may be NULL: then the first match ends the search */
	void *context;

	/* These too, for a rule with flows. */
	u64 now, timeout; /* in any one unit */
	u64 place; /* rules with the same fields share flows if this is the same too */
	u32 set_id; /* tells one set from another */
	u32 generation; /* rises when a set is replaced */

	/* The results. */
	bool matched;
	bool is_done; /* nothing later in this TCP connection needs a look; only with flows */
	int verdict; /* not 0 once no more matches are wanted */
	u32 events; /* a bit for each enum trawl_flow_event */
	struct trawl_match first;
	u32 first_seq; /* of the byte that completed it */
	u8 first_field;

	/* For the callback: what is being searched. @name is NULL if it is no name, or is gone. */
	u8 field;
	u8 name_len;
	const u8 *name;

	/* The work in hand. */
	struct trawl_packet *packet;
	const struct trawl_segment *segment;
	const struct trawl_hold *hold; /* other bytes of the same stream, or NULL */
	const struct trawl_reading *reading;
	bool reads_names; /* or else the payload */
	bool is_muted; /* these bytes were searched when they came */
	bool saw_hello, saw_request; /* the second: a message that others may follow */
	u32 name_seq;
	u64 starts_before; /* in the payload, later matches are not wanted */
};

/* Takes a match in inspection->field that the byte at @seq completed. */
void trawl_inspection_found(struct trawl_inspection *inspection, const struct trawl_match *match,
			    u32 seq);

/* Searches the name that @parser has read, which the byte at @seq completed. */
void trawl_inspect_name(struct trawl_inspection *inspection,
			const struct trawl_field_parser *parser, u32 seq);

static inline void trawl_reading_start(struct trawl_reading *reading, u32 seq)
{
	reading->offset = 0;
	reading->next = seq;
	reading->kept = 0;
	reading->in_message = false;
	reading->is_lost = false;
}

/* Searches bytes[from, to) as what follows @reading, and moves that past them. */
void trawl_read_on(struct trawl_inspection *inspection, struct trawl_reading *reading,
		   struct trawl_packet *bytes, u32 from, u32 to);

/* Searches inspection->segment with nothing before it. */
void trawl_inspect_alone(struct trawl_inspection *inspection);

/* The part of both that finds names, in names.c. It leaves reading->next as it was. */
void trawl_read_names(struct trawl_inspection *inspection, struct trawl_reading *reading,
		      struct trawl_packet *bytes, u32 from, u32 to);

#endif
