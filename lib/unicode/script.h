/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A script is a UTF-8 pattern once it has been read: a row of tokens, in which
 * every position is a charset, and options and dialects are gone. The core's
 * own readers do the reading, so the syntax and its errors are the same.
 */
#ifndef TRAWL_SCRIPT_H
#define TRAWL_SCRIPT_H

#include "../core/expression/tree.h"
#include "charset.h"

enum trawl_token_kind {
	TRAWL_TOKEN_POSITION, /* with a charset's number */
	TRAWL_TOKEN_BAR,
	TRAWL_TOKEN_OPEN,
	TRAWL_TOKEN_CLOSE,
	TRAWL_TOKEN_ASSERTION, /* with its contexts */
	TRAWL_TOKEN_LEAST, /* of a repeat of what is before */
	TRAWL_TOKEN_MOST, /* after that, with 1 more than the bound, or 0 for none */
};

struct trawl_token {
	u32 kind : 3;
	u32 value : 29;
};

#define TRAWL_MANY_VARIANTS (1U << 20)

struct trawl_script {
	u32 first, tokens; /* none if the pattern is left to the core as it is */
	u32 flags, errors;
	/* How many rows of bytes it comes to, if each position takes each of its forms in turn. */
	u32 variants;
	bool is_bytes; /* it has no tokens, and means the same without TRAWL_UTF8 */
	bool is_rows; /* only positions and bars: alternatives of fixed length */
	bool branches; /* some position has several forms */
	bool fits_between_bytes; /* on bytes, it would find an empty match inside a character */
};

/* Its memory is scratch. */
struct trawl_scripts {
	struct trawl_charsets charsets;
	const struct trawl_pattern *pattern;
	struct trawl_script *script;
	struct trawl_token *token;
	u32 count, tokens;
	size_t token_room;
};

static inline const struct trawl_token *trawl_tokens_of(const struct trawl_scripts *scripts,
							u32 number)
{
	return scripts->token + scripts->script[number].first;
}

/* The positions from @token up to the next bar, or to @end. */
static inline u32 trawl_row_length(const struct trawl_token *token, const struct trawl_token *end)
{
	u32 len = 0;

	while (token + len < end && token[len].kind != TRAWL_TOKEN_BAR)
		len++;
	return len;
}

#define trawl_for_each_row(row, len, scripts, number)                                        \
	for (const struct trawl_token *(row) = trawl_tokens_of(scripts, number),             \
				      *row##_end = (row) + (scripts)->script[number].tokens; \
	     (row) < row##_end && ((len) = trawl_row_length(row, row##_end));                \
	     (row) += (len) + ((row) + (len) < row##_end))

/* Makes a script of each pattern, UTF-8 or not. Returns NULL on failure. Exact words get tokens only if it @reads_words. */
struct trawl_scripts *trawl_read_scripts(struct trawl_builder *builder,
					 const struct trawl_pattern *patterns, u32 count,
					 bool reads_words);

#endif
