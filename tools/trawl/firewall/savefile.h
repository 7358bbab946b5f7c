/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The file of 'trawl set save'. Documentation/kernel.md defines its formats. */
#ifndef TRAWL_SAVEFILE_H
#define TRAWL_SAVEFILE_H

#include <trawl/hook.h>

#include "../common/patterns.h"

#define SAVE_MAGIC "trawl-sets "
#define SAVE_SET "set "
#define SAVE_HOOK "hook "
#define SAVE_END "end "

/* A file needs format 2 if it has a hook, or a pattern with other flags than these. */
#define FORMAT_1_FLAGS (TRAWL_LITERAL | TRAWL_ICASE | TRAWL_EDIT | TRAWL_TRANSPOSE | TRAWL_DOMAIN)

#define CHECKSUM_START 0xcbf29ce484222325ULL

/* FNV-1a, over each line and a newline, so that other line ends give the same sum. */
static inline uint64_t checksum_line(uint64_t sum, const char *line, size_t len)
{
	for (size_t i = 0; i <= len; i++)
		sum = (sum ^ (i < len ? (uint8_t)line[i] : '\n')) * 0x100000001b3ULL;
	return sum;
}

/* A set, or else a hook. They are listed in the order of the file. */
struct saved_set {
	struct saved_set *next;
	char name[TRAWL_NAME_SIZE];
	struct patterns patterns;
	struct trawl_hook hook; /* its size is 0 for a set */
	char hooked_set[TRAWL_NAME_SIZE];
};

/* Gives all that the file has, or nothing and an error. */
int read_saved_sets(FILE *file, const char *name, struct saved_set **sets);
void free_saved_sets(struct saved_set *sets);

#endif
