/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A comparison for qsort(). */
#ifndef TRAWL_SORT_H
#define TRAWL_SORT_H

#include "../core/base/env.h"

static inline int trawl_ascending_u32(const void *left, const void *right)
{
	return (*(const u32 *)left > *(const u32 *)right) -
	       (*(const u32 *)left < *(const u32 *)right);
}

#endif
