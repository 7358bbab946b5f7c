// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "flow.h"

/* A hole this far back is given up for a new one, as is the wait for an unseen start. */
#define PATIENCE 16384
/* After this many segments of no known protocol, a stream is taken to have no names. */
#define MOST_STRANGERS 8

/* Whether @seq is after @earlier, and near enough to be of the same window. */
static bool is_after(u32 seq, u32 earlier)
{
	return seq - earlier - 1 < TRAWL_MAX_WINDOW - 1;
}

static void hold_segment(struct trawl_inspection *inspection, struct trawl_flow *flow,
			 bool is_needed)
{
	const struct trawl_segment *segment = inspection->segment;
	struct trawl_hold *hold = trawl_flow_hold(inspection, flow, is_needed);

	if (hold)
		trawl_hold_add(hold, inspection->packet, segment->start, segment->end,
			       segment->seq);
	inspection->hold = hold;
}

static u32 body_left(const struct trawl_reading *reading)
{
	return reading->in_message ? trawl_body_left(&reading->parser) : 0;
}

static bool is_in_body(const struct trawl_stream_facts *facts, u32 seq)
{
	return seq - facts->body_start < facts->body_end - facts->body_start;
}

/* Past its first line, a request leaves no doubt of where it is. */
static bool is_in_request(const struct trawl_reading *reading)
{
	return reading->in_message && reading->parser.field == TRAWL_FIELD_HOST;
}

/* A DNS name can point back at any earlier byte of its message. */
static bool is_in_dns(const struct trawl_reading *reading)
{
	return reading->in_message && reading->parser.protocol == TRAWL_DNS_STREAM;
}

/* What the reading took for a message may not have been one, so the segment may start one. */
static noinline void read_afresh(struct trawl_inspection *inspection, struct trawl_reading *reading)
{
	const struct trawl_segment *segment = inspection->segment;
	struct trawl_reading fresh __uninitialized;

	trawl_reading_start(&fresh, segment->seq);
	trawl_read_on(inspection, &fresh, inspection->packet, segment->start, segment->end);
	if (reading->is_lost && fresh.in_message) {
		reading->parser = fresh.parser;
		reading->in_message = true;
		reading->is_lost = false;
	}
}

/* Moves @reading, which stands in the segment, to its end. */
static void advance(struct trawl_inspection *inspection, const struct trawl_stream_facts *facts,
		    struct trawl_reading *reading)
{
	const struct trawl_segment *segment = inspection->segment;
	u32 seen = reading->next - segment->seq;
	bool is_sure = is_in_body(facts, segment->seq) || (!seen && is_in_request(reading));
	bool in_message = reading->in_message;

	trawl_read_on(inspection, reading, inspection->packet, segment->start + seen, segment->end);
	if (inspection->matched || (is_sure && !reading->is_lost))
		return;
	if (inspection->reads_names && (in_message || seen))
		read_afresh(inspection, reading);
	else if (seen)
		trawl_inspect_alone(inspection);
}

/* Reads one held piece, but not past @limit. Returns false if there was none. */
static bool read_piece(struct trawl_inspection *inspection, struct trawl_reading *reading,
		       u32 limit)
{
	struct trawl_packet bytes = trawl_held_bytes(inspection->hold, reading->next);
	u32 len = min_t(u32, bytes.len, limit - reading->next);

	if (len)
		trawl_read_on(inspection, reading, &bytes, 0, len);
	return len;
}

/* Held bytes were searched when they came, so only what begins before them is news. */
static void read_held(struct trawl_inspection *inspection, struct trawl_tcp_stream *stream,
		      struct trawl_reading *reading)
{
	const struct trawl_held_piece *piece = trawl_hold_find(inspection->hold, reading->next);

	inspection->starts_before = reading->offset;
	inspection->is_muted = inspection->reads_names && !reading->in_message && piece &&
			       piece->seq == reading->next;
	while (read_piece(inspection, reading, stream->front.next))
		inspection->is_muted = false;
	inspection->is_muted = false;
	inspection->starts_before = U64_MAX;
}

/* Where the held bytes that lead up to @seq begin. */
static u32 start_of_run(const struct trawl_inspection *inspection,
			const struct trawl_stream_facts *facts, u32 seq)
{
	const struct trawl_held_piece *piece;

	while (!is_in_body(facts, seq) && (piece = trawl_hold_find(inspection->hold, seq - 1)))
		seq = piece->seq;
	return seq;
}

/* Starts @reading at @from, and brings it through the held bytes to the segment's start. */
static void catch_up(struct trawl_inspection *inspection, const struct trawl_tcp_stream *stream,
		     struct trawl_reading *reading, u32 from)
{
	trawl_reading_start(reading, from);
	if (stream->front.next - from <= stream->front.offset)
		reading->offset = stream->front.offset - (stream->front.next - from);
	if (is_in_body(&stream->facts, from)) {
		trawl_resume_body(&reading->parser, stream->facts.body_end - from);
		reading->in_message = true;
	}
	inspection->is_muted = true;
	while (read_piece(inspection, reading, inspection->segment->seq))
		continue;
	inspection->is_muted = false;
}

