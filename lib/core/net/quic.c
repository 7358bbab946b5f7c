// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a datagram's Initial packets to their frames (RFC 9000, section 19), and the hello in those. */
#include "flow.h"

/* Each costs the derivation of keys, and no client sends more than two. */
#define MOST_INITIALS 4
/* A hello has a length of 24 bits. */
#define MAX_OFFSET BIT(24)

enum {
	PADDING = 0,
	PING = 1,
	ACK = 2,
	ACK_WITH_ECN = 3,
	CRYPTO = 6
};

struct connection {
	struct trawl_inspection *inspection;
	struct trawl_flow_key key;
	struct trawl_flow_bucket *bucket; /* NULL without flows */
	struct trawl_flow *flow; /* NULL until a packet has proved to be a client's Initial */
	struct trawl_quic *quic; /* the flow's, or @own */
	struct trawl_hold *own_hold;
	struct trawl_quic own;
};

static struct trawl_hold *hold_of(const struct connection *c)
{
	return c->flow ? c->flow->hold : c->own_hold;
}

static void parse(struct trawl_quic *quic, const u8 *bytes, u32 len)
{
	struct trawl_unread in = { bytes, bytes + len };
	enum trawl_parsed parsed = trawl_parse_hello(&quic->parser, &in);

	quic->is_read = parsed != TRAWL_PARSED_ALL;
	quic->has_name = parsed == TRAWL_PARSED_NAME;
	/* What the parser would pass over need not be waited for. */
	quic->next += len + quic->parser.skip;
	quic->parser.skip = 0;
}

static void take_piece(struct connection *c, u32 offset, const u8 *bytes, u32 len)
{
	struct trawl_packet piece = { .head = bytes, .head_len = len, .len = len };
	struct trawl_quic *quic = c->quic;

	if (offset > quic->next) {
		if (c->flow)
			trawl_flow_hold(c->inspection, c->flow, true);
		else if (!c->own_hold)
			c->own_hold = trawl_hold_new();
		if (hold_of(c))
			trawl_hold_add(hold_of(c), &piece, 0, len, offset);
		return;
	}
	if (quic->next - offset >= len)
		return;
	parse(quic, bytes + (quic->next - offset), len - (quic->next - offset));
	while (!quic->is_read && (piece = trawl_held_bytes(hold_of(c), quic->next)).len)
		parse(quic, piece.head, piece.len);
}

static bool read_crypto(struct connection *c, struct trawl_unread *in)
{
	u64 offset, len;

	if (!trawl_quic_number(in, &offset) || !trawl_quic_number(in, &len) ||
	    len > (size_t)(in->end - in->at))
		return false;
	if (offset < MAX_OFFSET)
		take_piece(c, offset, in->at, len);
	in->at += len;
	return true;
}

static bool skip_numbers(struct trawl_unread *in, u64 count)
{
	u64 unused;

	for (; count; count--)
		if (!trawl_quic_number(in, &unused))
			return false;
	return true;
}

static bool skip_ack(struct trawl_unread *in, bool has_ecn)
{
	u64 ranges;

	return skip_numbers(in, 2) && trawl_quic_number(in, &ranges) &&
	       skip_numbers(in, 1 + 2 * ranges + (has_ecn ? 3 : 0));
}

static void read_frames(struct connection *c, struct trawl_unread in)
{
	bool goes_on = true;
	u64 type;

	while (goes_on && !c->quic->is_read && trawl_quic_number(&in, &type)) {
		if (type == CRYPTO)
			goes_on = read_crypto(c, &in);
		else if (type == ACK || type == ACK_WITH_ECN)
			goes_on = skip_ack(&in, type == ACK_WITH_ECN);
		else
			goes_on = type == PADDING || type == PING;
		while (in.end - in.at >= 8 && !trawl_load64(in.at))
			in.at += 8;
	}
	if (c->flow && c->quic->is_read)
		trawl_flow_release_hold(c->flow);
	else if (hold_of(c))
		trawl_hold_drop_before(hold_of(c), c->quic->next);
}

