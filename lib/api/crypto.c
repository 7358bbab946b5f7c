// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What QUIC needs, from Nettle, which allocates nothing. */
#include <nettle/gcm.h>
#include <nettle/sha2.h>

#include "../core/net/crypto.h"

void trawl_sha256(const u8 *data, size_t len, u8 *digest)
{
	struct sha256_ctx sha;

	sha256_init(&sha);
	sha256_update(&sha, len, data);
	sha256_digest(&sha, TRAWL_SHA256_SIZE, digest);
}

void trawl_aes(const u8 *key, const u8 *block, u8 *out)
{
	struct aes128_ctx aes;

	aes128_set_encrypt_key(&aes, key);
	aes128_encrypt(&aes, TRAWL_AES_BLOCK, out, block);
}

bool trawl_gcm_open(const u8 *key, const u8 *nonce, u8 *text, size_t clear, size_t len)
{
	struct gcm_aes128_ctx gcm;
	u8 tag[TRAWL_AES_BLOCK];

	gcm_aes128_set_key(&gcm, key);
	gcm_aes128_set_iv(&gcm, TRAWL_GCM_NONCE, nonce);
	gcm_aes128_update(&gcm, clear, text);
	gcm_aes128_decrypt(&gcm, len, text + clear, text + clear);
	gcm_aes128_digest(&gcm, sizeof(tag), tag);
	return !memcmp(tag, text + clear + len, sizeof(tag));
}
