/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Searches with TRAWL_LEFTMOST. The set is searched as any other, and its matches
 * are offered to a choice (choice.h). A chosen match is reported once the horizon
 * has passed its start: that is the earliest place where a match may yet start.
 */
#ifndef TRAWL_LEFTMOST_H
#define TRAWL_LEFTMOST_H

#include "../core/search/set.h"

/* The last step of compiling. @flags are those of struct trawl_options. */
void trawl_leftmost_prepare(struct trawl_set *set, u32 flags, const struct trawl_pattern *patterns,
			    size_t count);

/* As trawl_scan(). */
int trawl_leftmost_scan(const struct trawl_set *set, const u8 *text, size_t len, trawl_match_fn fn,
			void *context);

/* A stream. Its memory has trawl_leftmost_size() bytes, zeroed at first and aligned for a u64. */
struct trawl_leftmost;

size_t trawl_leftmost_size(const struct trawl_set *set);
/* Starts an input, and frees whatever the last one took. */
void trawl_leftmost_rewind(struct trawl_leftmost *stream, const struct trawl_set *set);
/* Both return as trawl_scan() does. */
int trawl_leftmost_next(struct trawl_leftmost *stream, const u8 *text, size_t len,
			trawl_match_fn fn, void *context);
int trawl_leftmost_end(struct trawl_leftmost *stream, trawl_match_fn fn, void *context);
/* Frees what it has allocated, but not its own memory. */
void trawl_leftmost_free(struct trawl_leftmost *stream);

#endif
