// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <arpa/inet.h>
#include <errno.h>
#include <inttypes.h>
#include <pcap/pcap.h>
#include <string.h>
#include <trawl/packet.h>

#include "../common/escape.h"
#include "../common/frame.h"
#include "../common/input.h"
#include "../common/patterns.h"
#include "commands.h"

struct replay {
	const struct options *options;
	struct patterns patterns;
	struct trawl_inspector *inspector;
	struct timeval time; /* of the packet in hand */
	uint64_t packets, matching, last_matching, unread;
};

static void print_address(const char *key, const struct trawl_sighting *seen,
			  const uint8_t *address, uint16_t port)
{
	char text[INET6_ADDRSTRLEN];

	printf("\"%s\":\"%s\",", key,
	       inet_ntop(seen->version == 4 ? AF_INET : AF_INET6, address, text, sizeof(text)));
	if (seen->protocol == IPPROTO_TCP || seen->protocol == IPPROTO_UDP)
		printf("\"%s_port\":%u,", key, port);
}

static void print_sighting(const struct replay *replay)
{
	const struct trawl_sighting *seen = trawl_sighting(replay->inspector);

	printf("\"time\":%lld.%06u,", (long long)replay->time.tv_sec,
	       (unsigned int)replay->time.tv_usec % 1000000);
	print_address("source", seen, seen->source, seen->source_port);
	print_address("destination", seen, seen->destination, seen->destination_port);
	printf("\"field\":\"%s\",", field_names[seen->field]);
	if (!seen->name)
		return;
	fputs("\"name\":", stdout);
	put_json(seen->name, seen->name_len, stdout);
	putchar(',');
}

static int on_match(const struct trawl_match *match, void *context)
{
	struct replay *replay = context;

	replay->matching += replay->last_matching != replay->packets;
	replay->last_matching = replay->packets;
	if (replay->options->count)
		return 1;
	printf(replay->options->json ? "{\"packet\":%" PRIu64 "," : "%" PRIu64 "\t",
	       replay->packets);
	if (replay->options->json)
		print_sighting(replay);
	print_match(&replay->patterns, match, replay->options->json);
	return 0;
}

static int read_packets(struct replay *replay, pcap_t *capture, const char *name)
{
	int link_type = pcap_datalink(capture), result;
	bool may_block = ftell(pcap_file(capture)) < 0;
	struct pcap_pkthdr *header;
	const u_char *frame;

	if (!is_known_link(link_type))
		return complain(
			"%s: link type %s is not Ethernet, Linux cooked, loopback, raw IP, PPP, NFLOG or 802.11",
			name, pcap_datalink_val_to_description_or_dlt(link_type));

	while ((result = pcap_next_ex(capture, &header, &frame)) == 1 && !ferror(stdout)) {
		size_t start = find_ip_header(link_type, frame, header->caplen);

		replay->packets++;
		replay->time = header->ts;
		trawl_inspect(replay->inspector, frame + start, header->caplen - start,
			      header->ts.tv_sec, on_match, replay);
		replay->unread += !trawl_sighting(replay->inspector)->version;
		if (may_block && replay->last_matching == replay->packets)
			fflush(stdout);
	}
	if (replay->options->count)
		printf(replay->options->json ? "{\"count\":%" PRIu64 "}\n" : "%" PRIu64 "\n",
		       replay->matching);
	fflush(stdout);
	if (replay->unread)
		complain("%s: %" PRIu64 " of %" PRIu64
			 " frames held no IP packet that could be read",
			 name, replay->unread, replay->packets);
	if (result == PCAP_ERROR)
		return complain("%s: packet %" PRIu64 ": %s", name, replay->packets + 1,
				unpacking_fault(pcap_geterr(capture)));
	return replay->matching ? STATUS_MATCHED : STATUS_NO_MATCH;
}

static int read_capture(struct replay *replay, const char *path)
{
	char cause[PCAP_ERRBUF_SIZE];
	FILE *file = open_unpacked(path);
	pcap_t *capture;
	int status;

	if (!file)
		return STATUS_ERROR;
	capture = pcap_fopen_offline(file, cause);
	if (!capture) {
		close_input(file);
		return complain("%s: not a pcap or pcapng capture: %s", input_name(path),
				unpacking_fault(cause));
	}
	status = read_packets(replay, capture, input_name(path));
	pcap_close(capture);
	return status;
}

int run_pcap(const struct options *options)
{
	struct replay replay = { .options = options };
	struct options as_kernel = *options;
	struct trawl_set *set;
	int status;

	as_kernel.compile.flags |= TRAWL_AS_KERNEL;
	status = compile_patterns(&replay.patterns, &as_kernel, &set);
	if (!status &&
	    trawl_inspector_open_fields(set, fields_of(options),
					options->flow ? TRAWL_FOLLOW_FLOWS : 0, &replay.inspector))
		status = complain("out of memory");
	if (!status)
		status = read_capture(&replay, options->operand_count ? options->operands[0] : "-");
	trawl_inspector_close(replay.inspector);
	trawl_free(set);
	free_patterns(&replay.patterns);
	return status;
}
