/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * All that the core takes from its surroundings, in the kernel's terms. No
 * other file of the core knows which of the two it is built for.
 */
#ifndef TRAWL_ENV_H
#define TRAWL_ENV_H

#ifdef __KERNEL__

#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/mm.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/swab.h>
#include <linux/types.h>

static inline void *trawl_env_zalloc(size_t size)
{
	return size <= INT_MAX ? kvzalloc(size, GFP_KERNEL_ACCOUNT | __GFP_NOWARN) : NULL;
}

/* For what a packet needs. It does not sleep, and the memory is not cleared. */
static inline void *trawl_env_alloc_atomic(size_t size)
{
	return kmalloc(size, GFP_ATOMIC | __GFP_NOWARN);
}

static inline void trawl_env_free(void *memory)
{
	kvfree(memory);
}

/* Lets other tasks run. Returns false if the caller should give up. */
static inline bool trawl_env_yield(void)
{
	cond_resched();
	return !fatal_signal_pending(current);
}

#define TRAWL_ENV_SMALL_STACK 1
#define TRAWL_ENV_QUICK_MEMCHR 0
#define TRAWL_ENV_AVX2 IS_ENABLED(CONFIG_X86_64)
#define TRAWL_ENV_AVX512 0

/* Kbuild decides, since it has to add the object. */
#ifndef TRAWL_ENV_NEON
#define TRAWL_ENV_NEON 0
#endif

/* Only the object with the NEON filters has this. The kernel's header adapts the compiler's. */
#ifdef __ARM_NEON
#include <asm/neon-intrinsics.h>
#endif

#else

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

#define U16_MAX UINT16_MAX
#define U32_MAX UINT32_MAX
#define U64_MAX UINT64_MAX

#ifndef __always_inline
#define __always_inline inline __attribute__((__always_inline__))
#endif
#define noinline __attribute__((__noinline__))
#define fallthrough __attribute__((__fallthrough__))
#define likely(x) __builtin_expect(!!(x), 1)
#define unlikely(x) __builtin_expect(!!(x), 0)

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define BIT(n) (1UL << (n))
#define BIT_ULL(n) (1ULL << (n))
#define DIV_ROUND_UP(n, d) (((n) + (d)-1) / (d))
#define min_t(type, a, b) ((type)trawl_env_min((type)(a), (type)(b)))
#define max_t(type, a, b) ((type)trawl_env_max((type)(a), (type)(b)))

static inline u64 trawl_env_min(u64 a, u64 b)
{
	return a < b ? a : b;
}

static inline u64 trawl_env_max(u64 a, u64 b)
{
	return a > b ? a : b;
}

static inline unsigned int __ffs64(u64 word)
{
	return __builtin_ctzll(word);
}

static inline unsigned int fls64(u64 word)
{
	return word ? 64 - __builtin_clzll(word) : 0;
}

static inline unsigned int hweight64(u64 word)
{
	return __builtin_popcountll(word);
}

static inline unsigned int hweight32(u32 word)
{
	return __builtin_popcount(word);
}

static inline u64 swab64(u64 word)
{
	return __builtin_bswap64(word);
}

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

static inline void *trawl_env_zalloc(size_t size)
{
	return calloc(1, size);
}

static inline void *trawl_env_alloc_atomic(size_t size)
{
	return malloc(size);
}

static inline void trawl_env_free(void *memory)
{
	free(memory);
}

static inline bool trawl_env_yield(void)
{
	return true;
}

/* The benchmark and the tests set it, so as to run with the short lists of the kernel. */
#ifndef TRAWL_ENV_SMALL_STACK
#define TRAWL_ENV_SMALL_STACK 0
#endif
#define TRAWL_ENV_QUICK_MEMCHR 1

#ifdef __x86_64__
#define TRAWL_ENV_AVX2 1
#define TRAWL_ENV_AVX512 1
#else
#define TRAWL_ENV_AVX2 0
#define TRAWL_ENV_AVX512 0
#endif

#ifdef __AARCH64EL__
#define TRAWL_ENV_NEON 1
#else
#define TRAWL_ENV_NEON 0
#endif

#endif /* __KERNEL__ */

#include "../../include/trawl/types.h"

/* For scratch on the stack, which a hardened build would otherwise clear for every packet. */
#ifndef __uninitialized
#if __has_attribute(__uninitialized__)
#define __uninitialized __attribute__((__uninitialized__))
#else
#define __uninitialized
#endif
#endif

/* Unaligned loads and stores that put the first byte lowest on every machine. */
static __always_inline u64 trawl_load64(const u8 *bytes)
{
	u64 word;

	__builtin_memcpy(&word, bytes, sizeof(word));
	return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

static __always_inline void trawl_store64(u8 *bytes, u64 word)
{
	word = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? swab64(word) : word;
	__builtin_memcpy(bytes, &word, sizeof(word));
}

static __always_inline u32 trawl_load32(const u8 *bytes)
{
	u32 word;

	__builtin_memcpy(&word, bytes, sizeof(word));
	return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap32(word) : word;
}

#endif