static void fill_hole(struct trawl_inspection *inspection, struct trawl_flow *flow)
{
	struct trawl_tcp_stream *stream = &flow->stream;
	struct trawl_stream_facts *facts = &stream->facts;
	u32 from = start_of_run(inspection, facts, inspection->segment->seq);

	inspection->events |= BIT(TRAWL_FLOW_REORDERED);
	/* Bytes have come since from before the place where the gap reading began. */
	if (facts->may_start_earlier && is_after(facts->first_seq, from))
		catch_up(inspection, stream, &stream->gap, from);
	advance(inspection, facts, &stream->gap);
	if (is_after(stream->front.next, stream->gap.next))
		read_held(inspection, stream, &stream->gap);
	if (facts->may_start_earlier || is_in_dns(&stream->gap))
		hold_segment(inspection, flow, true);
	if (is_after(stream->front.next, stream->gap.next))
		return;
	stream->front = stream->gap;
	facts->has_hole = false;
}

static void jump_gap(struct trawl_inspection *inspection, struct trawl_flow *flow)
{
	struct trawl_tcp_stream *stream = &flow->stream;
	struct trawl_reading *front = &stream->front;
	u32 seq = inspection->segment->seq, missing = seq - front->next;
	u64 offset = front->offset + missing;

	inspection->events |= BIT(TRAWL_FLOW_GAP);
	if (missing <= body_left(front)) {
		/* Nothing is wanted from a body, so this leaves no hole. */
		front->parser.skip -= missing;
		front->next = seq;
	} else {
		if (!stream->facts.has_hole || seq - stream->gap.next > PATIENCE) {
			if (flow->hold && (stream->facts.has_hole || offset > PATIENCE))
				trawl_hold_drop_before(flow->hold, front->next);
			stream->gap = *front;
			stream->facts.has_hole = true;
		}
		trawl_reading_start(front, seq);
	}
	front->offset = offset;
}

static void move_front(struct trawl_inspection *inspection, struct trawl_flow *flow)
{
	struct trawl_tcp_stream *stream = &flow->stream;
	struct trawl_stream_facts *facts = &stream->facts;
	struct trawl_reading *front = &stream->front;

	if (front->next != inspection->segment->seq)
		inspection->events |= BIT(TRAWL_FLOW_OVERLAP);
	if (front->offset > PATIENCE)
		facts->may_start_earlier = false;
	advance(inspection, facts, front);
	if (facts->has_hole || facts->may_start_earlier || is_in_dns(front))
		hold_segment(inspection, flow, facts->has_hole || is_in_dns(front));

	if (body_left(front) && facts->body_end != front->next + body_left(front)) {
		facts->body_start = front->next;
		facts->body_end = front->next + body_left(front);
	} else if (!body_left(front) && front->next - facts->body_end > TRAWL_MAX_WINDOW) {
		facts->body_start = facts->body_end;
	}
	if (!front->in_message && !facts->has_hole && facts->strangers < MOST_STRANGERS)
		facts->strangers++;
}

static void look_back(struct trawl_inspection *inspection, struct trawl_flow *flow)
{
	const struct trawl_segment *segment = inspection->segment;
	struct trawl_tcp_stream *stream = &flow->stream;
	struct trawl_stream_facts *facts = &stream->facts;
	bool is_before_start = stream->front.next - segment->seq > stream->front.offset ||
			       (facts->may_start_earlier &&
				is_after(facts->first_seq, segment->seq));
	bool is_late = is_before_start ||
		       (facts->has_hole && is_after(segment->seq, stream->gap.next));

	inspection->events |= BIT(is_late ? TRAWL_FLOW_REORDERED : TRAWL_FLOW_OVERLAP);
	if (!facts->has_stray || !trawl_segment_covers(segment, stream->stray.next))
		catch_up(inspection, stream, &stream->stray,
			 start_of_run(inspection, facts, segment->seq));
	facts->has_stray = true;
	advance(inspection, facts, &stream->stray);
	facts->stray_is_late = is_late;
	if (!is_late)
		return;
	facts->may_start_earlier |= is_before_start;
	hold_segment(inspection, flow, true);
	read_held(inspection, stream, &stream->stray);
	if (stream->stray.next == stream->front.next &&
	    (stream->stray.in_message || !stream->front.in_message))
		stream->front = stream->stray;
}

static bool fills_hole(const struct trawl_tcp_stream *stream, const struct trawl_segment *segment)
{
	return stream->facts.has_hole && trawl_segment_covers(segment, stream->gap.next);
}

/* The reading that the segment is going to change, besides the front. */
static struct trawl_reading *other_reading(struct trawl_tcp_stream *stream,
					   const struct trawl_segment *segment)
{
	if (fills_hole(stream, segment) || is_after(segment->seq, stream->front.next))
		return &stream->gap;
	return trawl_segment_covers(segment, stream->front.next) ? NULL : &stream->stray;
}

