// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "seam.h"

/* Of @len bytes, the matches that end in this many are known whatever follows. */
static size_t settled(const struct trawl_search *search, size_t len)
{
	return search->set->terms.has_domains ? len - min_t(size_t, len, TRAWL_LOOK_AHEAD) : len;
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
					     settled(search, before), settled(search, seam->kept),
					     offset - before);
	}
	if (verdict || head == len)
		return verdict;

	verdict = trawl_search_block(search, block, len, settled(search, head),
				     settled(search, len), offset);
	memcpy(seam->bytes, block + len - history, history);
	seam->kept = history;
	return verdict;
}

int trawl_search_end(struct trawl_search *search, const struct trawl_seam *seam)
{
	if (!search->set->terms.has_domains)
		return 0;
	return trawl_search_block(search, seam->bytes, seam->kept, settled(search, seam->kept),
				  seam->kept, seam->offset - seam->kept);
}
