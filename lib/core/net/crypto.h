/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What QUIC needs of the platform: kmod/crypto.c takes it from the kernel, and
 * lib/api/crypto.c from Nettle. The keys are public, so nothing need be wiped.
 */
#ifndef TRAWL_NET_CRYPTO_H
#define TRAWL_NET_CRYPTO_H

#include "../base/env.h"

#define TRAWL_SHA256_SIZE 32
#define TRAWL_AES_BLOCK 16 /* also the size of a key, and of GCM's tag */
#define TRAWL_GCM_NONCE 12

void trawl_sha256(const u8 *data, size_t len, u8 *digest);

/* Encrypts one block with AES-128. */
void trawl_aes(const u8 *key, const u8 *block, u8 *out);

/*
 * AES-128-GCM. @text has @clear bytes that are only authenticated, then @len to
 * decrypt in place, and then the tag. Returns whether the tag is right.
 */
bool trawl_gcm_open(const u8 *key, const u8 *nonce, u8 *text, size_t clear, size_t len);

#endif
