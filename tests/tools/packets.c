// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Makes packets, and writes them as a capture or sends them to the loopback
 * device, returning once the kernel has dealt with them. Send only in the VM.
 *
 * usage: packets [OPTION...] [PAYLOAD...]
 *   -6, -t, -o   IPv6; TCP; with options or extension headers
 *   -x           payloads are in hexadecimal
 *   -m FIELD     payloads are names, to be put in a message: dns, answer, host, sni,
 *                long-sni (a hello of 1,900 bytes, with the name last) or quic
 *   -c SIZE      cut each payload into segments of this size
 *   -l           send the first of those segments last
 *   -f           end each flow with a FIN
 *   -n COUNT     repeat it all this many times, each as a new flow
 *   -p PORT, -s SEQ   of the first packet
 *   -g SEED      cut, repeat, lose and reorder segments at random
 *   -r FILE      replay an Ethernet or raw IP capture instead
 *   -w LINK      write to standard output: ether, vlan, sll, raw or pcapng
 */
#include <arpa/inet.h>
#include <err.h>
#include <net/ethernet.h>
#include <net/if.h>
#include <netpacket/packet.h>
#include <pcap/pcap.h>
#include <sched.h>
#include <unistd.h>

#include "../common/messages.h"
#include "../common/quic.h"
#include "../common/random.h"

#define LARGEST 66000
/* Fewer than the kernel's backlog holds. */
#define BETWEEN_BARRIERS 200

static struct envelope envelope = { .port = 1024 };
static const char *link_name, *field;
static bool in_hex, first_comes_last, closes;
static u32 segment_size = LARGEST;
static u64 disorder, sent;
static int packet_socket;

static void send_frame(const void *bytes, size_t len, u16 type)
{
	static struct sockaddr_ll to = { .sll_family = AF_PACKET, .sll_halen = ETH_ALEN };

	if (!to.sll_ifindex)
		to.sll_ifindex = (int)if_nametoindex("lo");
	to.sll_protocol = htons(type);
	if (sendto(packet_socket, bytes, len, 0, (struct sockaddr *)&to, sizeof(to)) < 0)
		err(1, "send");
}

/* A CPU receives in order, so when this frame is back, all before it are done with. */
static void barrier(void)
{
	pid_t mine = getpid(), got = 0;

	send_frame(&mine, sizeof(mine), ETH_P_802_EX1);
	while (got != mine)
		if (recv(packet_socket, &got, sizeof(got), 0) < 0)
			err(1, "recv");
}

static void open_socket(void)
{
	cpu_set_t one;

	CPU_ZERO(&one);
	CPU_SET(sched_getcpu(), &one);
	packet_socket = socket(AF_PACKET, SOCK_DGRAM, htons(ETH_P_802_EX1));
	if (packet_socket < 0 || sched_setaffinity(0, sizeof(one), &one))
		err(1, "socket");
}

static void put_words(const u32 *words, size_t count)
{
	fwrite(words, sizeof(*words), count, stdout);
}

static bool link_is(const char *name)
{
	return !strcmp(link_name, name);
}

/* Both file formats let these be in the writer's byte order; the halves assume little-endian. */
static void write_file_header(void)
{
	u32 link_type = link_is("raw") ? 101 : link_is("sll") ? 113 : 1;

	if (link_is("pcapng"))
		put_words((u32[]){ 0x0a0d0d0a, 28, 0x1a2b3c4d, 1, ~0U, ~0U, 28, 1, 20, link_type, 0,
				   20 },
			  12);
	else
		put_words((u32[]){ 0xa1b2c3d4, 0x00040002, 0, 0, 262144, link_type }, 6);
}

static void write_frame(const u8 *packet, u32 len, u16 type)
{
	u32 header = link_is("raw") ? 0 : link_is("sll") ? 16 : link_is("vlan") ? 18 : 14;
	u32 size = header + len, padding = -size % 4;
	u8 bytes[18] = { [12] = 0x81 };

	if (header)
		memcpy(bytes + header - 2, &(u16){ htons(type) }, 2);
	if (link_is("pcapng"))
		put_words((u32[]){ 6, 32 + size + padding, 0, 0, 0, size, size }, 7);
	else
		put_words((u32[]){ 0, 0, size, size }, 4);
	fwrite(bytes, 1, header, stdout);
	fwrite(packet, 1, len, stdout);
	if (link_is("pcapng")) {
		fwrite(bytes, 1, padding, stdout);
		put_words(&(u32){ 32 + size + padding }, 1);
	}
}

