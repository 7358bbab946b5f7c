/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The kernel's hooks, in the caller's network namespace. A hook searches packets
 * at one point of netfilter, and sets bits of their marks for nft rules to test.
 * These functions need real root, and return as those of <trawl/kernel.h> do.
 */
#ifndef TRAWL_HOOK_H
#define TRAWL_HOOK_H

#include <trawl.h>
#include <trawl/netlink.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Later releases add fields at the end, for which zero is the default. */
struct trawl_hook {
	size_t size; /* sizeof(struct trawl_hook) */
	const char *name, *set;
	uint32_t fields; /* TRAWL_FIELD_BIT() of each */
	uint32_t flags; /* TRAWL_HOOK_FLOW and TRAWL_HOOK_UNLISTED */
	uint32_t point; /* NF_INET_PRE_ROUTING to NF_INET_POST_ROUTING */
	int32_t priority;
	uint32_t ask; /* only packets with all of these bits are searched */
	uint32_t mark; /* these are set on a hit, and cleared on a miss */
	uint32_t done; /* these are set if nothing later in a TCP connection needs a look */
	uint64_t searched, hits; /* packets; only trawl_kernel_hooks() uses these */
};

/* @hook is valid until the callback returns. */
typedef int (*trawl_kernel_hook_fn)(const struct trawl_hook *hook, void *context);

/* A name that is taken gives -EEXIST; with @replace, its hook is replaced in one step. */
int trawl_kernel_add_hook(const struct trawl_hook *hook, int replace, struct trawl_error *error);
int trawl_kernel_drop_hook(const char *name, struct trawl_error *error);
/* In the order in which they were added. */
int trawl_kernel_hooks(trawl_kernel_hook_fn fn, void *context, struct trawl_error *error);

#ifdef __cplusplus
}
#endif

#endif
