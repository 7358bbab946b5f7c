// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* RFC 791 (IPv4), 8200 (IPv6), 4302 (AH), 9293 (TCP) and 768 (UDP). */
#include "packet.h"

enum {
	HOP_BY_HOP = 0,
	ICMP = 1,
	ROUTING = 43,
	FRAGMENT = 44,
	AUTHENTICATION = 51,
	ICMP6 = 58,
	DESTINATION = 60,
	SCTP = 132,
	UDP_LITE = 136,
	/* Not on the wire: a fragment with no transport header. */
	LATER_FRAGMENT = 256,
	MALFORMED,
};

#define TCP_FIN 0x01
#define TCP_SYN 0x02
#define TCP_RST 0x04

bool trawl_packet_copy(struct trawl_packet *packet, u32 from, u8 *buffer, u32 len)
{
	if (from > packet->len || len > packet->len - from)
		return false;
	while (len) {
		const u8 *bytes;
		u32 got = trawl_packet_piece(packet, from, from + len, &bytes);

		if (!got)
			return false;
		memcpy(buffer, bytes, got);
		buffer += got;
		from += got;
		len -= got;
	}
	return true;
}

/* Like skb_header_pointer(): @buffer is used only if the bytes are not in the head. */
static const u8 *header_at(struct trawl_packet *packet, u32 from, u8 *buffer, u32 len)
{
	if (likely(from + len <= packet->head_len))
		return packet->head + from;
	return trawl_packet_copy(packet, from, buffer, len) ? buffer : NULL;
}

static u32 read16(const u8 *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

/* These two return the protocol, and leave segment->start at its header. */
static u32 read_ipv4(struct trawl_packet *packet, struct trawl_segment *segment, const u8 *header)
{
	/* A length of 0 is what segmentation offload leaves. */
	if (read16(header + 2))
		segment->end = min_t(u32, packet->len, read16(header + 2));
	segment->start = 4 * (header[0] & 0xf);
	memcpy(segment->tuple.addresses, header + 12, 8);
	if (segment->start < 20)
		return MALFORMED;
	return read16(header + 6) & 0x1fff ? LATER_FRAGMENT : header[9];
}

static u32 read_ipv6(struct trawl_packet *packet, struct trawl_segment *segment, u8 *buffer)
{
	const u8 *header = header_at(packet, 0, buffer, 40);
	u32 next;

	if (!header)
		return MALFORMED;
	if (read16(header + 4))
		segment->end = min_t(u32, packet->len, 40 + read16(header + 4));
	segment->start = 40;
	memcpy(segment->tuple.addresses, header + 8, 32);

	for (next = header[6];; next = header[0]) {
		if (next != HOP_BY_HOP && next != ROUTING && next != FRAGMENT &&
		    next != AUTHENTICATION && next != DESTINATION)
			return next;
		header = header_at(packet, segment->start, buffer, 8);
		if (!header)
			return MALFORMED;
		if (next == AUTHENTICATION)
			segment->start += 4 * (header[1] + 2);
		else
			segment->start += next == FRAGMENT ? 8 : 8 * (header[1] + 1);
		if (next == FRAGMENT && read16(header + 2) & 0xfff8)
			return LATER_FRAGMENT;
	}
}

static bool read_tcp(struct trawl_packet *packet, struct trawl_segment *segment, u8 *buffer)
{
	const u8 *header = header_at(packet, segment->start, buffer, 20);

	if (!header || header[12] >> 4 < 5)
		return false;
	memcpy(segment->tuple.ports, header, 4);
	segment->syn = header[13] & TCP_SYN;
	segment->fin = header[13] & TCP_FIN;
	segment->rst = header[13] & TCP_RST;
	segment->seq = (read16(header + 4) << 16 | read16(header + 6)) + segment->syn;
	segment->start += 4 * (header[12] >> 4);
	return true;
}

bool trawl_find_payload(struct trawl_packet *packet, struct trawl_segment *segment)
{
	u8 buffer[40];
	const u8 *header = header_at(packet, 0, buffer, 20);
	u32 protocol = MALFORMED;

	if (!header)
		return false;
	*segment = (struct trawl_segment){ .tuple.version = header[0] >> 4, .end = packet->len };
	if (segment->tuple.version == 4)
		protocol = read_ipv4(packet, segment, header);
	else if (segment->tuple.version == 6)
		protocol = read_ipv6(packet, segment, buffer);

	if (protocol == MALFORMED || (protocol == TRAWL_TCP && !read_tcp(packet, segment, buffer)))
		return false;
	if (protocol == TRAWL_UDP) {
		header = header_at(packet, segment->start, buffer, 8);
		if (!header)
			return false;
		memcpy(segment->tuple.ports, header, 4);
	}
	if (protocol == TRAWL_UDP || protocol == UDP_LITE || protocol == ICMP || protocol == ICMP6)
		segment->start += 8;
	else if (protocol == SCTP)
		segment->start += 12;
	segment->protocol = protocol == LATER_FRAGMENT ? 0 : protocol;
	return segment->start <= segment->end;
}
