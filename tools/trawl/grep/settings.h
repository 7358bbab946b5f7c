/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What grep's own options say. Those that other commands share are in struct options. */
#ifndef TRAWL_GREP_SETTINGS_H
#define TRAWL_GREP_SETTINGS_H

#include "../common/options.h"

#define NOT_GIVEN UINT64_MAX

enum binary_files {
	BINARY_IS_NAMED, /* it is said to match, and its lines are not shown */
	BINARY_IS_TEXT,
	BINARY_IS_SKIPPED,
	BINARY_NOT_GIVEN,
};

/* One --include, --exclude or --exclude-dir. */
struct glob {
	char *text;
	bool includes, is_for_directories;
};

struct settings {
	bool whole_words, whole_lines;
	char line_end;
	enum binary_files binary_files;
	uint64_t most_lines;

	uint64_t before, after, around; /* lines of context */
	const char *group_separator; /* NULL for none */
	bool names_without_match, byte_offsets, null_after_names, aligns, line_buffered;
	const char *label; /* of standard input, or NULL */

	bool is_silent, follows_links, skips_directories, reads_devices, skips_devices;
	struct glob *globs;
	size_t glob_count;
	bool prints_version;
};

/* They are filled in as the command line is read. */
extern struct settings settings;

void free_settings(void);

#endif
