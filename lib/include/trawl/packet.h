/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Judges IP packets as the kernel's hooks and 'iptables -m trawl' do. */
#ifndef TRAWL_PACKET_H
#define TRAWL_PACKET_H

#include <trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Flags for opening an inspector. */
#define TRAWL_FOLLOW_FLOWS 0x1u /* follow TCP streams and QUIC hellos, as --flow does */
#define TRAWL_UNLISTED 0x2u /* report the names that the set does not match, as TRAWL_NO_PATTERN */
#define TRAWL_LIVE_TRAFFIC \
	0x4u /* hash flows with a secret, so that none can be crowded out at will */

/* One thread at a time may use an inspector. Its set must outlive it. */
struct trawl_inspector;

/* Returns 0 or -errno; -E2BIG if a pattern is longer than TRAWL_KERNEL_MAX_LENGTH. */
int trawl_inspector_open(const struct trawl_set *set, enum trawl_field field, uint32_t flags,
			 struct trawl_inspector **inspector);
/* The same for several fields at once: the TRAWL_FIELD_BIT() of each. */
int trawl_inspector_open_fields(const struct trawl_set *set, uint32_t fields, uint32_t flags,
				struct trawl_inspector **inspector);

/* Goes on with another set. Flows go on too, and earlier hits repeat as TRAWL_NO_PATTERN. */
int trawl_inspector_swap(struct trawl_inspector *inspector, const struct trawl_set *set);

/*
 * @packet begins with its IP header, and @seconds is its time, by which flows
 * expire. Offsets count from the start of the name or the payload; with flows,
 * from the first byte of the stream. Returns as trawl_scan() does.
 */
int trawl_inspect(struct trawl_inspector *inspector, const void *packet, size_t len,
		  uint64_t seconds, trawl_match_fn fn, void *context);

/* The same for a packet from GSO or GRO, which may hold several UDP datagrams of unknown size. */
int trawl_inspect_offloaded(struct trawl_inspector *inspector, const void *packet, size_t len,
			    uint64_t seconds, trawl_match_fn fn, void *context);

/* What is known of the packet in hand, or else of the last. Later releases add fields at the end. */
struct trawl_sighting {
	uint8_t source[16], destination[16]; /* as on the wire */
	uint16_t source_port, destination_port; /* 0 outside TCP and UDP */
	uint8_t version; /* 4 or 6; 0, like all the rest, if its headers cannot be read */
	uint8_t protocol;
	/* Afterwards, with flows: nothing later in this TCP connection needs a look. */
	uint8_t is_done;
	/* In the callback: where the match is. @name is NULL for the payload, or if it is gone. */
	uint8_t field;
	const char *name;
	size_t name_len;
};

/* Valid until the next call on @inspector, and in the callback until that returns. */
const struct trawl_sighting *trawl_sighting(struct trawl_inspector *inspector);

void trawl_inspector_close(struct trawl_inspector *inspector);

#ifdef __cplusplus
}
#endif

#endif