static void emit(const u8 *packet, size_t len)
{
	u16 type = packet[0] >> 4 == 6 ? ETH_P_IPV6 : ETH_P_IP;

	if (link_name) {
		write_frame(packet, len, type);
		return;
	}
	send_frame(packet, len, type);
	if (++sent % BETWEEN_BARRIERS == 0)
		barrier();
}

static void replay(const char *path)
{
	char cause[PCAP_ERRBUF_SIZE];
	pcap_t *capture = pcap_open_offline(path, cause);
	struct pcap_pkthdr *header;
	const u_char *frame;
	u32 skip;

	if (!capture)
		errx(1, "%s", cause);
	skip = pcap_datalink(capture) == DLT_EN10MB ? ETH_HLEN : 0;
	while (pcap_next_ex(capture, &header, &frame) == 1)
		emit(frame + skip, header->caplen - skip);
	pcap_close(capture);
}

static size_t make_payload(u8 *out, const char *argument)
{
	size_t len = 0;

	if (field && !strcmp(field, "dns"))
		return put_dns_query(out, argument, envelope.tcp);
	if (field && !strcmp(field, "answer"))
		return put_dns_alias(out, "www.shop.test", argument, envelope.tcp);
	if (field && !strcmp(field, "quic"))
		return put_quic_hello(out, argument);
	if (field && !strcmp(field, "long-sni"))
		return put_client_hello(out, argument, 1797 - strlen(argument), 0, 16384);
	if (field)
		return put_message(out, strcmp(field, "sni") ? TRAWL_FIELD_HOST : TRAWL_FIELD_SNI,
				   argument);
	for (; *argument && len < LARGEST; argument += 1 + in_hex)
		out[len++] = in_hex ? strtoul((char[]){ argument[0], argument[1], 0 }, NULL, 16) :
				      (u8)*argument;
	return len;
}

static void emit_segment(const u8 *payload, size_t from, size_t to)
{
	static u8 packet[LARGEST + 100];
	struct envelope moved = envelope;

	moved.seq += from;
	emit(packet, put_packet(packet, &moved, payload + from, to - from));
}

static void emit_payload(const u8 *payload, size_t len)
{
	for (size_t from = first_comes_last ? segment_size : 0, to; from < len; from = to) {
		size_t middle;

		to = min_t(size_t, len,
			   from + (disorder ? random_between(&disorder, 1, 60) : segment_size));
		middle = (from + to) / 2;
		switch (disorder ? random_below(&disorder, 12) : U32_MAX) {
		case 0:
			emit_segment(payload, middle, to);
			emit_segment(payload, from, middle);
			break;
		case 1:
			emit_segment(payload, from, middle);
			emit_segment(payload, from / 2, to);
			break;
		case 2:
			break;
		default:
			emit_segment(payload, from, to);
			break;
		}
	}
	if (first_comes_last)
		emit_segment(payload, 0, min_t(size_t, len, segment_size));
	envelope.seq += len;
}

static void emit_fin(void)
{
	envelope.closing = 1;
	emit_segment((const u8 *)"", 0, 0);
	envelope.closing = 0;
}

int main(int argc, char **argv)
{
	static u8 payload[LARGEST];
	const char *capture = NULL;
	u64 rounds = 1;

	for (int option; (option = getopt(argc, argv, "6tolfxm:c:n:p:s:g:r:w:")) != -1;) {
		u64 number = strtoull(optarg ? optarg : "", NULL, 10);

		if (option == '?')
			return 1;
		envelope.ipv6 |= option == '6';
		envelope.tcp |= option == 't';
		envelope.options |= option == 'o';
		envelope.port = option == 'p' ? number : envelope.port;
		envelope.seq = option == 's' ? number : envelope.seq;
		in_hex |= option == 'x';
		first_comes_last |= option == 'l';
		closes |= option == 'f';
		field = option == 'm' ? optarg : field;
		segment_size = option == 'c' ? number : segment_size;
		rounds = option == 'n' ? number : rounds;
		disorder = option == 'g' ? number : disorder;
		capture = option == 'r' ? optarg : capture;
		link_name = option == 'w' ? optarg : link_name;
	}

	if (link_name)
		write_file_header();
	else
		open_socket();
	for (u32 seq = envelope.seq; rounds; rounds--, envelope.port++, envelope.seq = seq) {
		if (capture)
			replay(capture);
		for (int i = optind; i < argc; i++)
			emit_payload(payload, make_payload(payload, argv[i]));
		if (closes)
			emit_fin();
	}
	if (!link_name)
		barrier();
	return 0;
}
