/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Unicode's simple case folding. The characters that fold to the same one are a
 * ring, such as k, K and the Kelvin sign. Their widths may differ.
 */
#ifndef TRAWL_CASE_H
#define TRAWL_CASE_H

#include "utf8.h"

#define TRAWL_LARGEST_RING 4

/* The next in the ring of @character, which is itself if it has no case. */
u32 trawl_other_case(u32 character);

/* The least that has a case and is at least @character, or TRAWL_NO_CHARACTER. */
u32 trawl_next_cased(u32 character);

/* The least in its ring. */
u32 trawl_least_case(u32 character);

#endif
