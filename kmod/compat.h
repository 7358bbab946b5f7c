/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What differs between kernels, and what the kernel must have. */
#ifndef TRAWL_COMPAT_H
#define TRAWL_COMPAT_H

#include <linux/module.h>
#include <linux/version.h>

#ifndef CONFIG_TEXTSEARCH
#error "Trawl needs CONFIG_TEXTSEARCH, which CONFIG_NETFILTER_XT_MATCH_STRING turns on"
#endif

/* Multiplication for GCM moved into the crypto library in 6.2. */
#if IS_ENABLED(CONFIG_CRYPTO_LIB_AES) && IS_ENABLED(CONFIG_CRYPTO_LIB_SHA256) && \
	(IS_ENABLED(CONFIG_CRYPTO_GF128MUL) || IS_ENABLED(CONFIG_CRYPTO_LIB_GF128MUL))
#define TRAWL_HAS_CRYPTO 1
#else
#define TRAWL_HAS_CRYPTO 0
#endif

/* These symbols are for Trawl's own modules. The namespace became a string in 6.13. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
#define TRAWL_EXPORT(symbol) EXPORT_SYMBOL_NS_GPL(symbol, TRAWL)
#define TRAWL_IMPORT() MODULE_IMPORT_NS(TRAWL)
#else
#define TRAWL_EXPORT(symbol) EXPORT_SYMBOL_NS_GPL(symbol, "TRAWL")
#define TRAWL_IMPORT() MODULE_IMPORT_NS("TRAWL")
#endif

#endif
