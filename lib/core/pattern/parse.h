/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_PARSE_H
#define TRAWL_PARSE_H

#include "store.h"
#include "syntax.h"

/* Reads the patterns that are regular expressions. @symbols has room for the longest term. */
struct trawl_reader {
	int (*read)(struct trawl_reader *reader, struct trawl_store *store, struct trawl_cursor *in,
		    u16 *symbols);
};

/* For a reader: adds a term with the k of @in. */
int trawl_store_alternative(struct trawl_store *store, struct trawl_cursor *in, const u16 *symbols,
			    u32 len);

/* Turns patterns into @terms. A failure names the pattern and the offset in it. */
int trawl_parse_with(struct trawl_builder *builder, const struct trawl_pattern *patterns,
		     size_t count, struct trawl_terms *terms, struct trawl_reader *expressions);

/* The same for patterns of which none is an expression. */
static inline int trawl_parse(struct trawl_builder *builder, const struct trawl_pattern *patterns,
			      size_t count, struct trawl_terms *terms)
{
	return trawl_parse_with(builder, patterns, count, terms, NULL);
}

#endif
