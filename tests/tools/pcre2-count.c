// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Prints how many packets of an Ethernet capture have a payload in which PCRE2
 * finds one of the expressions on standard input.
 *
 * usage: pcre2-count CAPTURE <LIST
 */
#define PCRE2_CODE_UNIT_WIDTH 8
#include <err.h>
#include <net/ethernet.h>
#include <pcap/pcap.h>
#include <pcre2.h>

#include "../../lib/core/net/packet.h"

#define MOST_EXPRESSIONS 1000

static size_t read_expressions(pcre2_code **codes)
{
	size_t count = 0;
	char line[4096];

	while (count < MOST_EXPRESSIONS && fgets(line, sizeof(line), stdin)) {
		PCRE2_SIZE offset;
		int cause;

		codes[count] = pcre2_compile((PCRE2_SPTR)line, strcspn(line, "\n"), 0, &cause,
					     &offset, NULL);
		if (!codes[count])
			errx(2, "PCRE2 refuses line %zu", count + 1);
		pcre2_jit_compile(codes[count++], PCRE2_JIT_COMPLETE);
	}
	return count;
}

static bool any_matches(pcre2_code **codes, size_t count, const u8 *payload, size_t len,
			pcre2_match_data *data)
{
	for (size_t i = 0; i < count; i++) {
		int result = pcre2_match(codes[i], payload, len, 0, 0, data, NULL);

		if (result >= 0)
			return true;
		if (result != PCRE2_ERROR_NOMATCH)
			errx(2, "PCRE2 gave up on line %zu", i + 1);
	}
	return false;
}

int main(int argc, char **argv)
{
	char cause[PCAP_ERRBUF_SIZE] = "usage: pcre2-count CAPTURE <LIST";
	pcap_t *capture = argc == 2 ? pcap_open_offline(argv[1], cause) : NULL;
	pcre2_match_data *data = pcre2_match_data_create(1, NULL);
	static pcre2_code *codes[MOST_EXPRESSIONS];
	size_t count, matched = 0;
	struct pcap_pkthdr *header;
	const u_char *frame;

	if (!capture || !data)
		errx(2, "%s", cause);
	count = read_expressions(codes);
	while (pcap_next_ex(capture, &header, &frame) == 1 && header->caplen >= ETH_HLEN) {
		u32 len = header->caplen - ETH_HLEN;
		struct trawl_packet packet = { .head = frame + ETH_HLEN,
					       .head_len = len,
					       .len = len };
		struct trawl_segment segment;

		if (trawl_find_payload(&packet, &segment))
			matched += any_matches(codes, count, packet.head + segment.start,
					       segment.end - segment.start, data);
	}
	printf("%zu\n", matched);
	return 0;
}
