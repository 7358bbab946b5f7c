/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Searches a whole name, such as a packet's field gives, as opposed to running text. */
#ifndef TRAWL_NAME_H
#define TRAWL_NAME_H

#include "search.h"

/*
 * @name has no final dot, and is not empty. A domain matches only as its last
 * labels. Returns as trawl_search_block() does.
 */
int trawl_search_name(struct trawl_search *search, const u8 *name, u32 len);

#endif
