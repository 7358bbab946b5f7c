/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reads lists of patterns as people have them. Documentation/lists.md has the formats. */
#ifndef TRAWL_LIST_H
#define TRAWL_LIST_H

#include <trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TRAWL_MAX_LINE 262144
/* The most bytes that a gzipped list may expand to. */
#define TRAWL_MAX_UNPACKED (256u << 20)

/* Valid until the callback returns. Later releases add fields at the end. */
struct trawl_entry {
	size_t line; /* from 1 */
	const char *skipped; /* why the line gives no pattern here, or NULL */
	struct trawl_pattern pattern;
	int continues; /* the next entry has more of this line; only in the format "lines" */
	int is_error_page; /* the file so far looks like what a failed download leaves */
	const char *note; /* how the pattern differs from what the line meant, or NULL */
	const char *label; /* "sid:1 message" or "Rule:$string", or NULL */
};

/* Returns 0 to go on, or any other value to stop. */
typedef int (*trawl_entry_fn)(const struct trawl_entry *entry, void *context);

/*
 * @format is "plain" (or NULL), "domains", "snort", "hex", or "lines", which
 * skips nothing and gives long lines in pieces. Returns 0, the value that @fn
 * stopped it with, or -errno with @error filled in.
 */
int trawl_read_list(FILE *file, const char *format, trawl_entry_fn fn, void *context,
		    struct trawl_error *error);

/* trawl_list_options.flags */
#define TRAWL_LIST_FOR_KERNEL 0x1u /* skip a rule or signature that is past the kernel's limits */
#define TRAWL_LIST_EXACT 0x2u /* bare names and hosts lines do not cover their subdomains */
#define TRAWL_LIST_ALLOW 0x4u /* every entry is an exception; only for "domains" */

/* Zero is the default of every field but the first. Later releases add fields at the end. */
struct trawl_list_options {
	size_t size; /* sizeof(struct trawl_list_options) */
	const char *format;
	uint32_t flags;
	/* For "snort": only the rules for this destination port of IPPROTO_TCP or IPPROTO_UDP. */
	uint16_t port, protocol;
	/* For "snort": only the rules on these, as a mask of 1 << enum trawl_field. */
	uint64_t fields;
};

int trawl_read_list_with(FILE *file, const struct trawl_list_options *options, trawl_entry_fn fn,
			 void *context, struct trawl_error *error);

/*
 * If *@file is gzip, replaces it by a stream of what that expands to, and closing the new stream
 * closes the old. A read fails at damage or past @most bytes, and fills in @error, which must last
 * as long as the stream. Other kinds of compression are refused by name. Returns 0 or -errno.
 */
int trawl_unpack(FILE **file, uint64_t most, struct trawl_error *error);

#ifdef __cplusplus
}
#endif

#endif