/* A packet has opened with keys of its own: it starts a connection, or answers a Retry. */
static void start(struct connection *c, const struct trawl_quic_id *id, u64 next_number)
{
	if (c->bucket && !c->flow)
		c->flow = trawl_flow_add(c->inspection, c->bucket, &c->key);
	if (c->flow) {
		c->inspection->events |= BIT(TRAWL_FLOW_STARTED);
		c->flow->has_hit = false;
		c->quic = &c->flow->quic;
	}
	if (hold_of(c))
		trawl_hold_clear(hold_of(c));
	c->quic->next_number = next_number;
	c->quic->next = 0;
	c->quic->id = *id;
	c->quic->has_id = true;
	c->quic->is_read = false;
	c->quic->has_name = false;
	trawl_parser_start(&c->quic->parser, TRAWL_TLS);
}

/*
 * Later Initials may be addressed to the ID that the server chose, and still have
 * the first keys. One that no keys open is noise, and changes nothing.
 */
static void read_initial(struct connection *c, const struct trawl_quic_header *header)
{
	const struct trawl_quic_id *id = &header->destination;
	struct trawl_packet *packet = c->inspection->packet;
	struct trawl_quic *quic = c->quic;
	bool is_same = quic->has_id && quic->id.len == id->len &&
		       !memcmp(quic->id.bytes, id->bytes, id->len);
	u32 len = header->end - header->start;
	struct trawl_unread frames;
	u64 next_number = 0;
	u8 *text;

	if (is_same && quic->is_read)
		return;
	text = trawl_env_alloc_atomic(len);
	if (!text) {
		c->inspection->events |= BIT(TRAWL_FLOW_UNTRACKED);
		return;
	}
	if (quic->has_id && trawl_packet_copy(packet, header->start, text, len) &&
	    trawl_quic_open(header, &quic->id, text, &quic->next_number, &frames)) {
		read_frames(c, frames);
	} else if (!is_same && trawl_packet_copy(packet, header->start, text, len) &&
		   trawl_quic_open(header, id, text, &next_number, &frames)) {
		start(c, id, next_number);
		read_frames(c, frames);
	}
	trawl_env_free(text);
}

/* Moves @header on to an Initial, which may be itself. Returns false if there is none. */
static bool find_initial(const struct trawl_inspection *inspection,
			 struct trawl_quic_header *header)
{
	while (!header->is_initial)
		if (!trawl_quic_read_header(inspection->packet, header->end,
					    inspection->segment->end, header))
			return false;
	return true;
}

static void find_flow(struct connection *c, const struct trawl_quic_id *source)
{
	struct trawl_flow_table *table = c->inspection->rule.flows;

	c->key = (struct trawl_flow_key){ c->inspection->segment->tuple, c->inspection->place };
	for (u32 i = 0; i < source->len; i++)
		c->key.connection = c->key.connection * 0x01000193 + source->bytes[i] + 1;
	c->bucket = table->lock(table, &c->key);
	c->flow = trawl_flow_find(c->inspection, c->bucket, &c->key);
	if (c->flow)
		c->quic = &c->flow->quic;
}

static noinline void read_initials(struct trawl_inspection *inspection,
				   struct trawl_quic_header *header)
{
	struct connection c = { .inspection = inspection, .quic = &c.own };
	u32 count = 0;

	if (inspection->rule.flows)
		find_flow(&c, &header->source);
	do {
		read_initial(&c, header);
		header->is_initial = false;
	} while (++count < MOST_INITIALS && find_initial(inspection, header));

	if (c.quic->has_name)
		trawl_inspect_name(inspection, &c.quic->parser, 0);
	if (c.flow) {
		if (c.flow->has_hit && inspection->matched)
			inspection->events |= BIT(TRAWL_FLOW_REMATCHED);
		c.flow->has_hit |= inspection->matched;
		c.flow->worth = c.flow->has_hit || !c.quic->is_read ? TRAWL_FLOW_NEEDED :
								      TRAWL_FLOW_RESTING;
	}
	if (c.bucket)
		inspection->rule.flows->unlock(c.bucket);
	trawl_env_free(c.own_hold);
}

bool trawl_inspect_quic(struct trawl_inspection *inspection)
{
	const struct trawl_segment *segment = inspection->segment;
	struct trawl_quic_header header __uninitialized;

	if (!trawl_quic_read_header(inspection->packet, segment->start, segment->end, &header))
		return false;
	if (find_initial(inspection, &header))
		read_initials(inspection, &header);
	return true;
}
