// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "flow.h"

/* No TCP window is wider, so nothing this far back is ever sent again. */
#define MAX_WINDOW (1U << 30)
/* A hole this far back is given up for a new one. */
#define HOLE_PATIENCE 16384

struct trawl_flow **trawl_flow_way(struct trawl_flow_bucket *bucket,
				   const struct trawl_flow_key *key)
{
	struct trawl_flow **spare = bucket->way;

	for (struct trawl_flow **way = bucket->way; way < bucket->way + TRAWL_FLOW_WAYS; way++) {
		if (*way && !memcmp(&(*way)->key, key, sizeof(*key)))
			return way;
		if (*spare && (!*way || (*way)->last_used < (*spare)->last_used))
			spare = way;
	}
	return spare;
}

u32 trawl_flow_claim(struct trawl_flow *flow, const struct trawl_flow_key *key, u64 now,
		     u64 timeout)
{
	bool alive = trawl_flow_is_alive(flow, now, timeout);
	bool same = !memcmp(&flow->key, key, sizeof(*key));

	flow->key = *key;
	flow->last_used = now;
	flow->is_new = !alive || !same;
	return alive && !same ? BIT(TRAWL_FLOW_EVICTED) : 0;
}

static u32 length(const struct trawl_segment *segment)
{
	return segment->end - segment->start;
}

static bool covers(const struct trawl_segment *segment, u32 seq)
{
	return seq - segment->seq < length(segment);
}

static void keep_early(struct trawl_flow *flow, struct trawl_packet *packet,
		       const struct trawl_segment *segment)
{
	u32 len = min_t(u32, length(segment), TRAWL_EARLY_BYTES - flow->early_len);

	if (!flow->early_len)
		flow->early_seq = segment->seq;
	if (segment->seq == flow->early_seq + flow->early_len &&
	    trawl_packet_copy(packet, segment->start, flow->early + flow->early_len, len))
		flow->early_len += len;
}

static void start(struct trawl_flow *flow, u32 generation, const struct trawl_segment *segment)
{
	flow->generation = generation;
	flow->first_seq = segment->seq;
	flow->early_len = 0;
	flow->has_behind = false;
	flow->has_hole = false;
	flow->marks = 0;
	flow->next_mark = 0;
	trawl_reading_start(&flow->front, segment->seq);
}

static noinline void restart(struct trawl_inspection *inspection, struct trawl_reading *reading,
			     struct trawl_packet *packet, const struct trawl_segment *segment)
{
	struct trawl_reading fresh;

	trawl_reading_start(&fresh, segment->seq);
	trawl_read_on(inspection, &fresh, packet, segment->start, segment->end);
	if (!reading->in_message) {
		reading->parser = fresh.parser;
		reading->in_message = fresh.in_message;
	}
}

/* Moves @reading, which stands in the segment, to its end. */
static void advance(struct trawl_inspection *inspection, struct trawl_reading *reading,
		    struct trawl_packet *packet, const struct trawl_segment *segment)
{
	u32 seen = reading->next - segment->seq;
	bool in_message = reading->in_message;

	trawl_read_on(inspection, reading, packet, segment->start + seen, segment->end);
	if (inspection->matched)
		return;
	/* Following a stream must never find less than the segment would show alone. */
	if (inspection->field != TRAWL_FIELD_PAYLOAD && (in_message || seen))
		restart(inspection, reading, packet, segment);
	else if (seen)
		trawl_inspect_alone(inspection, packet, segment);
}

static void jump_gap(struct trawl_flow *flow, const struct trawl_segment *segment)
{
	u64 offset = flow->front.offset + (segment->seq - flow->front.next);

	if (!flow->has_hole || segment->seq - flow->behind.next > HOLE_PATIENCE) {
		flow->behind = flow->front;
		flow->has_behind = true;
		flow->has_hole = true;
		flow->early_len = 0;
	}
	trawl_reading_start(&flow->front, segment->seq);
	flow->front.offset = offset;
}

/* The reading behind has just moved. If it has come to the early bytes, they follow on. */
static void close_hole(struct trawl_inspection *inspection, struct trawl_flow *flow)
{
	struct trawl_packet early = { .head = flow->early,
				      .head_len = flow->early_len,
				      .len = flow->early_len };
	u32 seen = flow->behind.next - flow->early_seq;

	if (!flow->early_len || seen >= MAX_WINDOW)
		return;
	/* They were searched when they came; only what begins before them is news. */
	inspection->starts_before = flow->behind.offset;
	if (seen < flow->early_len &&
	    (inspection->field == TRAWL_FIELD_PAYLOAD || flow->behind.in_message))
		trawl_read_on(inspection, &flow->behind, &early, seen, flow->early_len);
	if (flow->behind.next == flow->front.next)
		flow->front = flow->behind;
	inspection->starts_before = U64_MAX;
	flow->has_hole = false;
	flow->early_len = 0;
}

