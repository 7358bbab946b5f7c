/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Collects terms as they are parsed, then packs and numbers them. */
#ifndef TRAWL_STORE_H
#define TRAWL_STORE_H

#include "terms.h"

struct trawl_store {
	struct trawl_builder *builder;
	struct trawl_terms terms; /* in scratch memory, in the order of arrival */
	size_t term_room, pool_room, class_room;
	size_t pool_used;
	u16 *class_index; /* open addressing; a class's symbol, or 0 */
	u32 class_slots;
	bool has_siblings;
};

/* @terms and @bytes are first guesses at the size. */
int trawl_store_init(struct trawl_store *store, struct trawl_builder *builder, size_t terms,
		     size_t bytes);

/* Returns the symbol for a class that is not empty, or -errno. */
int trawl_store_class(struct trawl_store *store, const struct trawl_class *class);

/* Both add a term with the pattern, len and errors of @term. */
int trawl_store_bytes(struct trawl_store *store, struct trawl_term term, const u8 *bytes,
		      bool ignore_case);
int trawl_store_symbols(struct trawl_store *store, struct trawl_term term, const u16 *symbols);

int trawl_store_finish(struct trawl_store *store, struct trawl_terms *terms);

#endif
