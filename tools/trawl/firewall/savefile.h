/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The file of 'trawl set save', format 1. Documentation/kernel.md defines it. */
#ifndef TRAWL_SAVEFILE_H
#define TRAWL_SAVEFILE_H

#include <trawl/netlink.h>

#include "../common/patterns.h"

#define SAVE_MAGIC "trawl-sets "
#define SAVE_VERSION "1"
#define SAVE_SET "set "
#define SAVE_END "end "

#define CHECKSUM_START 0xcbf29ce484222325ULL

/* FNV-1a, over each line and a newline, so that other line ends give the same sum. */
static inline uint64_t checksum_line(uint64_t sum, const char *line, size_t len)
{
	for (size_t i = 0; i <= len; i++)
		sum = (sum ^ (i < len ? (uint8_t)line[i] : '\n')) * 0x100000001b3ULL;
	return sum;
}

struct saved_set {
	struct saved_set *next;
	char name[TRAWL_NAME_SIZE];
	struct patterns patterns;
};

/* Gives all the file's sets, or none and an error. */
int read_saved_sets(FILE *file, const char *name, struct saved_set **sets);
void free_saved_sets(struct saved_set *sets);

#endif
