/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A format turns one line into entries. Each function here returns what the callback did. */
#ifndef TRAWL_FORMAT_H
#define TRAWL_FORMAT_H

#include "lines.h"

struct trawl_reader {
	struct trawl_lines lines;
	struct trawl_error *error;
	trawl_entry_fn fn;
	void *context;
	size_t line; /* where the entry in hand began */
	char scratch[TRAWL_MAX_LINE]; /* for the format */
};

int trawl_emit(struct trawl_reader *reader, const char *text, size_t len, u32 flags);
int trawl_skip(struct trawl_reader *reader, const char *cause);

int trawl_read_domains(struct trawl_reader *reader);
int trawl_read_snort(struct trawl_reader *reader);
int trawl_read_hex(struct trawl_reader *reader);

#endif
