/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finds where a match under edit distance starts, once its end is known. */
#ifndef TRAWL_ALIGN_H
#define TRAWL_ALIGN_H

#include "../core/pattern/terms.h"

/* As trawl_editor's align. Of the best alignments it takes the longest. */
u32 trawl_align(const struct trawl_terms *terms, u32 id, u32 distance, const u8 *text, size_t end);

/*
 * The length of the best match of term @id at @end, or 0, of those that are @allowed. That has
 * an element for each length, from k less than the term's to k more.
 */
u32 trawl_align_among(const struct trawl_terms *terms, u32 id, const bool *allowed, const u8 *text,
		      size_t end, u32 *distance);

#endif
