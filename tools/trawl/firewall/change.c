// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The commands that change what a set holds. */
#include <string.h>
#include <trawl/kernel.h>

#include "../common/escape.h"
#include "../common/patterns.h"
#include "../common/progress.h"
#include "../common/tally.h"
#include "commands.h"

static int is_filled(const struct trawl_kernel_set *set, void *name)
{
	return set->patterns && !strcmp(set->name, name);
}

/* A download that failed must not take the place of a set that works. */
static int check_download(const struct patterns *patterns, const char *name)
{
	if (!patterns->count && patterns->skipped)
		return complain("set %s: every line was skipped, so nothing was changed", name);
	if (!patterns->doubt)
		return 0;
	if (trawl_kernel_sets(is_filled, (char *)name, NULL) > 0)
		return complain(
			"set %s: %s %s, as after a failed download, so nothing was changed; --force loads it",
			name, patterns->doubted_file, patterns->doubt);
	if (patterns->count)
		complain("%s %s; did its download fail?", patterns->doubted_file, patterns->doubt);
	return 0;
}

static int read_for_kernel(struct patterns *patterns, const struct options *options)
{
	struct options as_kernel = *options;

	as_kernel.compile.flags |= TRAWL_AS_KERNEL;
	return read_sources(patterns, &as_kernel);
}

int run_set_load(const struct options *options)
{
	const char *name = options->operands[0];
	struct patterns patterns = {};
	struct trawl_error error;
	int status = read_for_kernel(&patterns, options);

	if (!status && !options->force)
		status = check_download(&patterns, name);
	announce_compiling(&patterns);
	if (!status && trawl_kernel_load(name, patterns.pattern, patterns.count, &error))
		status = complain("set %s: %s", name, describe_error(&patterns, &error));
	clear_progress();
	if (!status)
		printf("%s: %zu pattern%s loaded, %zu line%s skipped\n", name, patterns.count,
		       plural(patterns.count), patterns.skipped, plural(patterns.skipped));
	free_patterns(&patterns);
	return status;
}
