// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * QUIC's long headers (RFC 9000, section 17.2), and the protection of Initial
 * packets (RFC 9001, sections 5.2 to 5.4; RFC 9369, section 3).
 */
#include "crypto.h"
#include "quic.h"

#define VERSION_1 1
#define VERSION_2 0x6b3343cf
#define LONG_HEADER 0x80
#define NUMBER_BYTES_MASK 0x03
#define PROTECTED_BITS 0x0f
#define MAX_NUMBER_BYTES 4
#define LONGEST_INTEGER 8
#define SHA256_BLOCK 64
#define SALT_SIZE 20

/* As version 1 numbers them. Version 2 adds one. */
enum {
	INITIAL = 0,
	RETRY = 3
};

static const struct {
	u8 salt[SALT_SIZE];
	const char *key, *iv, *hp;
} versions[] = {
	{ { 0x38, 0x76, 0x2c, 0xf7, 0xf5, 0x59, 0x34, 0xb3, 0x4d, 0x17,
	    0x9a, 0xe6, 0xa4, 0xc8, 0x0c, 0xad, 0xcc, 0xbb, 0x7f, 0x0a },
	  "tls13 quic key",
	  "tls13 quic iv",
	  "tls13 quic hp" },
	{ { 0x0d, 0xed, 0xe3, 0xde, 0xf7, 0x00, 0xa6, 0xdb, 0x81, 0x93,
	    0x81, 0xbe, 0x6e, 0x26, 0x9d, 0xcb, 0xf9, 0xbd, 0x2e, 0xd9 },
	  "tls13 quicv2 key",
	  "tls13 quicv2 iv",
	  "tls13 quicv2 hp" },
};

static u32 version_of(const u8 *head)
{
	return (u32)head[1] << 24 | head[2] << 16 | head[3] << 8 | head[4];
}

bool trawl_looks_like_quic(const u8 *head)
{
	return head[0] & LONG_HEADER &&
	       (version_of(head) == VERSION_1 || version_of(head) == VERSION_2);
}

bool trawl_quic_number(struct trawl_unread *in, u64 *number)
{
	u32 len;

	if (in->at == in->end)
		return false;
	len = 1U << (*in->at >> 6);
	if (len > in->end - in->at)
		return false;
	for (*number = *in->at++ & 0x3f; --len;)
		*number = *number << 8 | *in->at++;
	return true;
}

/* These two read at packet[*at], and move that on. */
static bool read_id(struct trawl_packet *packet, u32 *at, u32 to, struct trawl_quic_id *id)
{
	if (*at >= to || !trawl_packet_copy(packet, (*at)++, &id->len, 1) ||
	    id->len > min_t(u32, TRAWL_QUIC_MAX_ID, to - *at))
		return false;
	*at += id->len;
	return trawl_packet_copy(packet, *at - id->len, id->bytes, id->len);
}

static bool read_length(struct trawl_packet *packet, u32 *at, u32 to, u32 *length)
{
	u8 bytes[LONGEST_INTEGER];
	struct trawl_unread in = { bytes, bytes + min_t(u32, sizeof(bytes), to - *at) };
	u64 number;

	if (!trawl_packet_copy(packet, *at, bytes, in.end - in.at) ||
	    !trawl_quic_number(&in, &number))
		return false;
	*at += in.at - bytes;
	*length = number;
	return number <= to - *at;
}

bool trawl_quic_read_header(struct trawl_packet *packet, u32 from, u32 to,
			    struct trawl_quic_header *header)
{
	u8 head[5];
	u32 at = from + sizeof(head), type, token = 0, len;

	if (at > to || !trawl_packet_copy(packet, from, head, sizeof(head)) ||
	    !trawl_looks_like_quic(head))
		return false;
	header->is_version_2 = version_of(head) == VERSION_2;
	type = ((head[0] >> 4) - header->is_version_2) & 3;
	header->is_initial = type == INITIAL;
	if (type == RETRY || !read_id(packet, &at, to, &header->destination) ||
	    !read_id(packet, &at, to, &header->source) ||
	    (header->is_initial && !read_length(packet, &at, to, &token)))
		return false;
	at += token;
	if (!read_length(packet, &at, to, &len))
		return false;
	header->start = from;
	header->number_at = at;
	header->end = at + len;
	return true;
}

