/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Splits overlapping classes into columns: disjoint sets of bytes that no term tells apart. */
#ifndef TRAWL_ALPHABET_H
#define TRAWL_ALPHABET_H

#include "terms.h"

struct trawl_alphabet {
	u32 columns;
	u32 unused_column; /* of the bytes in no term, or 256 */
	u8 column[256];
	struct trawl_class covers[]; /* for each symbol in use, the columns that it is made of */
};

/* Returns scratch memory, or NULL. */
struct trawl_alphabet *trawl_alphabet_build(struct trawl_builder *builder,
					    const struct trawl_group *group);

#endif
