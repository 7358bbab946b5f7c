// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Reads the messages in a stream or a datagram, and searches their names. Every
 * protocol is read whichever fields the rule has, so that a hello is found
 * behind a proxy's header, and none inside a request's body.
 */
#include "../search/name.h"
#include "inspect.h"

#define DNS_PORT 53
#define NOT_HERE U32_MAX

static int on_listed_name(const struct trawl_match *match, void *context)
{
	struct trawl_inspection *inspection = context;

	if (inspection->rule.unlisted)
		return 1;
	trawl_inspection_found(inspection, match, inspection->name_seq);
	return inspection->verdict;
}

void trawl_inspect_name(struct trawl_inspection *inspection,
			const struct trawl_field_parser *parser, u32 seq)
{
	u32 len = parser->name_len;

	if (inspection->verdict || inspection->is_muted ||
	    !(inspection->rule.fields & TRAWL_FIELD_BIT(parser->field)))
		return;
	if (len > 1 && parser->name[len - 1] == '.')
		len--;
	inspection->field = parser->field;
	inspection->name = parser->name;
	inspection->name_len = len;
	inspection->name_seq = seq;
	inspection->search.fn = on_listed_name;
	if (!trawl_search_name(&inspection->search, parser->name, len) && inspection->rule.unlisted)
		trawl_inspection_found(inspection,
				       &(struct trawl_match){ 0, len, TRAWL_NO_PATTERN }, seq);
	inspection->name = NULL;
}

/* A trawl_recall_fn. The parser stands after the byte at inspection->name_seq. */
static bool recall(void *context, u32 distance, u8 *bytes, u32 len)
{
	const struct trawl_inspection *inspection = context;
	const struct trawl_segment *segment = inspection->segment;
	u32 seq = inspection->name_seq + 1 - distance;

	for (u32 got; len; len -= got, seq += got, bytes += got) {
		struct trawl_packet held, *source = inspection->packet;
		u32 from = segment->start + (seq - segment->seq), to = segment->end;

		if (!trawl_segment_covers(segment, seq)) {
			held = trawl_held_bytes(inspection->hold, seq);
			source = &held;
			from = 0;
			to = held.len;
		}
		got = min_t(u32, len, to - from);
		if (!got || !trawl_packet_copy(source, from, bytes, got))
			return false;
	}
	return true;
}

static bool is_to_dns_port(const struct trawl_segment *segment)
{
	const u8 *ports = segment->tuple.ports;

	return !ports[2] && ports[3] == DNS_PORT;
}

/* Returns false if every protocol that could start with @byte has been @tried. */
static bool start_message(struct trawl_inspection *inspection, struct trawl_reading *reading,
			  u8 byte, u32 *tried)
{
	enum trawl_protocol protocol = *tried ? TRAWL_NO_PROTOCOL : TRAWL_DNS_DATAGRAM;

	if (inspection->segment->protocol == TRAWL_TCP) {
		bool to_dns_port = is_to_dns_port(inspection->segment);

		/* The rest of a hello can pass for DNS, and would then hide the next hello. */
		if (inspection->saw_hello && !to_dns_port)
			*tried |= BIT(TRAWL_DNS_STREAM);
		protocol = trawl_guess_protocol(byte, to_dns_port, *tried);
	}
	if (!protocol)
		return false;
	*tried |= BIT(protocol);
	trawl_parser_start(&reading->parser, protocol);
	reading->parser.skips_answers = !(inspection->rule.fields &
					  TRAWL_FIELD_BIT(TRAWL_FIELD_ANSWER));
	reading->in_message = true;
	reading->is_lost = false;
	return true;
}

static void take_name(struct trawl_inspection *inspection, struct trawl_field_parser *parser,
		      enum trawl_parsed parsed, u32 seq)
{
	inspection->saw_request |= parser->protocol != TRAWL_TLS;
	inspection->name_seq = seq;
	if (parsed == TRAWL_PARSED_NAME || trawl_dns_follow(parser, recall, inspection))
		trawl_inspect_name(inspection, parser, seq);
}

void trawl_read_names(struct trawl_inspection *inspection, struct trawl_reading *reading,
		      struct trawl_packet *bytes, u32 from, u32 to)
{
	struct trawl_field_parser *parser = &reading->parser;
	enum trawl_parsed parsed = TRAWL_PARSED_ALL;
	/* Where the message began, for as long as it could turn out to be of another protocol. */
	u32 doubted = NOT_HERE, tried = 0, seq_of_0 = reading->next - from;

	while (from < to || (reading->in_message && parsed != TRAWL_PARSED_ALL)) {
		const u8 *piece = parser->name;
		u32 len = trawl_packet_piece(bytes, from, to, &piece);
		struct trawl_unread in = { piece, piece + len };

		if (!len && from < to)
			return;
		if (!reading->in_message) {
			if (!start_message(inspection, reading, *piece, &tried))
				return;
			doubted = from;
		}
		parsed = trawl_parse_message(parser, &in);
		from += in.at - piece;
		if (parsed == TRAWL_PARSED_NAME || parsed == TRAWL_PARSED_POINTER) {
			doubted = NOT_HERE;
			take_name(inspection, parser, parsed, seq_of_0 + from - 1);
		} else if (parsed == TRAWL_PARSED_END) {
			reading->in_message = false;
			if (parser->protocol == TRAWL_DNS_DATAGRAM)
				return;
			inspection->saw_request |= parser->field != TRAWL_FIELD_PAYLOAD;
			tried = 0;
		} else if (parsed == TRAWL_PARSED_LOST) {
			reading->in_message = false;
			reading->is_lost = true;
			inspection->saw_hello |= parser->protocol == TRAWL_TLS &&
						 trawl_is_in_hello(parser);
			if (doubted == NOT_HERE)
				return;
			from = doubted;
		}
	}
}
