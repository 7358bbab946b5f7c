/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Tells what kind of file a stream is by its first bytes, and reads gzip through zlib. */
#ifndef TRAWL_UNPACK_H
#define TRAWL_UNPACK_H

#include <trawl/list.h>

#include "../core/base/env.h"

/* As trawl_unpack(), but closing a new stream leaves the old one open. */
int trawl_unpack_borrowed(FILE **file, u64 most, struct trawl_error *error);

/* Names the kind of binary file that begins with @bytes, or returns NULL. */
const char *trawl_binary_kind(const u8 *bytes, size_t len);

#endif
