/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The names of the engines outside the core, written family:part,part. */
#ifndef TRAWL_VARIANTS_H
#define TRAWL_VARIANTS_H

#include <trawl.h>

#include "catalogue.h"

#define TRAWL_VARIANT_NAME_SIZE 48

/* Parts may come in any order, and those left out have defaults. Returns 0 or -EINVAL. */
int trawl_parse_variant(const char *name, struct trawl_guest *guest, struct trawl_error *error);

/* Writes the name in full, and returns it. */
const char *trawl_variant_name(const struct trawl_guest *guest, char *name);

/* Counts from 0, and returns NULL past the last. */
const struct trawl_engine_info *trawl_listed_variant(size_t index);

static inline enum trawl_drawing trawl_drawing_of(const struct trawl_guest *guest)
{
	return trawl_families[guest->family].drawing;
}

#endif
