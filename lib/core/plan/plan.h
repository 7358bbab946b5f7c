/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_PLAN_H
#define TRAWL_PLAN_H

#include "compile.h"

/* Shares set->terms out among parts, and builds them. */
int trawl_plan(struct trawl_builder *builder, const struct trawl_request *request,
	       struct trawl_set *set);

#endif
