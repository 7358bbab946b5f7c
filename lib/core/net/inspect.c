// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "inspect.h"

void trawl_inspection_found(struct trawl_inspection *inspection, const struct trawl_match *match,
			    u32 seq)
{
	if (!inspection->matched) {
		inspection->matched = true;
		inspection->first = *match;
		inspection->first_seq = seq;
		inspection->first_field = inspection->field;
	}
	inspection->verdict = inspection->fn ? inspection->fn(match, inspection->context) : 1;
}

static int on_payload_match(const struct trawl_match *match, void *context)
{
	struct trawl_inspection *inspection = context;
	const struct trawl_reading *reading = inspection->reading;

	/* A domain at the very end of the segment before was judged with that segment. */
	if ((match->end > reading->offset || !reading->offset) &&
	    match->start < inspection->starts_before)
		trawl_inspection_found(inspection, match,
				       reading->next + (match->end - 1 - reading->offset));
	return inspection->verdict;
}

static void begin_vectors(struct trawl_inspection *inspection, u32 len)
{
	if (inspection->guard)
		inspection->search.isa = inspection->guard->begin(inspection->search.set, len);
}

static void end_vectors(struct trawl_inspection *inspection)
{
	if (inspection->guard) {
		inspection->guard->end(inspection->search.isa);
		inspection->search.isa = &trawl_isa_scalar;
	}
}

static noinline void search_payload(struct trawl_inspection *inspection,
				    const struct trawl_reading *reading,
				    struct trawl_packet *packet, u32 from, u32 to)
{
	struct trawl_search *search = &inspection->search;
	u8 bytes[2 * TRAWL_KERNEL_HISTORY] __uninitialized;
	struct trawl_seam seam = {
		.offset = reading->offset,
		.bytes = bytes,
		.kept = min_t(u32, reading->kept, trawl_history(search->set)),
	};
	const u8 *piece;
	u32 len;

	inspection->reading = reading;
	inspection->field = TRAWL_FIELD_PAYLOAD;
	search->fn = on_payload_match;
	if (!seam.kept && to <= packet->head_len) {
		begin_vectors(inspection, to - from);
		trawl_search_block(search, packet->head + from, to - from, 0, to - from,
				   seam.offset);
		end_vectors(inspection);
		return;
	}
	memcpy(bytes, reading->history + TRAWL_KERNEL_HISTORY - seam.kept, seam.kept);
	for (; (len = trawl_packet_piece(packet, from, to, &piece)); from += len) {
		begin_vectors(inspection, len);
		trawl_search_next(search, &seam, piece, len);
		end_vectors(inspection);
		if (inspection->verdict)
			return;
	}
	trawl_search_end(search, &seam);
}

static void keep_history(struct trawl_reading *reading, struct trawl_packet *packet, u32 from,
			 u32 to)
{
	u32 fresh = min_t(u32, to - from, TRAWL_KERNEL_HISTORY), old = TRAWL_KERNEL_HISTORY - fresh;

	memmove(reading->history, reading->history + fresh, old);
	if (trawl_packet_copy(packet, to - fresh, reading->history + old, fresh))
		reading->kept = min_t(u32, reading->kept, old) + fresh;
	else
		reading->kept = 0;
}

void trawl_read_on(struct trawl_inspection *inspection, struct trawl_reading *reading,
		   struct trawl_packet *bytes, u32 from, u32 to)
{
	if (inspection->reads_names) {
		trawl_read_names(inspection, reading, bytes, from, to);
	} else {
		if (!inspection->verdict && !inspection->is_muted)
			search_payload(inspection, reading, bytes, from, to);
		keep_history(reading, bytes, from, to);
	}
	reading->offset += to - from;
	reading->next += to - from;
}

void trawl_inspect_alone(struct trawl_inspection *inspection)
{
	const struct trawl_segment *segment = inspection->segment;
	struct trawl_reading reading __uninitialized;

	trawl_reading_start(&reading, segment->seq);
	if (inspection->reads_names)
		trawl_read_names(inspection, &reading, inspection->packet, segment->start,
				 segment->end);
	else if (!inspection->verdict)
		search_payload(inspection, &reading, inspection->packet, segment->start,
			       segment->end);
	inspection->reading = NULL;
}