static void look_back(struct trawl_inspection *inspection, struct trawl_flow *flow,
		      struct trawl_packet *packet, const struct trawl_segment *segment)
{
	bool follows = flow->has_behind && covers(segment, flow->behind.next);
	bool is_late = flow->has_hole ?
			       segment->seq + length(segment) - flow->behind.next - 1 < MAX_WINDOW :
			       flow->early_len && flow->first_seq - segment->seq - 1 < MAX_WINDOW;

	inspection->events |= BIT(is_late ? TRAWL_FLOW_REORDERED : TRAWL_FLOW_OVERLAP);
	if (!follows && flow->has_hole) {
		trawl_inspect_alone(inspection, packet, segment);
		return;
	}
	if (!follows) {
		trawl_reading_start(&flow->behind, segment->seq);
		if (flow->front.next - segment->seq <= flow->front.offset)
			flow->behind.offset = flow->front.offset -
					      (flow->front.next - segment->seq);
		flow->has_behind = true;
	}
	advance(inspection, &flow->behind, packet, segment);
	if (is_late)
		close_hole(inspection, flow);
}

static void follow(struct trawl_inspection *inspection, struct trawl_flow *flow,
		   struct trawl_packet *packet, const struct trawl_segment *segment)
{
	u32 gap = segment->seq - flow->front.next;

	if (gap && gap < MAX_WINDOW) {
		inspection->events |= BIT(TRAWL_FLOW_GAP);
		jump_gap(flow, segment);
	} else if (gap && (!covers(segment, flow->front.next) ||
			   (flow->has_hole && covers(segment, flow->behind.next)))) {
		look_back(inspection, flow, packet, segment);
	} else if (gap) {
		inspection->events |= BIT(TRAWL_FLOW_OVERLAP);
	}
	if (!covers(segment, flow->front.next))
		return;

	/* A flow first seen after its SYN may yet get the bytes before these. */
	if (flow->has_hole || (flow->is_new && !segment->syn))
		keep_early(flow, packet, segment);
	advance(inspection, &flow->front, packet, segment);
}

static void add_mark(struct trawl_flow *flow, const struct trawl_inspection *inspection,
		     const struct trawl_segment *segment)
{
	u32 slot = flow->next_mark;

	/* A match that runs on into early bytes is completed by this segment all the same. */
	flow->mark_seq[slot] = covers(segment, inspection->first_seq) ?
				       inspection->first_seq :
				       segment->seq + length(segment) - 1;
	flow->mark[slot] = inspection->first;
	flow->marks |= BIT(slot);
	flow->next_mark = slot + 1 < TRAWL_MARKS ? slot + 1 : 1;
}

/* Returns the mark that the segment covers, or TRAWL_MARKS. */
static u32 find_mark(struct trawl_flow *flow, const struct trawl_segment *segment)
{
	for (u32 slot = 0; slot < TRAWL_MARKS && flow->marks; slot++) {
		if (!(flow->marks & BIT(slot)))
			continue;
		if (covers(segment, flow->mark_seq[slot]))
			return slot;
		/* Or the sequence numbers would come round to it again. */
		if (flow->front.next - flow->mark_seq[slot] > 3 * MAX_WINDOW)
			flow->marks &= ~BIT(slot);
	}
	return TRAWL_MARKS;
}

void trawl_inspect_flow(struct trawl_inspection *inspection, struct trawl_flow *flow,
			u32 generation, struct trawl_packet *packet,
			const struct trawl_segment *segment)
{
	u32 slot;

	if (flow->is_new || (segment->syn && segment->seq != flow->first_seq)) {
		inspection->events |= BIT(TRAWL_FLOW_STARTED);
		start(flow, generation, segment);
	} else if (flow->generation != generation) {
		inspection->events |= BIT(TRAWL_FLOW_SWAPPED);
		flow->generation = generation;
		for (slot = 0; slot < TRAWL_MARKS; slot++)
			flow->mark[slot].pattern = TRAWL_OLD_PATTERN;
	}
	if (!length(segment))
		return;

	slot = find_mark(flow, segment);
	follow(inspection, flow, packet, segment);
	if (slot == TRAWL_MARKS) {
		if (inspection->matched)
			add_mark(flow, inspection, segment);
		return;
	}
	inspection->events |= BIT(TRAWL_FLOW_REMATCHED);
	if (!inspection->matched)
		trawl_inspection_found(inspection, &flow->mark[slot], flow->mark_seq[slot]);
}
