// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../search/name.h"
#include "inspect.h"

void trawl_inspection_start(struct trawl_inspection *inspection)
{
	inspection->search.context = inspection;
	inspection->matched = false;
	inspection->verdict = 0;
	inspection->events = 0;
	inspection->starts_before = U64_MAX;
}

void trawl_inspection_found(struct trawl_inspection *inspection, const struct trawl_match *match,
			    u32 seq)
{
	if (!inspection->matched) {
		inspection->matched = true;
		inspection->first = *match;
		inspection->first_seq = seq;
	}
	inspection->verdict = inspection->fn ? inspection->fn(match, inspection->context) : 1;
}

static int on_payload_match(const struct trawl_match *match, void *context)
{
	struct trawl_inspection *inspection = context;
	const struct trawl_reading *reading = inspection->reading;

	/* A domain at the very end of the segment before was judged with that segment. */
	if (match->end > reading->offset && match->start < inspection->starts_before)
		trawl_inspection_found(inspection, match,
				       reading->next + (match->end - 1 - reading->offset));
	return inspection->verdict;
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

	search->fn = on_payload_match;
	if (!seam.kept && to <= packet->head_len) {
		trawl_search_block(search, packet->head + from, to - from, 0, to - from,
				   seam.offset);
		return;
	}
	memcpy(bytes, reading->history + TRAWL_KERNEL_HISTORY - seam.kept, seam.kept);
	for (; (len = trawl_packet_piece(packet, from, to, &piece)); from += len)
		if (trawl_search_next(search, &seam, piece, len))
			return;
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

static int on_name_match(const struct trawl_match *match, void *context)
{
	struct trawl_inspection *inspection = context;

	trawl_inspection_found(inspection, match, inspection->reading->next - 1);
	return inspection->verdict;
}

static void search_name(struct trawl_inspection *inspection, const u8 *name, u32 len)
{
	struct trawl_search *search = &inspection->search;

	if (len > 1 && name[len - 1] == '.')
		len--;
	inspection->name = name;
	search->fn = on_name_match;
	trawl_search_name(search, name, len);
}

static enum trawl_parsed parse(enum trawl_field field, struct trawl_field_parser *parser,
			       struct trawl_cursor *cursor)
{
	if (field == TRAWL_FIELD_DNS)
		return trawl_parse_dns(parser, cursor);
	if (field == TRAWL_FIELD_SNI)
		return trawl_parse_sni(parser, cursor);
	return trawl_parse_host(parser, cursor);
}

/* Leaves reading->next wherever the parser stopped. */
static void search_names(struct trawl_inspection *inspection, struct trawl_reading *reading,
			 struct trawl_packet *packet, u32 from, u32 to)
{
	struct trawl_field_parser *parser = &reading->parser;
	enum trawl_parsed parsed = TRAWL_PARSED_ALL;
	const u8 *piece;

	while (parsed != TRAWL_PARSED_LOST) {
		u32 len = trawl_packet_piece(packet, from, to, &piece);
		struct trawl_cursor cursor;

		/* After a name, the parser may have more to say without another byte. */
		if (!len && parsed != TRAWL_PARSED_NAME)
			break;
		if (!len)
			piece = parser->name;
		cursor = (struct trawl_cursor){ piece, piece + len };
		parsed = parse(inspection->field, parser, &cursor);
		from += cursor.at - piece;
		reading->next += cursor.at - piece;
		if (parsed == TRAWL_PARSED_NAME && !inspection->verdict)
			search_name(inspection, parser->name, parser->name_len);
	}
	reading->in_message = parsed != TRAWL_PARSED_LOST && (parser->step || parser->skip);
}

void trawl_read_on(struct trawl_inspection *inspection, struct trawl_reading *reading,
		   struct trawl_packet *packet, u32 from, u32 to)
{
	u32 next = reading->next + (to - from);

	inspection->reading = reading;
	if (inspection->field == TRAWL_FIELD_PAYLOAD) {
		if (!inspection->verdict)
			search_payload(inspection, reading, packet, from, to);
		keep_history(reading, packet, from, to);
	} else {
		if (!reading->in_message)
			trawl_parser_reset(&reading->parser);
		search_names(inspection, reading, packet, from, to);
	}
	reading->offset += to - from;
	reading->next = next;
}

void trawl_inspect_alone(struct trawl_inspection *inspection, struct trawl_packet *packet,
			 const struct trawl_segment *segment)
{
	bool is_udp = segment->protocol == TRAWL_UDP;
	struct trawl_reading reading __uninitialized;

	trawl_reading_start(&reading, segment->seq);
	inspection->reading = &reading;
	if (inspection->field == TRAWL_FIELD_PAYLOAD) {
		search_payload(inspection, &reading, packet, segment->start, segment->end);
	} else if (segment->protocol == TRAWL_TCP ||
		   (is_udp && inspection->field == TRAWL_FIELD_DNS)) {
		trawl_parser_reset(&reading.parser);
		reading.parser.is_datagram = is_udp;
		search_names(inspection, &reading, packet, segment->start, segment->end);
	}
	inspection->reading = NULL;
}
