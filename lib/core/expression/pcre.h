/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The bytes and classes of TRAWL_PCRE, which differ from the pattern language's in many corners. */
#ifndef TRAWL_PCRE_H
#define TRAWL_PCRE_H

#include "../pattern/syntax.h"

/*
 * At a backslash that is not between brackets, after @captures capturing groups
 * have opened. Returns as trawl_read_item() does.
 */
int trawl_read_pcre_escape(struct trawl_cursor *c, u32 captures, struct trawl_class *class);

/* At "[". Returns TRAWL_WAS_CLASS or -errno. The class may be empty. */
int trawl_read_pcre_brackets(struct trawl_cursor *c, struct trawl_class *class);

/* Why an escape with this letter or digit is not taken, if it has a name in PCRE; or NULL. */
const char *trawl_unsupported_escape(int letter);

#endif
