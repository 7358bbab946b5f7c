/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A small change to a long list of domains. Most of compiling one goes into the
 * filters for raw bytes, so an amended set shares those with its base, the set
 * that was last compiled whole. The terms of entries that came later get parts
 * of their own, and those of entries that have gone stand for no pattern.
 *
 * Its terms are then out of order. So in raw bytes it reports only the entry
 * that decides, which is all that the kernel asks for.
 */
#ifndef TRAWL_AMEND_H
#define TRAWL_AMEND_H

#include "../search/name.h"
#include "compile.h"

/* How a list of patterns differs from the one before: some have gone, and others follow. */
struct trawl_change {
	const struct trawl_set *old;
	const u32 *new_number; /* of each old pattern, or TRAWL_NO_PATTERN */
};

/* Whether @patterns are all entries, and still near enough to the base's. */
bool trawl_can_amend(const struct trawl_change *change, const struct trawl_pattern *patterns,
		     size_t count);

/* As trawl_set_compile(). The base must outlive the new set, but change->old need not. */
int trawl_set_amend(const struct trawl_request *request, const struct trawl_change *change,
		    const struct trawl_pattern *patterns, size_t count, struct trawl_set **set,
		    struct trawl_failure *failure);

#endif
