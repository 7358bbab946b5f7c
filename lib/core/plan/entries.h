/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_PLAN_ENTRIES_H
#define TRAWL_PLAN_ENTRIES_H

#include "../search/entries.h"
#include "compile.h"

/* Makes set->entries, if any of the patterns, which have been parsed into @set, is an entry. */
int trawl_build_entries(struct trawl_builder *builder, const struct trawl_request *request,
			const struct trawl_pattern *patterns, size_t count, struct trawl_set *set);

/* The part of that for the loose entries, which entries->entry lists already. */
int trawl_build_loose(struct trawl_builder *builder, const struct trawl_request *request,
		      const struct trawl_pattern *patterns, size_t count,
		      struct trawl_entries *entries);

#endif
