/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A benchmark's inputs. These functions exit on failure, and nothing is freed before that. */
#ifndef TRAWL_BENCH_CORPUS_H
#define TRAWL_BENCH_CORPUS_H

#include <stdbool.h>
#include <trawl.h>

#define COUNT(array) (sizeof(array) / sizeof(*(array)))

struct piece {
	const char *bytes;
	size_t len;
};

/* Pieces lie one after another in @bytes. */
struct haystack {
	char *bytes;
	struct piece *piece;
	size_t len, count;
};

struct list {
	struct trawl_pattern *pattern; /* each text ends with a NUL */
	size_t count;
};

void *allocate(size_t count, size_t size);

/* A capture gives its TCP and UDP payloads, or with @whole_packets its IP packets; another file, one piece. */
struct haystack read_haystack(const char *path, bool whole_packets);
/* The first @len bytes in pieces of @size, repeating the bytes if they are too few. */
struct haystack recut(const struct haystack *haystack, size_t len, size_t size);

struct list read_patterns(const char *path, const char *format, uint32_t flags, uint32_t errors);
/* @count patterns from evenly along @list. */
struct list thin_out(struct list list, size_t count);

#endif
