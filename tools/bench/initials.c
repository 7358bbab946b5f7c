// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What it costs to name a QUIC connection, keys and all.
 *
 * usage: initials DOMAINS CAPTURE...   (of clients' first datagrams)
 */
#include <err.h>
#include <string.h>
#include <trawl/packet.h>

#include "peers.h"
#include "timing.h"

struct replay {
	struct trawl_inspector *inspector;
	struct haystack packets;
	uint64_t seconds;
};

static int stop(const struct trawl_match *match, void *context)
{
	return 1;
}

/* Each run is an hour after the last, so that its flows are new. */
static void replay_all(void *context)
{
	struct replay *replay = context;

	replay->seconds += 3600;
	for (size_t i = 0; i < replay->packets.count; i++)
		trawl_inspect(replay->inspector, replay->packets.piece[i].bytes,
			      replay->packets.piece[i].len, replay->seconds, stop, NULL);
}

static void time_capture(const struct trawl_set *set, const char *path)
{
	struct haystack packets = read_haystack(path, true);
	struct replay alone = { .packets = packets }, followed = { .packets = packets };
	struct runner runners[] = { { replay_all, &alone }, { replay_all, &followed } };
	const char *slash = strrchr(path, '/');

	if (trawl_inspector_open(set, TRAWL_FIELD_SNI, 0, &alone.inspector) ||
	    trawl_inspector_open(set, TRAWL_FIELD_SNI, TRAWL_FOLLOW_FLOWS, &followed.inspector))
		errx(2, "the inspector cannot be opened");
	race(runners, 2);
	printf("| %s | %zu | %.1f | %.1f |\n", slash ? slash + 1 : path, packets.count,
	       1e6 * runners[0].seconds / (double)packets.count,
	       1e6 * runners[1].seconds / (double)packets.count);
	trawl_inspector_close(alone.inspector);
	trawl_inspector_close(followed.inspector);
}

int main(int argc, char **argv)
{
	struct peer peer;

	if (argc < 3)
		errx(2, "usage: initials DOMAINS CAPTURE...");
	build_trawl(&peer, read_patterns(argv[1], "domains", 0, 0), TRAWL_ISA_SCALAR);
	puts("| Capture | Datagrams | µs each, all opened | With `--flow` |\n|---|--:|--:|--:|");
	for (int i = 2; i < argc; i++)
		time_capture(peer.compiled, argv[i]);
	return 0;
}
