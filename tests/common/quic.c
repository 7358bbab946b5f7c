// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nettle/gcm.h>
#include <nettle/hmac.h>

#include "messages.h"
#include "quic.h"

#define TAG 16

static void hmac_of(const void *key, size_t key_len, const void *text, size_t len, u8 *out)
{
	struct hmac_sha256_ctx hmac;

	hmac_sha256_set_key(&hmac, key_len, key);
	hmac_sha256_update(&hmac, len, text);
	hmac_sha256_digest(&hmac, SHA256_DIGEST_SIZE, out);
}

static void derive(const u8 *secret, const char *prefix, const char *label, u8 size, u8 *out)
{
	u8 info[64] = { 0, size, strlen(prefix) + strlen(label) };

	stpcpy(stpcpy((char *)info + 3, prefix), label);
	info[info[2] + 4] = 1;
	hmac_of(secret, SHA256_DIGEST_SIZE, info, info[2] + 5, out);
}

static void seal(const struct initial *initial, u8 *packet, u8 *number, u8 *payload, size_t len)
{
	static const char *const salts[] = {
		"\x38\x76\x2c\xf7\xf5\x59\x34\xb3\x4d\x17\x9a\xe6\xa4\xc8\x0c\xad\xcc\xbb\x7f\x0a",
		"\x0d\xed\xe3\xde\xf7\x00\xa6\xdb\x81\x93\x81\xbe\x6e\x26\x9d\xcb\xf9\xbd\x2e\xd9",
	};
	const char *prefix = initial->is_version_2 ? "tls13 quicv2 " : "tls13 quic ";
	u8 secret[32], key[32], iv[32], mask[16];
	struct gcm_aes128_ctx gcm;
	struct aes128_ctx aes;

	hmac_of(salts[initial->is_version_2], 20, initial->keys_from, strlen(initial->keys_from),
		key);
	derive(key, "tls13 ", "client in", 32, secret);
	derive(secret, prefix, "key", 16, key);
	derive(secret, prefix, "iv", 12, iv);
	for (u32 i = 0; i < 4; i++)
		iv[11 - i] ^= initial->number >> 8 * i;
	gcm_aes128_set_key(&gcm, key);
	gcm_aes128_set_iv(&gcm, 12, iv);
	gcm_aes128_update(&gcm, payload - packet, packet);
	gcm_aes128_encrypt(&gcm, len, payload, payload);
	gcm_aes128_digest(&gcm, TAG, payload + len);

	derive(secret, prefix, "hp", 16, key);
	aes128_set_encrypt_key(&aes, key);
	aes128_encrypt(&aes, sizeof(mask), mask, number + 4);
	packet[0] ^= mask[0] & 0xf;
	for (u32 i = 0; number + i < payload; i++)
		number[i] ^= mask[1 + i];
}

static u8 *put_id(u8 *at, const char *id)
{
	*at = id ? strlen(id) : 0;
	return put_bytes(at + 1, id, *at);
}

size_t put_initial(u8 *out, const struct initial *initial, const u8 *frames, size_t len)
{
	u32 number_bytes = initial->number_bytes ? initial->number_bytes : 4;
	u8 *at = put_number(out, (initial->is_version_2 ? 0xd0 : 0xc0) | (number_bytes - 1), 1);
	u8 *number, *payload;
	size_t padded;

	at = put_number(at, initial->is_version_2 ? 0x6b3343cf : 1, 4);
	at = put_id(at, initial->destination ? initial->destination : initial->keys_from);
	at = put_id(at, initial->source);
	at = initial->token_len ? put_number(at, 0x4000 | initial->token_len, 2) :
				  put_number(at, 0, 1);
	at = put_filler(at, 0x77, initial->token_len);
	number = at + 2;
	payload = put_number(number, initial->number, number_bytes);
	padded = max_t(size_t, (payload - out) + len + 3 + TAG, initial->size) - (payload - out) -
		 TAG;
	put_number(at, 0x4000 | (number_bytes + padded + TAG), 2);
	put_filler(put_bytes(payload, frames, len), 0, padded - len);
	seal(initial, out, number, payload, padded);
	return payload + padded + TAG - out;
}

size_t put_crypto_frame(u8 *out, const u8 *hello, size_t from, size_t to)
{
	u8 *at = put_number(put_number(out, 6, 1), 0x80000000 | from, 4);

	return put_bytes(put_number(at, 0x4000 | (to - from), 2), hello + from, to - from) - out;
}

size_t put_bare_hello(u8 *out, const char *name, u32 before, u32 after)
{
	size_t len = put_client_hello(out, name, before, after, 16384) - 5;

	memmove(out, out + 5, len);
	return len;
}

size_t put_quic_hello(u8 *out, const char *name)
{
	u8 hello[512], frames[512];
	size_t len = put_crypto_frame(frames, hello, 0, put_bare_hello(hello, name, 10, 10));

	return put_initial(out, &(struct initial){ .keys_from = "first-id", .size = 1200 }, frames,
			   len);
}
