/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The server name in QUIC, versions 1 and 2 (RFC 9000, 9001 and 9369).
 *
 * A client sends its TLS hello in Initial packets. They are encrypted, but with
 * keys that anyone can derive from the connection ID that the first of them is
 * addressed to. Inside are CRYPTO frames, each with a piece of the hello and its
 * offset. Browsers shuffle the pieces and spread them over several datagrams,
 * and cut them afresh when they send them again. So a flow keeps the name once
 * it is read, and every later Initial of the connection is judged by it.
 */
#ifndef TRAWL_QUIC_H
#define TRAWL_QUIC_H

#include "inspect.h"

#define TRAWL_QUIC_MAX_ID 20

struct trawl_quic_id {
	u8 len;
	u8 bytes[TRAWL_QUIC_MAX_ID];
};

/* A client's side of a connection. */
struct trawl_quic {
	u64 next_number; /* one more than the highest packet number so far */
	u32 next; /* the offset in the hello that the parser wants */
	struct trawl_quic_id id; /* from which the keys come */
	bool has_id, is_read, has_name;
	struct trawl_field_parser parser;
};

/* Searches inspection->segment, a datagram. Returns false if it is not of QUIC's handshake. */
bool trawl_inspect_quic(struct trawl_inspection *inspection);

/* The rest is in quic_packet.c. */

/* A packet with a long header. The offsets count from the start of the IP packet. */
struct trawl_quic_header {
	u32 start, number_at, end;
	bool is_version_2, is_initial;
	struct trawl_quic_id destination, source;
};

/* Whether the five bytes at @head are the start of a long header. */
bool trawl_looks_like_quic(const u8 *head);

/* Returns false if no whole packet with a long header starts at packet[from]. */
bool trawl_quic_read_header(struct trawl_packet *packet, u32 from, u32 to,
			    struct trawl_quic_header *header);

/*
 * Decrypts an Initial in place, and sets @frames to its frames. @text is a copy
 * of it. Returns false if @id does not give its keys; else moves @next_number on.
 */
bool trawl_quic_open(const struct trawl_quic_header *header, const struct trawl_quic_id *id,
		     u8 *text, u64 *next_number, struct trawl_unread *frames);

/* Reads a variable-length integer. Returns false if the bytes run out. */
bool trawl_quic_number(struct trawl_unread *in, u64 *number);

#endif
