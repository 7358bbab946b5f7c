/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The matchers that are compared. Each has a scan function for a struct runner. */
#ifndef TRAWL_BENCH_PEERS_H
#define TRAWL_BENCH_PEERS_H

#include "corpus.h"

struct peer {
	const struct haystack *haystack;
	void *compiled, *scratch;
	double build_seconds;
	size_t bytes;
	/* Of the last scan: the matches, and a sum over their patterns and ends. */
	uint64_t matches, digest;
};

/* Returns false if the engine refuses the patterns. */
bool build_engine(struct peer *peer, struct list list, const char *engine);
/* These exit on failure. */
void build_trawl(struct peer *peer, struct list list, enum trawl_isa isa);
void build_trawl_with(struct peer *peer, struct list list, struct trawl_options options);
void scan_trawl(void *peer);

/* Returns false, having said why, if Hyperscan refuses the patterns. */
bool build_hyperscan(struct peer *peer, struct list list);
void scan_hyperscan(void *peer);

/* For these, peer->compiled is the struct trawl_pattern. edlib finds only the best matches. */
void scan_memmem(void *peer);
void scan_edlib(void *peer);

#endif
