/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A domain is two terms, its dotted form and its DNS form. Either must stand as
 * the whole end of a name, which bounds.h judges.
 *
 *	art.test	\x03art\x04test\x00
 */
#ifndef TRAWL_DOMAIN_H
#define TRAWL_DOMAIN_H

#include "../base/bytes.h"

#define TRAWL_MAX_DOMAIN 253
#define TRAWL_MAX_LABEL 63

static inline bool trawl_is_label_byte(u8 byte)
{
	return trawl_is_letter(byte) || (byte >= '0' && byte <= '9') || byte == '-' || byte == '_';
}

/* Returns NULL if @name is a dotted name, or else the fault, at @offset. */
const char *trawl_domain_fault(const u8 *name, size_t len, size_t *offset);

/* Writes the @len + 2 bytes of a valid name's DNS form. */
void trawl_domain_to_wire(const u8 *name, size_t len, u8 *wire);

#endif
