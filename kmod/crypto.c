// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What QUIC needs, from the kernel's library code. Unlike the crypto API, that
 * takes a new key for each packet without allocating or sleeping. Not every
 * kernel has GCM there, so it is put together here as NIST SP 800-38D says.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <crypto/aes.h>
#include <crypto/algapi.h>
#include <crypto/gf128mul.h>
#include <crypto/sha2.h>

#include "../lib/core/net/crypto.h"
#include "compat.h"

#if TRAWL_HAS_CRYPTO

void trawl_sha256(const u8 *data, size_t len, u8 *digest)
{
	sha256(data, len, digest);
}

void trawl_aes(const u8 *key, const u8 *block, u8 *out)
{
	struct crypto_aes_ctx aes;

	aes_expandkey(&aes, key, AES_KEYSIZE_128);
	aes_encrypt(&aes, out, block);
}

static void ghash(be128 *sum, const be128 *key, const u8 *data, size_t len)
{
	for (size_t at = 0; at < len; at += AES_BLOCK_SIZE) {
		crypto_xor((u8 *)sum, data + at, min_t(size_t, len - at, AES_BLOCK_SIZE));
		gf128mul_lle(sum, key);
	}
}

static void add_key_stream(const struct crypto_aes_ctx *aes, const u8 *nonce, u32 count, u8 *text,
			   size_t len)
{
	__be32 counter[AES_BLOCK_SIZE / sizeof(__be32)];
	u8 stream[AES_BLOCK_SIZE];

	memcpy(counter, nonce, TRAWL_GCM_NONCE);
	for (size_t at = 0; at < len; at += AES_BLOCK_SIZE) {
		counter[3] = cpu_to_be32(count++);
		aes_encrypt(aes, stream, (const u8 *)counter);
		crypto_xor(text + at, stream, min_t(size_t, len - at, AES_BLOCK_SIZE));
	}
}

bool trawl_gcm_open(const u8 *key, const u8 *nonce, u8 *text, size_t clear, size_t len)
{
	be128 hash_key = {}, tag = {}, bits = { cpu_to_be64(8 * clear), cpu_to_be64(8 * len) };
	struct crypto_aes_ctx aes;

	aes_expandkey(&aes, key, AES_KEYSIZE_128);
	aes_encrypt(&aes, (u8 *)&hash_key, (const u8 *)&hash_key);
	ghash(&tag, &hash_key, text, clear);
	ghash(&tag, &hash_key, text + clear, len);
	ghash(&tag, &hash_key, (const u8 *)&bits, sizeof(bits));
	add_key_stream(&aes, nonce, 1, (u8 *)&tag, sizeof(tag));
	if (memcmp(&tag, text + clear + len, sizeof(tag)))
		return false;
	add_key_stream(&aes, nonce, 2, text + clear, len);
	return true;
}

#else

/* A kernel without that code still gets every other field. */
void trawl_sha256(const u8 *data, size_t len, u8 *digest)
{
	memset(digest, 0, TRAWL_SHA256_SIZE);
}

void trawl_aes(const u8 *key, const u8 *block, u8 *out)
{
	memset(out, 0, TRAWL_AES_BLOCK);
}

bool trawl_gcm_open(const u8 *key, const u8 *nonce, u8 *text, size_t clear, size_t len)
{
	pr_warn_once(
		"QUIC is not read: this kernel lacks CRYPTO_AES, CRYPTO_SHA256 or CRYPTO_GHASH\n");
	return false;
}

#endif
