// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A file for 'trawl set restore'. It is only read: no kernel hears of it. */
#include "../../tools/trawl/firewall/savefile.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	FILE *file = size ? fmemopen((u8 *)data, size, "r") : NULL;
	struct saved_set *sets;
	int status;

	if (!file)
		return 0;
	status = read_saved_sets(file, "fuzz", &sets);
	assert(!status || !sets);
	free_saved_sets(sets);
	fclose(file);
	return 0;
}
