/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The bounds of a name in raw bytes, where nothing has said which protocol they
 * are. A domain's term has been found; is it the whole end of a name?
 *
 *	TLS	00 00 00 0d 00 0b 00 00 08 a d s . t e s t 44 cd
 *	DNS	03 z i p 07 e x a m p l e 00
 *	text	/ / a d s . t e s t /
 *
 * A TLS server name follows three lengths that agree, and ends where they say.
 * A DNS name is matched only by the DNS form, from one of its length bytes.
 * Anything else is text, where a name ends at a byte that no label holds.
 */
#ifndef TRAWL_BOUNDS_H
#define TRAWL_BOUNDS_H

#include "domain.h"

/* From a match's end back over the longest DNS name, and the header's counts before it. */
#define TRAWL_LOOK_BACK (TRAWL_MAX_DOMAIN + 2 + 8)
/* After a match's end: a dot and one byte. */
#define TRAWL_LOOK_AHEAD 2
/* The same where a length byte could be text: another label, a pointer, and a byte after it. */
#define TRAWL_LONG_LOOK_AHEAD (1 + TRAWL_MAX_LABEL + 3)

/* Whether a domain's term at text[start, end), in either form, is a match. */
bool trawl_ends_a_name(const u8 *text, size_t len, size_t start, size_t end);

/* More than any domain, so that a longer name still has a part before its entry. */
#define TRAWL_LONGEST_NAME (TRAWL_MAX_DOMAIN + 2)

/* For such a match, writes the whole name in dotted form, or as much as fits. Returns its length. */
u32 trawl_name_around(const u8 *text, size_t start, size_t end, u8 name[TRAWL_LONGEST_NAME]);

/* Whether the term, as stored, can need the long look ahead. */
bool trawl_needs_long_look(const u8 *term, size_t len);

/* Of text[0, len), the terms that end in this many bytes are judged alike whatever follows. */
size_t trawl_names_settled(const u8 *text, size_t len, bool long_look);

#endif
