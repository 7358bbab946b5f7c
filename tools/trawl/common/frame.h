/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Link-layer headers, as libpcap numbers them. */
#ifndef TRAWL_FRAME_H
#define TRAWL_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool is_known_link(int link_type);

/* Where the IP header starts, or @len if the frame does not hold an IP packet. */
size_t find_ip_header(int link_type, const uint8_t *frame, size_t len);

#endif
