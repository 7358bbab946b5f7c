// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "seam.h"

/* Of text[0, len), the matches that end in this many bytes are known whatever follows. */
static size_t settled(const struct trawl_search *search, const u8 *text, size_t len)
{
	const struct trawl_terms *terms = &search->set->terms;

	return terms->has_domains ? trawl_names_settled(text, len, terms->long_look) : len;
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
		verdict = trawl_search_block(search, seam->bytes, seam->kept,
					     settled(search, seam->bytes, before),
					     settled(search, seam->bytes, seam->kept),
					     offset - before);
	}
	if (verdict || head == len)
		return verdict;

	verdict = trawl_search_block(search, block, len, settled(search, block, head),
				     settled(search, block, len), offset);
	memcpy(seam->bytes, block + len - history, history);
	seam->kept = history;
	return verdict;
}

int trawl_search_end(struct trawl_search *search, const struct trawl_seam *seam)
{
	if (!search->set->terms.has_domains)
		return 0;
	return trawl_search_block(search, seam->bytes, seam->kept,
				  settled(search, seam->bytes, seam->kept), seam->kept,
				  seam->offset - seam->kept);
}
