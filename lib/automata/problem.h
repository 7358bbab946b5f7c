/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * B. Melichar and J. Holub, "6D Classification of Pattern Matching Problems",
 * 1997. Each letter of a problem's code adds one operation to a pipeline of
 * automata; problems that a faster engine covers go to it instead.
 */
#ifndef TRAWL_PROBLEM_H
#define TRAWL_PROBLEM_H

#include <trawl.h>

#include "../core/plan/compile.h"

/* As trawl_set_compile(), for a set with options->problem or with an expression that needs the simulation. */
int trawl_solve(const struct trawl_request *request, const struct trawl_options *options,
		const struct trawl_pattern *patterns, size_t count, struct trawl_set **set,
		struct trawl_failure *failure);

#endif
