// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "judge.h"

#define PAYLOAD TRAWL_FIELD_BIT(TRAWL_FIELD_PAYLOAD)
#define DNS_FIELDS (TRAWL_FIELD_BIT(TRAWL_FIELD_DNS) | TRAWL_FIELD_BIT(TRAWL_FIELD_ANSWER))
#define ALL_FIELDS (2 * TRAWL_FIELD_BIT(TRAWL_FIELD_ANSWER) - 1)
#define DNS_HEADER 12

const char *trawl_rule_fault(const struct trawl_rule *rule)
{
	if (!rule->fields || rule->fields & ~ALL_FIELDS)
		return "the fields are payload, dns, sni, host and answer";
	if (rule->unlisted && rule->fields & PAYLOAD)
		return "only a name can be unlisted, so the payload cannot be among the fields";
	return NULL;
}

static void swap_halves(u8 *bytes, u32 half)
{
	for (u32 i = 0; i < half; i++) {
		u8 first = bytes[i];

		bytes[i] = bytes[half + i];
		bytes[half + i] = first;
	}
}

/* A reset ends the other direction too. */
static noinline void close_reverse(struct trawl_inspection *inspection, struct trawl_flow_key *key)
{
	struct trawl_flow_table *table = inspection->rule.flows;
	struct trawl_flow_bucket *bucket;
	struct trawl_flow *flow;

	swap_halves(key->tuple.addresses, key->tuple.version == 4 ? 4 : 16);
	swap_halves(key->tuple.ports, 2);
	bucket = table->lock(table, key);
	flow = trawl_flow_find(inspection, bucket, key);
	if (flow)
		flow->is_closed = true;
	table->unlock(bucket);
}

static noinline void judge_in_flow(struct trawl_inspection *inspection)
{
	const struct trawl_segment *segment = inspection->segment;
	struct trawl_flow_table *table = inspection->rule.flows;
	struct trawl_flow_key key = {
		.tuple = segment->tuple,
		.place = inspection->place,
		.fields = inspection->reads_names ? inspection->rule.fields & ~PAYLOAD : PAYLOAD,
	};
	bool has_news = segment->syn || trawl_segment_length(segment);
	struct trawl_flow_bucket *bucket;
	struct trawl_flow *flow;

	if (!has_news && !segment->fin && !segment->rst)
		return;
	bucket = table->lock(table, &key);
	flow = trawl_flow_find(inspection, bucket, &key);
	if (!flow && has_news)
		flow = trawl_flow_add(inspection, bucket, &key);
	if (flow && has_news)
		trawl_inspect_stream(inspection, flow);
	else if (has_news)
		trawl_inspect_alone(inspection);
	if (flow)
		flow->is_closed = segment->fin || segment->rst;
	table->unlock(bucket);
	if (segment->rst)
		close_reverse(inspection, &key);
}

/* One TCP segment or one datagram, for its payload or for its names. */
static __always_inline void judge_part(struct trawl_inspection *inspection)
{
	u32 protocol = inspection->segment->protocol, fields = inspection->rule.fields;

	if (protocol == TRAWL_TCP && inspection->rule.flows) {
		judge_in_flow(inspection);
	} else if (protocol == TRAWL_TCP || !inspection->reads_names) {
		trawl_inspect_alone(inspection);
	} else if (protocol == TRAWL_UDP) {
		if (fields & TRAWL_FIELD_BIT(TRAWL_FIELD_SNI) && trawl_inspect_quic(inspection))
			return;
		if (fields & DNS_FIELDS)
			trawl_inspect_alone(inspection);
	}
}

/* Whether a standard DNS query or response with one question seems to start here. */
static bool looks_like_dns(const u8 *head)
{
	return !(head[2] & 0x78) && !head[4] && head[5] == 1 && !head[6] && !head[8] && !head[10] &&
	       (head[2] & 0x80 ? head[12] : !head[7] && !head[9] && head[12]) &&
	       head[12] <= TRAWL_MAX_LABEL;
}

/* Where nobody says how long the datagrams are, each ends at the next thing that looks like one. */
static u32 guess_size(struct trawl_packet *packet, u32 from, u32 to)
{
	bool is_quic = from + DNS_HEADER < packet->head_len &&
		       trawl_looks_like_quic(packet->head + from);

	for (u32 at = from + DNS_HEADER; at + DNS_HEADER < min_t(u32, to, packet->head_len); at++) {
		struct trawl_quic_header header;

		if (is_quic ? trawl_looks_like_quic(packet->head + at) &&
				      trawl_quic_read_header(packet, at, to, &header) :
			      looks_like_dns(packet->head + at))
			return at - from;
	}
	return to - from;
}

static noinline void judge_datagrams(struct trawl_inspection *inspection)
{
	const struct trawl_segment *whole = inspection->segment;
	struct trawl_segment one = *whole;

	inspection->segment = &one;
	for (; one.start < whole->end && !inspection->verdict; one.start = one.end) {
		u32 size = inspection->packet->datagram_size;

		if (size == TRAWL_UNKNOWN_SIZE && inspection->reads_names)
			size = guess_size(inspection->packet, one.start, whole->end);
		one.end = one.start + min_t(u32, size, whole->end - one.start);
		judge_part(inspection);
	}
	inspection->segment = whole;
}

static __always_inline void judge_pass(struct trawl_inspection *inspection, bool reads_names)
{
	inspection->reads_names = reads_names;
	if (inspection->packet->datagram_size && inspection->segment->protocol == TRAWL_UDP)
		judge_datagrams(inspection);
	else
		judge_part(inspection);
}

/* The payload's flow must follow the segment whatever the names gave, and remember only its own hits. */
static void judge_payload(struct trawl_inspection *inspection)
{
	struct trawl_match first;

	if (!inspection->matched) {
		judge_pass(inspection, false);
		return;
	}
	first = inspection->first;
	inspection->matched = false;
	judge_pass(inspection, false);
	inspection->first = first;
	inspection->matched = true;
}

bool trawl_judge(struct trawl_inspection *inspection, struct trawl_packet *packet,
		 struct trawl_segment *segment)
{
	inspection->search.context = inspection;
	inspection->matched = false;
	inspection->is_done = false;
	inspection->verdict = 0;
	inspection->events = 0;
	inspection->name = NULL;
	inspection->packet = packet;
	inspection->segment = segment;
	inspection->hold = NULL;
	inspection->is_muted = false;
	inspection->saw_hello = false;
	inspection->saw_request = false;
	inspection->starts_before = U64_MAX;
	if (!trawl_find_payload(packet, segment))
		return false;

	if (inspection->rule.fields & ~PAYLOAD)
		judge_pass(inspection, true);
	if (inspection->rule.fields & PAYLOAD)
		judge_payload(inspection);
	inspection->is_done &= !inspection->matched && !(inspection->rule.fields & PAYLOAD);
	return true;
}
