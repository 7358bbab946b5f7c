/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Just enough of the kernel for its textsearch.h, ts_bm.c and ts_kmp.c, and for kmod/find.c. */
#ifndef TRAWL_BENCH_SHIM_H
#define TRAWL_BENCH_SHIM_H

#include <limits.h>

#include "../../../lib/core/base/bytes.h"

typedef unsigned int gfp_t;

struct list_head {
	struct list_head *next, *prev;
};

#define LIST_HEAD_INIT(name) \
	{                    \
	}
#define THIS_MODULE NULL
#define MODULE_LICENSE(text) struct module
#define MODULE_DESCRIPTION(text) struct module
#define __init
#define __exit __attribute__((unused))
#define module_init(function) int (*const trawl_##function)(void) = function
#define module_exit(function) struct module

#define ERR_PTR(err) NULL
#define IS_ERR(pointer) (!(pointer))
#define kzalloc(size, gfp) calloc(1, size)
#define toupper(byte) (trawl_is_letter(byte) ? (byte) & ~TRAWL_CASE_BIT : (byte))
#define tolower(byte) trawl_lower(byte)
#define max(a, b) ((a) > (b) ? (a) : (b))
#define check_add_overflow __builtin_add_overflow
#define check_mul_overflow __builtin_mul_overflow

#endif
