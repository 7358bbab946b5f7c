/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * An entry is a pattern with TRAWL_DOMAIN. Its other flags say which names it
 * covers, and whether it blocks them or is an exception. A fixed entry is a
 * name. A loose one is a wildcard, an expression or several conditions, and
 * can only be tried on a name whose bounds are known.
 */
#ifndef TRAWL_ENTRY_H
#define TRAWL_ENTRY_H

#include "domain.h"
#include "syntax.h"

#define TRAWL_LOOSE_FLAGS (TRAWL_WILDCARD | TRAWL_PCRE | TRAWL_CONDITIONS)
#define TRAWL_ENTRY_FLAGS                                                                      \
	(TRAWL_EXACT | TRAWL_SUBDOMAINS | TRAWL_EXCEPTION | TRAWL_OVERRIDE | TRAWL_IMPORTANT | \
	 TRAWL_CANCEL | TRAWL_MATCH_CASE | TRAWL_LOOSE_FLAGS)
#define TRAWL_MAX_WILDCARD 255

/* Only a fixed entry that blocks is searched for in raw bytes. */
static inline bool trawl_entry_has_terms(u32 flags)
{
	return !(flags & (TRAWL_LOOSE_FLAGS | TRAWL_EXCEPTION | TRAWL_CANCEL));
}

/* One test of a loose entry. A wildcard or an expression alone is an entry of one condition. */
struct trawl_condition {
	const u8 *text;
	u32 len;
	u32 flags; /* which names a wildcard covers, and TRAWL_MATCH_CASE */
	u32 pattern;
	bool is_expression, negated;
};

/* Reads the loose entry's condition at in->at, and moves past it. */
struct trawl_condition trawl_next_condition(struct trawl_cursor *in);

/* Returns 0, or -errno for an entry that is not well formed. Expressions are not read. */
int trawl_check_entry(struct trawl_cursor *in);

static inline bool trawl_is_wild(u8 byte)
{
	return byte == '*' || byte == '?' || byte == '%';
}

bool trawl_wildcard_covers(const struct trawl_condition *wildcard, const u8 *name, u32 len);

#endif
