/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* With -x, a long list of plain strings needs no search: each line is looked up in a hash table. */
#ifndef TRAWL_GREP_LINESET_H
#define TRAWL_GREP_LINESET_H

#include <stdbool.h>
#include <trawl.h>

struct lineset_slot {
	uint32_t check; /* the bits of the hash that did not choose the slot */
	uint32_t number; /* of the string, from 1; 0 in an empty slot */
};

/* All zero for none. The caller frees the slots. */
struct lineset {
	const struct trawl_pattern *string;
	struct lineset_slot *slot;
	size_t mask, longest;
	uint64_t seed;
	bool ignores_case;
};

/* It keeps the pointer to @strings. Returns 0, or STATUS_ERROR having said why. */
int make_lineset(struct lineset *set, const struct trawl_pattern *strings, size_t count,
		 bool ignores_case);

/* @text is not read if it is longer than every string. */
bool lineset_has(const struct lineset *set, const char *text, uint64_t len);

#endif
