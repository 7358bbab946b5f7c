// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <net/ethernet.h>
#include <pcap/dlt.h>

#include "frame.h"

#define NO_TYPE SIZE_MAX

static const struct link {
	int link_type;
	size_t header, type_at; /* of the EtherType */
} links[] = {
	{ DLT_EN10MB, 14, 12 },	  { DLT_LINUX_SLL, 16, 14 }, { DLT_LINUX_SLL2, 20, 0 },
	{ DLT_RAW, 0, NO_TYPE },  { DLT_IPV4, 0, NO_TYPE },  { DLT_IPV6, 0, NO_TYPE },
	{ DLT_NULL, 4, NO_TYPE }, { DLT_LOOP, 4, NO_TYPE },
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

size_t find_ip_header(int link_type, const uint8_t *frame, size_t len)
{
	const struct link *link = find_link(link_type);

	if (!link || len < link->header)
		return len;
	if (link->type_at == NO_TYPE)
		return link->header;

	for (size_t start = link->header, type_at = link->type_at; start <= len; start += 4) {
		unsigned int type = frame[type_at] << 8 | frame[type_at + 1];

		if (type == ETH_P_IP || type == ETH_P_IPV6)
			return start;
		if (type != ETH_P_8021Q && type != ETH_P_8021AD && type != ETH_P_QINQ1)
			break;
		type_at = start + 2;
	}
	return len;
}
