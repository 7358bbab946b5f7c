/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_GENL_H
#define TRAWL_GENL_H

int trawl_genl_init(void);
void trawl_genl_exit(void);

#endif
