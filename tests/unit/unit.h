/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_TEST_UNIT_H
#define TRAWL_TEST_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <trawl.h>

#include <cmocka.h>

#include "../../lib/api/engines.h"
#include "../common/sample.h"

/* Seeds are this many times as many when TRAWL_TEST_EFFORT says so. */
u32 seeds(u32 usual);

/* These fail the test if the patterns are refused. @texts ends with NULL. */
struct trawl_set *compile_texts(const char *const *texts, u32 flags, const char *engine);
struct trawl_set *compile_one(const char *text, u32 flags);

size_t count_matches(const struct trawl_set *set, const void *text, size_t len);
int count_match(const struct trawl_match *match, void *count);

/* A copy of @text that begins, or ends, at a page that is not mapped. Valid until the next call. */
const u8 *guarded(const void *text, size_t len, bool at_end);

/* Scans the sample whole and in random pieces, and fails the test on any other matches than its own. */
void check_sample(const struct trawl_set *set, const struct sample *sample, const char *engine,
		  u64 seed);

/* Fills text[0, len) with the first @letters of the alphabet, and ends it with a NUL. */
void random_word(u64 *random, char *text, size_t len, u32 letters);

/* The same for one text and its @count matches. */
void check_text(const struct trawl_set *set, const char *text, const struct trawl_match *matches,
		size_t count, u64 seed);

#endif