/* RFC 2104, for a key and a message of up to 32 bytes each. */
static void hmac(const u8 *key, u32 key_len, const u8 *message, u32 len, u8 *out)
{
	u8 block[SHA256_BLOCK + TRAWL_SHA256_SIZE], inner[TRAWL_SHA256_SIZE];

	memset(block, 0x36, SHA256_BLOCK);
	for (u32 i = 0; i < key_len; i++)
		block[i] ^= key[i];
	memcpy(block + SHA256_BLOCK, message, len);
	trawl_sha256(block, SHA256_BLOCK + len, inner);
	for (u32 i = 0; i < SHA256_BLOCK; i++)
		block[i] ^= 0x36 ^ 0x5c;
	memcpy(block + SHA256_BLOCK, inner, sizeof(inner));
	trawl_sha256(block, sizeof(block), out);
}

/* TLS's HKDF-Expand-Label with no context. Writes 32 bytes, of which the first @size count. */
static void expand(const u8 *secret, const char *label, u8 size, u8 *out)
{
	u8 len = strlen(label), info[TRAWL_SHA256_SIZE] = { 0, size, len };

	/* The label's NUL serves as the length of the context. */
	memcpy(info + 3, label, len + 1);
	info[len + 4] = 1;
	hmac(secret, TRAWL_SHA256_SIZE, info, len + 5, out);
}

/* Only the low @bits of a packet's number are sent. It is the nearest to @expected that has them. */
static u64 whole_number(u64 expected, u32 sent, u32 bits)
{
	u64 window = BIT_ULL(bits), number = (expected & ~(window - 1)) | sent;

	if (number + window / 2 <= expected)
		return number + window;
	return number > expected + window / 2 && number >= window ? number - window : number;
}

bool trawl_quic_open(const struct trawl_quic_header *header, const struct trawl_quic_id *id,
		     u8 *text, u64 *next_number, struct trawl_unread *frames)
{
	u32 clear = header->number_at - header->start, len = header->end - header->start;
	u8 secret[TRAWL_SHA256_SIZE], key[TRAWL_SHA256_SIZE], nonce[TRAWL_SHA256_SIZE];
	u32 version = header->is_version_2, number_bytes, sent = 0;
	u8 mask[TRAWL_AES_BLOCK];
	u64 number;

	if (len - clear < MAX_NUMBER_BYTES + TRAWL_AES_BLOCK)
		return false;
	hmac(versions[version].salt, SALT_SIZE, id->bytes, id->len, key);
	expand(key, "tls13 client in", TRAWL_SHA256_SIZE, secret);

	expand(secret, versions[version].hp, TRAWL_AES_BLOCK, key);
	trawl_aes(key, text + clear + MAX_NUMBER_BYTES, mask);
	text[0] ^= mask[0] & PROTECTED_BITS;
	number_bytes = 1 + (text[0] & NUMBER_BYTES_MASK);
	for (u32 i = 0; i < number_bytes; i++, clear++) {
		text[clear] ^= mask[1 + i];
		sent = sent << 8 | text[clear];
	}
	number = whole_number(*next_number, sent, 8 * number_bytes);

	expand(secret, versions[version].key, TRAWL_AES_BLOCK, key);
	expand(secret, versions[version].iv, TRAWL_GCM_NONCE, nonce);
	for (u32 i = 0; i < sizeof(number); i++)
		nonce[TRAWL_GCM_NONCE - 1 - i] ^= number >> 8 * i;
	len -= clear + TRAWL_AES_BLOCK;
	if (!trawl_gcm_open(key, nonce, text, clear, len))
		return false;
	*next_number = max_t(u64, *next_number, number + 1);
	*frames = (struct trawl_unread){ text + clear, text + clear + len };
	return true;
}
