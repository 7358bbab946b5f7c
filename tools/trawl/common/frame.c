// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A frame is peeled one layer at a time. Each function here passes over its
 * header, and returns the EtherType of what follows, or one of the types below.
 */
#include <net/ethernet.h>
#include <pcap/dlt.h>
#include <string.h>

#include "frame.h"

/* Layers that have no EtherType. Numbers up to 1500 are lengths, and mean LLC. */
enum {
	UNREADABLE = 0x10000,
	ETHERNET,
	PPP,
	NFLOG,
	RADIOTAP,
	WIFI,
	NEXT_TYPE, /* the next two bytes are an EtherType */
	COOKED_2,
};

#define MAX_LAYERS 32
#define PPP_IP 0x21
#define PPP_IPV6 0x57
#define PPP_MPLS 0x281
#define NFLOG_PAYLOAD 9

struct rest {
	const uint8_t *at;
	size_t len;
};

static const struct link {
	int link_type;
	unsigned int header; /* bytes to pass over first */
	uint32_t type;
} links[] = {
	{ DLT_EN10MB, 0, ETHERNET },
	{ DLT_LINUX_SLL, 14, NEXT_TYPE },
	{ DLT_LINUX_SLL2, 0, COOKED_2 },
	{ DLT_RAW, 0, ETH_P_IP },
	{ DLT_IPV4, 0, ETH_P_IP },
	{ DLT_IPV6, 0, ETH_P_IP },
	{ DLT_NULL, 4, ETH_P_IP },
	{ DLT_LOOP, 4, ETH_P_IP },
	{ DLT_PPP, 0, PPP },
	{ DLT_PPP_SERIAL, 0, PPP },
	{ DLT_PPP_PPPD, 2, PPP },
	{ DLT_PPP_WITH_DIR, 1, PPP },
	{ DLT_PPP_ETHER, 0, ETH_P_PPP_SES },
	{ DLT_C_HDLC, 2, NEXT_TYPE },
	{ DLT_NFLOG, 4, NFLOG },
	{ DLT_IEEE802_11, 0, WIFI },
	{ DLT_IEEE802_11_RADIO, 0, RADIOTAP },
};

static const struct link *find_link(int link_type)
{
	for (size_t i = 0; i < sizeof(links) / sizeof(*links); i++)
		if (links[i].link_type == link_type)
			return &links[i];
	return NULL;
}

bool is_known_link(int link_type)
{
	return find_link(link_type);
}

/* Returns @type, if there are @count bytes to pass over. */
static uint32_t skip(struct rest *rest, size_t count, uint32_t type)
{
	if (count > rest->len)
		return UNREADABLE;
	rest->at += count;
	rest->len -= count;
	return type;
}

static uint32_t number_at(const struct rest *rest, size_t at)
{
	return at + 2 <= rest->len ? rest->at[at] << 8 | rest->at[at + 1] : UNREADABLE;
}

static uint32_t peel_ppp(struct rest *rest)
{
	uint32_t protocol;

	/* The address and control bytes, and a protocol's first byte, can be left out. */
	if (number_at(rest, 0) == 0xff03)
		skip(rest, 2, PPP);
	if (rest->len && *rest->at & 1)
		protocol = skip(rest, 1, *rest->at);
	else
		protocol = skip(rest, 2, number_at(rest, 0));
	if (protocol == PPP_MPLS)
		return ETH_P_MPLS_UC;
	return protocol == PPP_IP || protocol == PPP_IPV6 ? ETH_P_IP : UNREADABLE;
}

/* Nothing says what the last label carries, but a pseudowire's control word starts with 0. */
static uint32_t peel_mpls(struct rest *rest)
{
	if (rest->len <= 4)
		return UNREADABLE;
	if (!(rest->at[2] & 1))
		return skip(rest, 4, ETH_P_MPLS_UC);
	return rest->at[4] >> 4 ? skip(rest, 4, ETH_P_IP) : skip(rest, 8, ETHERNET);
}

static uint32_t peel_llc(struct rest *rest)
{
	if (rest->len < 6 || memcmp(rest->at, "\xaa\xaa\x03\0\0", 5) != 0)
		return UNREADABLE;
	return skip(rest, 6, NEXT_TYPE);
}

/* libpcap has put the attributes' lengths and types in this machine's byte order. */
static uint32_t peel_nflog(struct rest *rest)
{
	uint16_t head[2];

	while (rest->len >= sizeof(head)) {
		memcpy(head, rest->at, sizeof(head));
		if (head[1] == NFLOG_PAYLOAD)
			return skip(rest, sizeof(head), ETH_P_IP);
		if (head[0] < sizeof(head) || skip(rest, (head[0] + 3) & ~3, NFLOG) != NFLOG)
			break;
	}
	return UNREADABLE;
}

/* Only data frames that are not encrypted. */
static uint32_t peel_wifi(struct rest *rest)
{
	bool has_qos;

	if (rest->len < 2 || (rest->at[0] & 0x4c) != 0x08 || rest->at[1] & 0x40)
		return UNREADABLE;
	has_qos = rest->at[0] & 0x80;
	return skip(rest,
		    24 + 6 * ((rest->at[1] & 3) == 3) + has_qos * (rest->at[1] & 0x80 ? 6 : 2),
		    ETH_P_802_2);
}

static uint32_t peel(struct rest *rest, uint32_t type)
{
	switch (type) {
	case ETHERNET:
		return skip(rest, 2 * ETH_ALEN, NEXT_TYPE);
	case NEXT_TYPE:
		return skip(rest, 2, number_at(rest, 0));
	case COOKED_2:
		return skip(rest, 20, number_at(rest, 0));
	case ETH_P_8021Q:
	case ETH_P_8021AD:
	case ETH_P_QINQ1:
		return skip(rest, 2, NEXT_TYPE);
	case ETH_P_PPP_SES:
		return skip(rest, 6, PPP);
	case PPP:
		return peel_ppp(rest);
	case ETH_P_MPLS_UC:
	case ETH_P_MPLS_MC:
		return peel_mpls(rest);
	case NFLOG:
		return peel_nflog(rest);
	case RADIOTAP:
		return rest->len < 4 ? UNREADABLE :
				       skip(rest, rest->at[2] | rest->at[3] << 8, WIFI);
	case WIFI:
		return peel_wifi(rest);
	default:
		return type <= ETH_DATA_LEN ? peel_llc(rest) : UNREADABLE;
	}
}

size_t find_ip_header(int link_type, const uint8_t *frame, size_t len)
{
	const struct link *link = find_link(link_type);
	struct rest rest = { frame, len };
	uint32_t type = link ? skip(&rest, link->header, link->type) : UNREADABLE;

	for (int layers = 0; layers < MAX_LAYERS && type != UNREADABLE; layers++) {
		if (type == ETH_P_IP || type == ETH_P_IPV6)
			return len - rest.len;
		type = peel(&rest, type);
	}
	return len;
}
