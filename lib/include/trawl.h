/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* libtrawl: finds many patterns at once. Documentation/library.md is the manual. */
#ifndef TRAWL_H
#define TRAWL_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <trawl/types.h>

#ifdef __cplusplus
extern "C" {
#endif

enum trawl_isa {
	TRAWL_ISA_BEST,
	TRAWL_ISA_SCALAR,
	TRAWL_ISA_AVX2,
	TRAWL_ISA_AVX512,
	TRAWL_ISA_NEON,
};

/* trawl_options.flags */
#define TRAWL_AS_KERNEL 0x1u /* plan the set as the kernel module would, within its limits */
#define TRAWL_NO_START 0x2u /* starts, and the order at one end, are not needed and may be wrong */
#define TRAWL_MID_LINE 0x4u /* input does not begin a line, so ^ does not match at offset 0 */
#define TRAWL_MIRRORED 0x40u /* input comes last byte first; every pattern must be an expression */
#define TRAWL_LEFTMOST 0x100u /* only the leftmost-longest matches that do not overlap */
/* With TRAWL_LEFTMOST, they are chosen from only some of the matches: */
#define TRAWL_WHOLE_WORDS 0x200u /* those with no letter, digit or _ on either side */
#define TRAWL_WHOLE_INPUT 0x400u /* those that run from the input's start to its end */

/* Zero is the default of every field. Later releases add fields at the end. */
struct trawl_options {
	size_t size; /* sizeof(struct trawl_options) */
	const char *engine; /* a name that trawl_engine() lists */
	size_t max_memory; /* bytes held at any moment of compiling */
	uint32_t isa; /* an enum trawl_isa */
	uint32_t flags;
	const char *problem; /* a code like "SFOECO"; see Documentation/automata.md */
	size_t least_length; /* of a subpattern */
};

/* Returns 0 or -errno. @options and @error may be NULL. The set keeps no pointer to @patterns. */
int trawl_compile(const struct trawl_pattern *patterns, size_t count,
		  const struct trawl_options *options, struct trawl_set **set,
		  struct trawl_error *error);
size_t trawl_size(const struct trawl_set *set);
void trawl_free(struct trawl_set *set);

/*
 * Returns 0, or the value that @fn stopped it with. Any number of threads may share a set.
 * Only sets with TRAWL_LEFTMOST, or whose matches have no fixed length in bytes, allocate here,
 * and so may return -ENOMEM.
 */
int trawl_scan(const struct trawl_set *set, const void *data, size_t len, trawl_match_fn fn,
	       void *context);

/* One input that arrives in pieces. The set must outlive it. */
struct trawl_stream;

/* The bytes that each stream of @set takes; with TRAWL_LEFTMOST and expressions, at first. */
size_t trawl_stream_size(const struct trawl_set *set);
int trawl_stream_open(const struct trawl_set *set, struct trawl_stream **stream);
/* Returns as trawl_scan() does. A stream that was stopped ignores input until it is ended. */
int trawl_stream_scan(struct trawl_stream *stream, const void *data, size_t len, trawl_match_fn fn,
		      void *context);
/* Reports the matches that were waiting to see what follows them, and starts again at 0. */
int trawl_stream_end(struct trawl_stream *stream, trawl_match_fn fn, void *context);
void trawl_stream_close(struct trawl_stream *stream);

struct trawl_engine_info {
	const char *name;
	const char *accepts;
	const char *source;
};

/* Counts from 0, and returns NULL past the last. */
const struct trawl_engine_info *trawl_engine(size_t index);

enum trawl_explanation {
	TRAWL_EXPLAIN_TEXT, /* for people: the wording may change */
	TRAWL_EXPLAIN_DOT,
};

/* Returns 0 or -errno; -E2BIG if there are too many states to draw, -EOPNOTSUPP if none. */
int trawl_explain(const struct trawl_set *set, enum trawl_explanation form, FILE *out);

#ifdef __cplusplus
}
#endif

#endif
