/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finds where a match under edit distance starts, once its end is known. */
#ifndef TRAWL_ALIGN_H
#define TRAWL_ALIGN_H

#include "../core/pattern/terms.h"

/* As trawl_editor's align. Of the best alignments it takes the longest. */
u32 trawl_align(const struct trawl_terms *terms, u32 id, u32 distance, const u8 *text, size_t end);

#endif
