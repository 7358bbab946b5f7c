/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The header of a Snort or Suricata rule: its action, protocol, addresses and ports. */
#ifndef TRAWL_SNORT_HEADER_H
#define TRAWL_SNORT_HEADER_H

#include "format.h"

/*
 * Returns why the rule is not for the port that was asked for, or NULL. Leaves
 * a note if the rule names a port that will not be tested.
 */
const char *trawl_read_snort_header(struct trawl_reader *reader, char *header);

#endif
