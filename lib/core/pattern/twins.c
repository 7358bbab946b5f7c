// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "entry.h"
#include "twins.h"

int trawl_twins_init(struct trawl_twins *twins, struct trawl_builder *builder, size_t most,
		     u32 ignored)
{
	twins->mask = BIT(fls64(most) + 1) - 1;
	twins->ignored = ignored;
	twins->slot = trawl_scratch(builder, twins->mask + 1, sizeof(void *));
	return twins->slot ? 0 : builder->err;
}

/* An entry means the same with or without the flags that are not for entries. */
static u32 meaning(const struct trawl_twins *twins, u32 flags)
{
	if (flags & TRAWL_DOMAIN)
		flags &= TRAWL_DOMAIN | TRAWL_ENTRY_FLAGS;
	return flags & ~twins->ignored;
}

static bool are_twins(const struct trawl_twins *twins, const struct trawl_pattern *a,
		      const struct trawl_pattern *b)
{
	u32 flags = meaning(twins, a->flags);
	bool folds = flags & (TRAWL_DOMAIN | TRAWL_LITERAL) &&
		     flags & (TRAWL_DOMAIN | TRAWL_ICASE) &&
		     !(flags & (TRAWL_MATCH_CASE | TRAWL_LOOSE_FLAGS) & ~TRAWL_WILDCARD);

	if (a->len != b->len || a->errors != b->errors || flags != meaning(twins, b->flags))
		return false;
	for (size_t i = 0; i < a->len; i++)
		if (folds ? trawl_lower(a->text[i]) != trawl_lower(b->text[i]) :
			    a->text[i] != b->text[i])
			return false;
	return true;
}

const struct trawl_pattern **trawl_twin_slot(const struct trawl_twins *twins,
					     const struct trawl_pattern *pattern)
{
	const u8 *text = (const u8 *)pattern->text;
	u64 hash = pattern->len;

	for (size_t at = 0; at < pattern->len; at += 8) {
		hash ^= trawl_lower_bytes(trawl_load_short(text + at, pattern->len - at));
		hash = trawl_stir(trawl_stir(hash));
	}
	for (;; hash++) {
		const struct trawl_pattern **slot = &twins->slot[hash & twins->mask];

		if (!*slot || are_twins(twins, *slot, pattern))
			return slot;
	}
}
