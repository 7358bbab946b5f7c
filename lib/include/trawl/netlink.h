/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The generic netlink protocol of trawl.ko. Documentation/kernel.md describes the exchanges. */
#ifndef TRAWL_NETLINK_H
#define TRAWL_NETLINK_H

#include <linux/types.h>

#define TRAWL_GENL_NAME "trawl"
#define TRAWL_GENL_VERSION 1

/* With its NUL. A name holds letters, digits and - _ . and begins with a letter or digit. */
#define TRAWL_NAME_SIZE 32

enum trawl_command {
	TRAWL_CMD_UNSPEC,
	TRAWL_CMD_BEGIN, /* NAME: starts this socket's load */
	TRAWL_CMD_ADD, /* INDEX of the first, then a PATTERN for each */
	TRAWL_CMD_COMMIT, /* COUNT; before a failure, a reply has INDEX, OFFSET, LIMIT or BYTES */
	TRAWL_CMD_ABORT,
	TRAWL_CMD_DROP, /* NAME */
	TRAWL_CMD_GET_SETS, /* dump: NAME, COUNT, BYTES, RULES, IGNORES_CASE and COUNTERS of each */
	TRAWL_CMD_GET_PATTERNS, /* dump, given NAME: each PATTERN, preceded by its HITS if any */
	/* NAME, SET, FIELDS and MARK, and any of HOOK_FLAGS to REPLACE */
	TRAWL_CMD_ADD_HOOK,
	TRAWL_CMD_DROP_HOOK, /* NAME */
	TRAWL_CMD_GET_HOOKS, /* dump: NAME, SET to DONE, SEARCHED and HITS of each */
	/* As COMMIT, but they change the set. A reply has the COUNT of patterns that came or went. */
	TRAWL_CMD_INSERT,
	TRAWL_CMD_DELETE,
	TRAWL_CMD_TEST, /* NAME and TEXT; if a pattern decides, a reply has its INDEX and PATTERN */
};

enum trawl_attribute {
	TRAWL_A_UNSPEC,
	TRAWL_A_PAD,
	TRAWL_A_NAME, /* string */
	TRAWL_A_INDEX, /* u32 */
	TRAWL_A_PATTERN, /* struct trawl_pattern_header, then the text */
	TRAWL_A_COUNT, /* u32 */
	TRAWL_A_OFFSET, /* u32 */
	TRAWL_A_LIMIT, /* u64 */
	TRAWL_A_BYTES, /* u64 */
	TRAWL_A_RULES, /* u32 */
	TRAWL_A_IGNORES_CASE, /* flag */
	TRAWL_A_HITS, /* u64 */
	TRAWL_A_COUNTERS, /* u64[], by enum trawl_flow_event; may grow */
	TRAWL_A_SET, /* string */
	TRAWL_A_FIELDS, /* u32: a bit for each enum trawl_field */
	TRAWL_A_HOOK_FLAGS, /* u32 */
	TRAWL_A_POINT, /* u32: an enum nf_inet_hooks */
	TRAWL_A_PRIORITY, /* s32 */
	TRAWL_A_ASK, /* u32 */
	TRAWL_A_MARK, /* u32 */
	TRAWL_A_DONE, /* u32 */
	TRAWL_A_REPLACE, /* flag: a hook of the same name gives way */
	TRAWL_A_SEARCHED, /* u64 */
	TRAWL_A_DEAREST, /* u32[]: the indexes of the expressions that cost most, dearest first */
	TRAWL_A_TEXT, /* 1 to TRAWL_KERNEL_MAX_TEXT bytes */
};

#define TRAWL_HOOK_FLOW 0x1u /* follow TCP streams and QUIC hellos */
#define TRAWL_HOOK_UNLISTED 0x2u /* a hit is a name that the set does not match */

/* In one network namespace. */
#define TRAWL_MAX_HOOKS 64

/* The fields of struct trawl_pattern, in host order. */
struct trawl_pattern_header {
	__u32 flags;
	__u32 errors;
};

#endif
