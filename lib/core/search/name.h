/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Judges a whole name, such as a packet's field gives, as opposed to running text. */
#ifndef TRAWL_NAME_H
#define TRAWL_NAME_H

#include "search.h"

/*
 * @name has no final dot, and is not empty. Reports the entries that cover it,
 * the one that decides first, and the matches of other patterns within it;
 * but nothing that an exception beats. Returns as trawl_search_block() does.
 */
int trawl_search_name(struct trawl_search *search, const u8 *name, u32 len);

/* The strongest exception that covers @name, or TRAWL_NO_PATTERN. */
u32 trawl_exception_for(struct trawl_search *search, const u8 *name, u32 len);

/*
 * In raw bytes, a term of @pattern at text[start, end) ends a name. Returns
 * whether the entry covers that whole name, and no fixed exception beats it.
 */
bool trawl_entry_stands(const struct trawl_entries *entries, u32 pattern, const u8 *text,
			size_t start, size_t end);

#endif
