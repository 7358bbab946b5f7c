/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Judges IP packets as 'iptables -m trawl' does. */
#ifndef TRAWL_PACKET_H
#define TRAWL_PACKET_H

#include <trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* For trawl_inspector_open(): follow TCP streams, as --flow does. */
#define TRAWL_FOLLOW_FLOWS 0x1u

/* One thread at a time may use an inspector. Its set must outlive it. */
struct trawl_inspector;

/* Returns 0 or -errno; -E2BIG if a pattern is longer than TRAWL_KERNEL_MAX_LENGTH. */
int trawl_inspector_open(const struct trawl_set *set, enum trawl_field field, uint32_t flags,
			 struct trawl_inspector **inspector);

/*
 * @packet begins with its IP header, and @seconds is its time, by which flows
 * expire. Offsets count from the start of the name or the payload; with flows,
 * from the first byte of the stream. Returns as trawl_scan() does.
 */
int trawl_inspect(struct trawl_inspector *inspector, const void *packet, size_t len,
		  uint64_t seconds, trawl_match_fn fn, void *context);

void trawl_inspector_close(struct trawl_inspector *inspector);

#ifdef __cplusplus
}
#endif

#endif
