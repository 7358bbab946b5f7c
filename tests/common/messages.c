// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "messages.h"

u8 *put_number(u8 *at, size_t number, u32 bytes)
{
	while (bytes--)
		*at++ = number >> 8 * bytes;
	return at;
}

u8 *put_bytes(u8 *at, const void *bytes, size_t len)
{
	if (len)
		memcpy(at, bytes, len);
	return at + len;
}

u8 *put_filler(u8 *at, u8 byte, size_t len)
{
	return (u8 *)memset(at, byte, len) + len;
}

size_t put_dns_query(u8 *out, const char *name, bool over_tcp)
{
	u8 *at = out + (over_tcp ? 2 : 0), *label;

	at = put_bytes(at, "\x12\x34\x01\x00\x00\x01\0\0\0\0\0\0", 12);
	for (label = at++;; name++) {
		if (*name && *name != '.') {
			*at++ = *name;
			continue;
		}
		*label = at - label - 1;
		label = at++;
		if (!*name)
			break;
	}
	at = put_bytes(label, "\0\0\1\0\1", 5);
	if (over_tcp)
		put_number(out, at - out - 2, 2);
	return at - out;
}

size_t put_dns_alias(u8 *out, const char *name, const char *target, bool over_tcp)
{
	u8 *message = out + (over_tcp ? 2 : 0), *at = message + put_dns_query(message, name, false);
	/* A query for the target has it in DNS form, between these many bytes. */
	const size_t header = 12, type_and_class = 4;
	size_t len = put_dns_query(at, target, false) - header - type_and_class;

	message[2] |= 0x80;
	message[7] = 1;
	at = put_number(put_bytes(at, "\xc0\x0c\0\5\0\1\0\0\0\x3c", 10), len, 2) + len;
	if (over_tcp)
		put_number(out, at - message, 2);
	return at - out;
}

static u8 *put_padding(u8 *at, u32 len)
{
	return put_filler(put_number(put_number(at, 21, 2), len, 2), 0, len);
}

size_t put_client_hello(u8 *out, const char *name, u32 before, u32 after, u32 record)
{
	size_t len = strlen(name), extensions = before + after + len + 17, body = extensions + 77;
	size_t records = DIV_ROUND_UP(body + 4, record);
	u8 *hello = out + 5 * records, *at = put_number(hello, 1 << 24 | body, 4);

	at = put_filler(put_number(at, 0x0303, 2), 0xaa, 32);
	at = put_filler(put_number(at, 32, 1), 0xbb, 32);
	at = put_bytes(at, "\0\4\x13\x01\x13\x02\1\0", 8);
	at = put_padding(put_number(at, extensions, 2), before);
	at = put_number(put_number(put_number(at, len + 5, 4), len + 3, 2), len, 3);
	put_padding(put_bytes(at, name, len), after);

	at = out;
	for (size_t done = 0; done < body + 4; done += record) {
		size_t size = min_t(size_t, record, body + 4 - done);

		at = put_number(put_number(at, 0x160301, 3), size, 2);
		at = (u8 *)memmove(at, hello + done, size) + size;
	}
	return at - out;
}

size_t put_http_request(u8 *out, const char *host)
{
	static const char head[] = "GET /a HTTP/1.1\r\nReferer: http://art.test/\r\nHost: ";
	u8 *at = put_bytes(put_bytes(out, head, sizeof(head) - 1), host, strlen(host));

	return put_bytes(at, "\r\n\r\n", 4) - out;
}

size_t put_message(u8 *out, enum trawl_field field, const char *name)
{
	if (field == TRAWL_FIELD_DNS)
		return put_dns_query(out, name, true);
	if (field == TRAWL_FIELD_ANSWER)
		return put_dns_alias(out, "www.shop.test", name, true);
	if (field == TRAWL_FIELD_SNI)
		return put_client_hello(out, name, 10, 10, 16384);
	return put_http_request(out, name);
}

/* From 192.0.2.1 to 192.0.2.2. */
static u8 *put_ipv4(u8 *out, const struct envelope *envelope, u8 protocol, size_t len)
{
	u32 header = envelope->options ? 24 : 20, sum = 0;
	u8 *at = put_number(put_number(out, 0x4000 | header / 4 << 8, 2), header + len, 2);

	at = put_number(put_number(at, 0, 4), 64U << 24 | protocol << 16, 4);
	at = put_filler(put_bytes(at, "\xc0\0\2\1\xc0\0\2\2", 8), 1, header - 20);
	for (u32 i = 0; i < header; i += 2)
		sum += out[i] << 8 | out[i + 1];
	sum = (sum & 0xffff) + (sum >> 16);
	put_number(out + 10, ~(sum + (sum >> 16)), 2);
	return at;
}

/* From 2001:db8::1 to 2001:db8::2. The options are hop-by-hop, destination and first fragment. */
static u8 *put_ipv6(u8 *out, const struct envelope *envelope, u8 protocol, size_t len)
{
	u8 *at = put_number(put_number(out, 0x60000000, 4), len + (envelope->options ? 24 : 0), 2);

	at = put_number(at, (envelope->options ? 0 : protocol << 8) | 64, 2);
	for (u32 host = 1; host <= 2; host++)
		at = put_number(put_filler(put_number(at, 0x20010db8, 4), 0, 11), host, 1);
	if (!envelope->options)
		return at;
	at = put_bytes(at, "\x3c\0\1\4\0\0\0\0\x2c\0\1\4\0\0\0\0", 16);
	return put_filler(put_number(at, protocol, 1), 0, 7);
}

size_t put_packet(u8 *out, const struct envelope *envelope, const void *payload, size_t len)
{
	size_t header = !envelope->tcp ? 8 : envelope->options ? 32 : 20;
	u8 protocol = envelope->tcp ? 6 : 17;
	u8 *at = (envelope->ipv6 ? put_ipv6 : put_ipv4)(out, envelope, protocol, header + len);

	at = put_number(put_number(at, envelope->port, 2),
			envelope->to_port ? envelope->to_port : 9, 2);
	if (envelope->tcp) {
		at = put_number(put_number(at, envelope->seq, 4), 0, 4);
		at = put_number(at,
				header << 26 |
					((envelope->syn ? 0x02 : 0x10) | envelope->closing) << 16 |
					0xffff,
				4);
		at = put_filler(put_number(at, 0, 4), 1, header - 20);
	} else {
		at = put_number(at, (header + len) << 16, 4);
	}
	return put_bytes(at, payload, len) - out;
}
