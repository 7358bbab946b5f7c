// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * How costs grow with the list and the text, and what looking up a name costs.
 *
 * usage: scaling DOMAINS TEXT DNS.pcap TLS.pcap HTTP.pcap
 */
#include <err.h>
#include <malloc.h>
#include <trawl/packet.h>

#include "peers.h"
#include "timing.h"

#define FEW_DOMAINS 100

struct building {
	struct peer peer;
	struct list list;
};

static void build(void *context)
{
	struct building *building = context;

	trawl_free(building->peer.compiled);
	build_trawl(&building->peer, building->list, TRAWL_ISA_BEST);
}

static void compare_sizes(const char *list_path, const char *text_path)
{
	struct list all = read_patterns(list_path, NULL, TRAWL_LITERAL | TRAWL_ICASE, 0);
	struct building builds[] = { { .list = thin_out(all, all.count / 10) }, { .list = all } };
	struct haystack text = read_haystack(text_path, false);
	struct haystack texts[] = { text, recut(&text, 10 * text.len, 10 * text.len) };
	struct peer scans[] = { { &texts[0] }, { &texts[1] } };
	struct runner runners[] = { { build, &builds[0] }, { build, &builds[1] } };

	/* Or only the larger set would pay for fresh pages, as any first build does. */
	mallopt(M_MMAP_THRESHOLD, 64 << 10);
	race(runners, 2);
	printf("Ten times the patterns (%zu domains): %.1f times the build time, %.1f times the memory.\n",
	       all.count, runners[1].seconds / runners[0].seconds,
	       (double)builds[1].peer.bytes / (double)builds[0].peer.bytes);
	for (size_t i = 0; i < 2; i++) {
		scans[i].compiled = builds[1].peer.compiled;
		runners[i] = (struct runner){ scan_trawl, &scans[i] };
	}
	race(runners, 2);
	printf("Ten times the text: %.1f times the scan time.\n\n",
	       runners[1].seconds / runners[0].seconds);
}

/* A domain is two terms, as text and as DNS writes it, so this is no ordinary long list. */
static void search_payloads(struct list domains, const char *path)
{
	struct haystack payloads = read_haystack(path, false);
	struct peer peer = { &payloads };
	struct runner runner = { scan_trawl, &peer };

	build_trawl(&peer, domains, TRAWL_ISA_BEST);
	race(&runner, 1);
	printf("As domains, in raw HTTP payloads: %.0f MB/s, in %.1f MB.\n\n",
	       (double)payloads.len / runner.seconds / 1e6, (double)peer.bytes / 1e6);
	trawl_free(peer.compiled);
}

struct lookups {
	struct trawl_inspector *inspector;
	struct haystack *packets;
};

static int stop(const struct trawl_match *match, void *context)
{
	return 1;
}

static int inspect(struct trawl_inspector *inspector, struct piece packet)
{
	return trawl_inspect(inspector, packet.bytes, packet.len, 0, stop, NULL);
}

static void look_up(void *context)
{
	const struct lookups *lookups = context;

	for (size_t i = 0; i < lookups->packets->count; i++)
		inspect(lookups->inspector, lookups->packets->piece[i]);
}

static struct trawl_inspector *inspector_for(struct list list, enum trawl_field field)
{
	struct trawl_inspector *inspector;
	struct peer peer;

	/* The kernel has no vectors for names either. */
	build_trawl(&peer, list, TRAWL_ISA_SCALAR);
	if (trawl_inspector_open(peer.compiled, field, 0, &inspector))
		errx(2, "the inspector cannot be opened");
	return inspector;
}

static void compare_lookups(struct list all, enum trawl_field field, const char *name,
			    const char *path)
{
	struct trawl_inspector *any =
		inspector_for((struct list){ &(struct trawl_pattern){ ".", 1 }, 1 }, field);
	struct haystack packets = read_haystack(path, true);
	struct lookups few = { inspector_for(thin_out(all, FEW_DOMAINS), field), &packets };
	struct lookups many = { inspector_for(all, field), &packets };
	struct runner runners[] = { { look_up, &few }, { look_up, &many } };
	size_t named = 0;

	for (size_t i = 0; i < packets.count; i++)
		if (inspect(any, packets.piece[i]))
			packets.piece[named++] = packets.piece[i];
	packets.count = named;
	race(runners, 2);
	printf("| %s | %zu | %.0f | %.0f | %.2f |\n", name, named,
	       1e9 * runners[0].seconds / (double)named, 1e9 * runners[1].seconds / (double)named,
	       runners[1].seconds / runners[0].seconds);
}

int main(int argc, char **argv)
{
	struct list domains;

	if (argc != 6)
		errx(2, "usage: scaling DOMAINS TEXT DNS.pcap TLS.pcap HTTP.pcap");
	compare_sizes(argv[1], argv[2]);

	domains = read_patterns(argv[1], "domains", 0, 0);
	search_payloads(domains, argv[5]);
	printf("| Field | Packets with a name | ns a packet, %d domains | %zu domains | Ratio |\n|---|--:|--:|--:|--:|\n",
	       FEW_DOMAINS, domains.count);
	compare_lookups(domains, TRAWL_FIELD_DNS, "dns", argv[3]);
	compare_lookups(domains, TRAWL_FIELD_SNI, "sni", argv[4]);
	compare_lookups(domains, TRAWL_FIELD_HOST, "host", argv[5]);
	return 0;
}