static void follow(struct trawl_inspection *inspection, struct trawl_flow *flow)
{
	struct trawl_tcp_stream *stream = &flow->stream;

	inspection->hold = flow->hold;
	inspection->saw_hello = stream->facts.saw_hello;
	if (stream->before.moved == &stream->stray) {
		look_back(inspection, flow);
	} else if (fills_hole(stream, inspection->segment)) {
		fill_hole(inspection, flow);
	} else {
		if (stream->before.moved)
			jump_gap(inspection, flow);
		move_front(inspection, flow);
	}
	inspection->hold = NULL;
	stream->facts.saw_hello = inspection->saw_hello;
	stream->facts.saw_request |= inspection->saw_request;
}

static void take_snapshot(struct trawl_stream_snapshot *snapshot,
			  const struct trawl_tcp_stream *stream, struct trawl_reading *moved)
{
	snapshot->facts = stream->facts;
	snapshot->front = stream->front;
	snapshot->moved = moved;
	if (moved)
		snapshot->other = *moved;
}

static void restore(struct trawl_tcp_stream *stream, const struct trawl_stream_snapshot *snapshot)
{
	stream->facts = snapshot->facts;
	stream->front = snapshot->front;
	if (snapshot->moved)
		*snapshot->moved = snapshot->other;
}

static noinline void follow_again(struct trawl_inspection *inspection, struct trawl_flow *flow)
{
	struct trawl_tcp_stream *stream = &flow->stream;
	struct trawl_stream_snapshot after __uninitialized;

	take_snapshot(&after, stream, stream->before.moved);
	restore(stream, &stream->before);
	follow(inspection, flow);
	restore(stream, &after);
}

/* Not done until the next segment, since a repeat of the latest may need the bytes again. */
static void tidy_hold(struct trawl_flow *flow)
{
	const struct trawl_tcp_stream *stream = &flow->stream;
	const struct trawl_reading *first = stream->facts.has_hole ? &stream->gap : &stream->front;

	if (!flow->hold || stream->facts.may_start_earlier)
		return;
	if (is_in_dns(first))
		trawl_hold_drop_before(flow->hold,
				       first->next - trawl_dns_position(&first->parser));
	else if (stream->facts.has_hole)
		trawl_hold_drop_before(flow->hold, first->next);
	else
		trawl_flow_release_hold(flow);
}

static void start(struct trawl_inspection *inspection, struct trawl_flow *flow)
{
	const struct trawl_segment *segment = inspection->segment;
	struct trawl_tcp_stream *stream = &flow->stream;

	inspection->events |= BIT(TRAWL_FLOW_STARTED);
	trawl_flow_release_hold(flow);
	stream->facts = (struct trawl_stream_facts){ .first_seq = segment->seq,
						     .may_start_earlier = !segment->syn };
	stream->generation = inspection->generation;
	stream->hits = 0;
	trawl_reading_start(&stream->front, segment->seq);
}

static enum trawl_flow_worth worth_of(const struct trawl_inspection *inspection,
				      const struct trawl_tcp_stream *stream)
{
	if (stream->hits || stream->facts.has_hole || stream->front.in_message)
		return TRAWL_FLOW_NEEDED;
	if (!stream->front.offset)
		return TRAWL_FLOW_SPENT;
	return inspection->reads_names ? TRAWL_FLOW_RESTING : TRAWL_FLOW_NEEDED;
}

void trawl_inspect_stream(struct trawl_inspection *inspection, struct trawl_flow *flow)
{
	const struct trawl_segment *segment = inspection->segment;
	struct trawl_tcp_stream *stream = &flow->stream;
	const struct trawl_stream_facts *facts = &stream->facts;
	u32 len = trawl_segment_length(segment), events = inspection->events;
	bool starts = flow->is_new || (segment->syn && segment->seq != facts->first_seq);

	if (!starts && segment->seq == stream->last_seq && len == stream->last_len) {
		if (len)
			follow_again(inspection, flow);
		/* It is another set's first sight of the segment, or else the segment came again. */
		inspection->events = events | (inspection->set_id != stream->last_set_id ?
						       stream->last_events :
						       !!len * BIT(TRAWL_FLOW_OVERLAP));
	} else {
		if (starts)
			start(inspection, flow);
		tidy_hold(flow);
		take_snapshot(&stream->before, stream, len ? other_reading(stream, segment) : NULL);
		if (len)
			follow(inspection, flow);
		stream->last_seq = segment->seq;
		stream->last_len = len;
		stream->last_set_id = inspection->set_id;
		stream->last_events = inspection->events & ~events;
	}
	if (inspection->generation > stream->generation) {
		if (!(inspection->events & BIT(TRAWL_FLOW_STARTED)))
			inspection->events |= BIT(TRAWL_FLOW_SWAPPED);
		stream->generation = inspection->generation;
	}

	trawl_apply_past_hits(inspection, stream);
	flow->has_hit = stream->hits;
	flow->needs_hold = facts->has_hole || is_in_dns(&stream->front) ||
			   (facts->stray_is_late && stream->stray.next != stream->front.next);
	flow->worth = worth_of(inspection, stream);
	inspection->is_done = !facts->has_hole && !trawl_has_hit(inspection, stream) &&
			      (facts->saw_hello ||
			       (!facts->saw_request && facts->strangers == MOST_STRANGERS));
}
