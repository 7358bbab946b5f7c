/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_PROVIDER_H
#define TRAWL_PROVIDER_H

int trawl_providers_init(void);
void trawl_providers_exit(void);

#endif
