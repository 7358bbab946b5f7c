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

/* One position of the pattern language. Returns as trawl_read_item() does. */
int trawl_read_position(struct trawl_cursor *in, struct trawl_class *class);

/* Returns how many times the position before stands, or -errno. */
int trawl_read_times(struct trawl_cursor *in);

/* Checks an alternative of @len positions that began at @start, and describes it. */
int trawl_make_term(struct trawl_cursor *in, size_t start, u32 len, struct trawl_term *term);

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
