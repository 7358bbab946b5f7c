/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The files of a command line, where "-" or none is standard input. */
#ifndef TRAWL_INPUT_H
#define TRAWL_INPUT_H

#include <sys/types.h>

#include "options.h"

const char *input_name(const char *path);
/* Returns NULL with errno set on failure. */
FILE *open_input(const char *path);
void close_input(FILE *file);

/* The most bytes that a gzipped capture may expand to. */
#define MAX_UNPACKED_INPUT (4ULL << 30)

/* As open_input(), but gzip is unpacked as it is read. Returns NULL having said why. */
FILE *open_unpacked(const char *path);
/* What was wrong with the gzip data that was opened last, or else @otherwise. */
const char *unpacking_fault(const char *otherwise);

struct input {
	const char *name;
	bool one_of_several;
	bool is_silent; /* a failure to open or read it gets no message */
	bool may_be_output; /* so little is written that the search ends even then */

	/* Once it is open: */
	int fd;
	bool may_block;
	uint64_t size; /* unless it may block */
};

/* Returns as read() does, having complained of a failure. Output is flushed before waiting. */
ssize_t read_input(const struct input *input, void *buffer, size_t size);

/* Returns an exit status. */
typedef int (*input_fn)(const struct input *input, void *context);

/* Opens @path as @input, for as long as @fn takes. Returns an exit status. */
int visit_input(struct input *input, const char *path, input_fn fn, void *context);

/* Goes on after an error, and returns the exit status of all the inputs together. */
int for_each_input(const struct options *options, input_fn fn, void *context);

#endif
