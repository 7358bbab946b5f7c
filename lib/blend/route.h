/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Compiles a set with UTF-8 patterns. Each pattern takes one of three routes:
 *
 *	bytes	It is spelt in the bytes of UTF-8, and costs the search nothing more.
 *		This is Takeda's remark that pictures can stand for wide characters.
 *	narrow	The text is turned into a byte for each character: see codes.h. This is
 *		for errors, and for positions whose characters differ in width.
 *	wide	The same, where a byte cannot tell the characters apart: see wide.h.
 *
 * If all go by bytes, the result is an ordinary set. Otherwise it holds a blend.
 */
#ifndef TRAWL_ROUTE_H
#define TRAWL_ROUTE_H

#include <trawl.h>

#include "../core/plan/compile.h"

/* As trawl_set_compile(), with the options that the core does not know. */
typedef int (*trawl_compile_fn)(const struct trawl_request *request,
				const struct trawl_options *options,
				const struct trawl_pattern *patterns, size_t count,
				struct trawl_set **set, struct trawl_failure *failure);

/* The same, for a set that may have UTF-8 patterns. @compile makes the sets that have none. */
int trawl_compile_utf8(trawl_compile_fn compile, const struct trawl_request *request,
		       const struct trawl_options *options, const struct trawl_pattern *patterns,
		       size_t count, struct trawl_set **set, struct trawl_failure *failure);

#endif
