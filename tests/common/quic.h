/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Builds QUIC's Initial packets with Nettle, sharing no code with what reads them. */
#ifndef TRAWL_TEST_QUIC_H
#define TRAWL_TEST_QUIC_H

#include "../../lib/core/base/env.h"

struct initial {
	bool is_version_2;
	const char *keys_from, *destination, *source; /* IDs; the second defaults to the first */
	u32 token_len;
	u32 number, number_bytes; /* 0 bytes stands for 4 */
	u32 size; /* it is padded to this */
};

/* Each returns the length that it wrote. */
size_t put_initial(u8 *out, const struct initial *initial, const u8 *frames, size_t len);
size_t put_crypto_frame(u8 *out, const u8 *hello, size_t from, size_t to);
/* A ClientHello with no record around it, and padding of these sizes around its name. */
size_t put_bare_hello(u8 *out, const char *name, u32 before, u32 after);
/* A datagram of 1,200 bytes with all of a short hello. */
size_t put_quic_hello(u8 *out, const char *name);

#endif
