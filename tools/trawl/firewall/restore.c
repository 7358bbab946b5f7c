// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* trawl set restore. The whole file is read and checked before the kernel hears of any of it. */
#include <errno.h>
#include <string.h>
#include <trawl/kernel.h>

#include "commands.h"
#include "../common/escape.h"
#include "../common/input.h"
#include "savefile.h"

int run_set_restore(const struct options *options)
{
	const char *path = options->operand_count ? options->operands[0] : "-";
	FILE *file = open_input(path);
	struct trawl_error error;
	struct saved_set *sets;
	int status;

	if (!file)
		return complain("%s: %s", path, strerror(errno));
	status = read_saved_sets(file, input_name(path), &sets);
	close_input(file);

	/* The kernel can still refuse a set, for its size or a rule's --icase; the others then load. */
	for (const struct saved_set *set = sets; set; set = set->next) {
		if (set->hook.size) {
			if (trawl_kernel_add_hook(&set->hook, true, &error))
				status = complain("hook %s: %s", set->name, error.message);
			continue;
		}
		announce_compiling(&set->patterns);
		if (trawl_kernel_load(set->name, set->patterns.pattern, set->patterns.count,
				      &error))
			status = complain("set %s: %s", set->name,
					  describe_error(&set->patterns, &error));
	}
	free_saved_sets(sets);
	return status;
}
