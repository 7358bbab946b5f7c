/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Fills in a struct trawl_error, which may be NULL. The functions return the error's number. */
#ifndef TRAWL_ERROR_H
#define TRAWL_ERROR_H

#include <trawl.h>

#include "../core/base/builder.h"

__attribute__((format(printf, 3, 4))) int trawl_error_set(struct trawl_error *error, int err,
							  const char *format, ...);
int trawl_error_from(struct trawl_error *error, int err, const struct trawl_failure *failure);

/* Frees all that a failed build holds. */
int trawl_abandon(struct trawl_builder *builder, struct trawl_error *error);

#endif
