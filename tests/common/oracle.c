// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The definition of a match, applied at every place. */
#include "names.h"
#include "sample.h"

/* Returns more than the term's errors if it does not match. */
static u32 distance_at(const struct sample *sample, const struct sample_term *term, u32 end)
{
	u32 start = end - term->len, distance = 0;

	if (end < term->len)
		return U32_MAX;
	for (u32 i = 0; i < term->len && distance <= term->errors; i++) {
		u8 byte = sample->text[start + i];

		distance += !(sample->positions[term->first + i].accepts[byte / 32] >> byte % 32 &
			      1);
	}
	if (distance || !term->is_domain)
		return distance;
	return domain_counts(sample->text, sample->len, start, end) ? 0 : U32_MAX;
}

static void find_ending_at(struct sample *sample, u32 end)
{
	struct trawl_match *first = sample->matches + sample->match_count, *next = first;

	for (const struct sample_term *term = sample->terms;
	     term < sample->terms + sample->term_count; term++) {
		struct trawl_match match = { end - term->len, end, term->pattern,
					     distance_at(sample, term, end) };

		if (match.distance > term->errors)
			continue;
		if (next == first || next[-1].pattern != match.pattern)
			*next++ = match;
		else if (match.distance < next[-1].distance ||
			 (match.distance == next[-1].distance && match.start < next[-1].start))
			next[-1] = match;
	}

	/* The longest comes first, then the lowest number. */
	for (struct trawl_match *unsorted = first; unsorted < next; unsorted++) {
		struct trawl_match match = *unsorted, *slot = unsorted;

		for (; slot > first && slot[-1].start > match.start; slot--)
			slot[0] = slot[-1];
		*slot = match;
	}
	sample->match_count += next - first;
}

void find_by_brute_force(struct sample *sample)
{
	sample->match_count = 0;
	for (u32 end = 1; end <= sample->len; end++) {
		find_ending_at(sample, end);
		if (sample->match_count >= SAMPLE_MATCHES) {
			sample->len = end / 2;
			sample->match_count = 0;
			end = 0;
		}
		trawl_env_yield();
	}
}

int check_match(const struct trawl_match *match, void *context)
{
	struct checker *checker = context;

	if (checker->seen == checker->count ||
	    memcmp(match, &checker->expected[checker->seen], sizeof(*match)) != 0)
		checker->wrong = true;
	else
		checker->seen++;
	return checker->wrong;
}
