/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Writes scripts out as patterns that the core can read. */
#ifndef TRAWL_SPELL_H
#define TRAWL_SPELL_H

#include "script.h"

/* All zero at first, but for the first four fields. Its memory is scratch. */
struct trawl_speller {
	struct trawl_builder *builder;
	const struct trawl_scripts *scripts;
	/* For each charset, to spell it in codes; or NULL, to spell it in the bytes of UTF-8. */
	const struct trawl_class *codes;
	size_t most_text; /* of variants that are written out */
	char *text; /* the pattern being written */
	size_t len, room;
	char *shelf; /* where finished ones are put, so that they never move */
	size_t shelf_left;
};

/*
 * Spells script @number, or @count of its tokens. A position with several forms
 * becomes a group, and so makes an expression of it. Returns 0 or -errno.
 */
int trawl_spell_tokens(struct trawl_speller *speller, u32 number, const struct trawl_token *token,
		       u32 count, struct trawl_pattern *pattern);

/*
 * Spells all of script @number in bytes. With at most @most_variants, and if
 * they fit, those are written out as alternatives, which filters can take.
 */
int trawl_spell_in_bytes(struct trawl_speller *speller, u32 number, u32 most_variants,
			 struct trawl_pattern *pattern);

/*
 * Returns patterns in bytes, one for one, that the kernel can be given in place
 * of these. They are the builder's scratch. Returns NULL if one has no such form.
 */
const struct trawl_pattern *trawl_spell_for_kernel(struct trawl_builder *builder,
						   const struct trawl_pattern *patterns, u32 count);

/* An offset in a spelling would mean nothing to the user, so this takes it away. */
static inline void trawl_blame_original(size_t number, size_t *offset,
					const struct trawl_pattern *patterns,
					const struct trawl_pattern *spelt, size_t count)
{
	if (number < count && spelt[number].text != patterns[number].text)
		*offset = TRAWL_NOWHERE;
}

static inline bool trawl_has_utf8(const struct trawl_pattern *patterns, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (patterns[i].flags & TRAWL_UTF8)
			return true;
	return false;
}

#endif
