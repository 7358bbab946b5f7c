// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A format's number, and a list. */
#include <trawl/list.h>

#include "fuzz.h"

static int on_entry(const struct trawl_entry *entry, void *last_line)
{
	assert(entry->line >= *(size_t *)last_line);
	*(size_t *)last_line = entry->line;
	assert(!entry->label || *entry->label);
	if (!entry->skipped)
		try_patterns(&entry->pattern, 1, (struct trawl_options){ .engine = "shiftadd" },
			     (struct bytes){ entry->pattern.text, entry->pattern.len });
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const formats[] = { "plain", "domains", "snort", "hex", "lines" };
	FILE *file = size > 1 ? fmemopen((u8 *)data + 1, size - 1, "r") : NULL;
	size_t last_line = 1;

	if (!file)
		return 0;
	trawl_read_list(file, formats[data[0] % 8 % ARRAY_SIZE(formats)], on_entry, &last_line,
			NULL);
	fclose(file);
	return 0;
}
