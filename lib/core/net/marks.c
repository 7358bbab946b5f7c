// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The hits that a TCP stream remembers, for its retransmissions. */
#include "stream.h"

static bool is_of_this_rule(const struct trawl_inspection *inspection,
			    const struct trawl_stream_mark *mark)
{
	return mark->set_id == inspection->set_id && mark->unlisted == inspection->rule.unlisted;
}

bool trawl_is_marked(const struct trawl_inspection *inspection,
		     const struct trawl_tcp_stream *stream)
{
	for (u32 i = 0; i < stream->marks; i++)
		if (is_of_this_rule(inspection, &stream->mark[i]))
			return true;
	return false;
}

static void forget(struct trawl_tcp_stream *stream, u32 index)
{
	stream->marks--;
	memmove(stream->mark + index, stream->mark + index + 1,
		(stream->marks - index) * sizeof(*stream->mark));
}

/* A set's first hit is the one that a blocked sender keeps sending, so it is the last to go. */
static u32 least_needed(const struct trawl_tcp_stream *stream)
{
	for (u32 i = 1; i < stream->marks; i++)
		for (u32 earlier = 0; earlier < i; earlier++)
			if (stream->mark[earlier].set_id == stream->mark[i].set_id)
				return i;
	return stream->marks - 1;
}

static void remember(const struct trawl_inspection *inspection, struct trawl_tcp_stream *stream)
{
	const struct trawl_segment *segment = inspection->segment;
	const struct trawl_match *match = &inspection->first;
	u32 seq = inspection->first_seq;

	/* A match that runs on into held bytes is completed by this segment all the same. */
	if (!trawl_segment_covers(segment, seq))
		seq = segment->seq + trawl_segment_length(segment) - 1;
	if (stream->marks == TRAWL_STREAM_MARKS)
		forget(stream, least_needed(stream));
	stream->mark[stream->marks++] = (struct trawl_stream_mark){
		.start = match->start,
		.seq = seq,
		.len = match->end - match->start,
		.pattern = match->pattern,
		.set_id = inspection->set_id,
		.generation = inspection->generation,
		.distance = match->distance,
		.field = inspection->first_field,
		.unlisted = inspection->rule.unlisted,
	};
}

static void hit_again(struct trawl_inspection *inspection, const struct trawl_stream_mark *mark)
{
	struct trawl_match match = { mark->start, mark->start + mark->len, mark->pattern,
				     mark->distance };

	inspection->events |= BIT(TRAWL_FLOW_REMATCHED);
	if (inspection->matched || inspection->verdict)
		return;
	if (mark->generation != inspection->generation)
		match.pattern = TRAWL_NO_PATTERN;
	inspection->field = mark->field;
	trawl_inspection_found(inspection, &match, mark->seq);
}

void trawl_apply_marks(struct trawl_inspection *inspection, struct trawl_tcp_stream *stream)
{
	bool is_in_order = inspection->segment->seq == stream->before.front.next;

	for (u32 i = stream->marks; i--;) {
		const struct trawl_stream_mark *mark = &stream->mark[i];

		if (trawl_segment_covers(inspection->segment, mark->seq)) {
			if (!is_of_this_rule(inspection, mark))
				continue;
			hit_again(inspection, mark);
			return;
		}
		/* Or the sequence numbers would come round to it again. */
		if (is_in_order && stream->front.next - mark->seq > 3 * TRAWL_MAX_WINDOW)
			forget(stream, i);
	}
	if (inspection->matched)
		remember(inspection, stream);
}
