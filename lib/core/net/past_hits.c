// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The hits that a TCP stream remembers, for its retransmissions. */
#include "stream.h"

static bool is_of_this_rule(const struct trawl_inspection *inspection,
			    const struct trawl_past_hit *hit)
{
	return hit->set_id == inspection->set_id && hit->unlisted == inspection->rule.unlisted;
}

bool trawl_has_hit(const struct trawl_inspection *inspection, const struct trawl_tcp_stream *stream)
{
	for (u32 i = 0; i < stream->hits; i++)
		if (is_of_this_rule(inspection, &stream->hit[i]))
			return true;
	return false;
}

static void forget(struct trawl_tcp_stream *stream, u32 index)
{
	stream->hits--;
	memmove(stream->hit + index, stream->hit + index + 1,
		(stream->hits - index) * sizeof(*stream->hit));
}

/* A set's first hit is the one that a blocked sender keeps sending, so it is the last to go. */
static u32 least_needed(const struct trawl_tcp_stream *stream)
{
	for (u32 i = 1; i < stream->hits; i++)
		for (u32 earlier = 0; earlier < i; earlier++)
			if (stream->hit[earlier].set_id == stream->hit[i].set_id)
				return i;
	return stream->hits - 1;
}

static void remember(const struct trawl_inspection *inspection, struct trawl_tcp_stream *stream)
{
	const struct trawl_segment *segment = inspection->segment;
	const struct trawl_match *match = &inspection->first;
	u32 seq = inspection->first_seq;

	/* A match that runs on into held bytes is completed by this segment all the same. */
	if (!trawl_segment_covers(segment, seq))
		seq = segment->seq + trawl_segment_length(segment) - 1;
	if (stream->hits == TRAWL_PAST_HITS)
		forget(stream, least_needed(stream));
	stream->hit[stream->hits++] = (struct trawl_past_hit){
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

static void hit_again(struct trawl_inspection *inspection, const struct trawl_past_hit *hit)
{
	struct trawl_match match = { hit->start, hit->start + hit->len, hit->pattern,
				     hit->distance };

	inspection->events |= BIT(TRAWL_FLOW_REMATCHED);
	if (inspection->matched || inspection->verdict)
		return;
	if (hit->generation != inspection->generation)
		match.pattern = TRAWL_NO_PATTERN;
	inspection->field = hit->field;
	trawl_inspection_found(inspection, &match, hit->seq);
}

void trawl_apply_past_hits(struct trawl_inspection *inspection, struct trawl_tcp_stream *stream)
{
	bool is_in_order = inspection->segment->seq == stream->before.front.next;

	for (u32 i = stream->hits; i--;) {
		const struct trawl_past_hit *hit = &stream->hit[i];

		if (trawl_segment_covers(inspection->segment, hit->seq)) {
			if (!is_of_this_rule(inspection, hit))
				continue;
			hit_again(inspection, hit);
			return;
		}
		/* Or the sequence numbers would come round to it again. */
		if (is_in_order && stream->front.next - hit->seq > 3 * TRAWL_MAX_WINDOW)
			forget(stream, i);
	}
	if (inspection->matched)
		remember(inspection, stream);
}
