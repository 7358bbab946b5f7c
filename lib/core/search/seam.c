// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "seam.h"

/* Of text[0, len), the matches that end in this many bytes are known whatever follows. */
static size_t settled(const struct trawl_search *search, const u8 *text, size_t len)
{
	const struct trawl_terms *terms = &search->set->terms;

	if (terms->has_domains)
		return trawl_names_settled(text, len, terms->long_look);
	if (search->set->expressions)
		return len - min_t(size_t, len, search->set->expressions->look_ahead);
	return len;
}

/* Reports the matches that text[0, len) settles, and its first @before bytes did not. */
static int search_on(struct trawl_search *search, struct trawl_seam *seam, const u8 *text,
		     size_t before, size_t len, u64 base)
{
	struct trawl_window window = { text,
				       len,
				       settled(search, text, before),
				       settled(search, text, len),
				       base,
				       !seam->is_started };

	if (!search->set->expressions)
		return trawl_search_terms(search, text, len, window.lo, window.hi, base);
	/* Whether there is an empty match at the start may not be known yet. */
	if (window.is_first && !window.hi)
		return 0;
	seam->is_started = true;
	return search->set->expressions->search(search, &window);
}

int trawl_search_next(struct trawl_search *search, struct trawl_seam *seam, const u8 *block,
		      size_t len)
{
	size_t history = trawl_history(search->set);
	size_t head = seam->kept || len <= history ? min_t(size_t, len, history) : 0;
	u64 offset = seam->offset;
	int verdict = 0;

	seam->offset += len;
	if (head) {
		size_t before = seam->kept;

		/* Old bytes are dropped only when the room runs out, so small blocks are cheap. */
		if (before + head > 2 * history) {
			memmove(seam->bytes, seam->bytes + before - history, history);
			before = history;
		}
		memcpy(seam->bytes + before, block, head);
		seam->kept = before + head;
		verdict = search_on(search, seam, seam->bytes, before, seam->kept, offset - before);
	}
	if (verdict || head == len)
		return verdict;

	verdict = search_on(search, seam, block, head, len, offset);
	memcpy(seam->bytes, block + len - history, history);
	seam->kept = history;
	return verdict;
}

u64 trawl_seam_settled(const struct trawl_search *search, const struct trawl_seam *seam)
{
	return seam->offset - seam->kept + settled(search, seam->bytes, seam->kept);
}

int trawl_search_end(struct trawl_search *search, const struct trawl_seam *seam)
{
	struct trawl_window window = { seam->bytes,
				       seam->kept,
				       settled(search, seam->bytes, seam->kept),
				       seam->kept,
				       seam->offset - seam->kept,
				       !seam->is_started,
				       true };

	if (search->set->expressions)
		return search->set->expressions->search(search, &window);
	if (!search->set->terms.has_domains)
		return 0;
	return trawl_search_terms(search, window.text, window.len, window.lo, window.hi,
				  window.base);
}
