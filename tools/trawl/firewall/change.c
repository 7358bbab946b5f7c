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

/* A label follows its pattern's text and a NUL, which is how the kernel keeps it too. */
static int read_for_kernel(struct patterns *patterns, const struct options *options)
{
	struct options as_kernel = *options;

	as_kernel.compile.flags |= TRAWL_AS_KERNEL;
	if (read_sources(patterns, &as_kernel))
		return STATUS_ERROR;
	for (size_t i = 0; i < patterns->count; i++) {
		struct trawl_pattern *pattern = &patterns->pattern[i];
		const char *label = patterns->origin[i].label;

		if (!label || pattern->len + 1 + strlen(label) > TRAWL_KERNEL_MAX_TEXT)
			continue;
		pattern->len += 1 + strlen(label);
		pattern->flags |= TRAWL_LABELLED;
	}
	return 0;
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

static int is_domain(const struct trawl_kernel_pattern *one, void *context)
{
	return one->pattern.flags & TRAWL_DOMAIN ? 1 : 2;
}

/* It is easy to leave out --format, and a name would then be a pattern that matches inside others. */
static void hint_at_domains(const struct patterns *patterns, const struct options *options)
{
	const char *name_bytes =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
	const struct trawl_pattern *first = patterns->pattern;

	if (!options->format && patterns->count && !first->flags && strchr(first->text, '.') &&
	    strspn(first->text, name_bytes) == first->len &&
	    trawl_kernel_patterns(options->operands[0], is_domain, NULL, NULL) == 1)
		complain(
			"'%.*s' is taken as a pattern, but the set has domains; try --format domains",
			QUOTED_BYTES, first->text);
}

static int change_set(const struct options *options, bool deletes)
{
	const char *name = options->operands[0];
	struct patterns patterns = {};
	struct trawl_error error;
	int status = read_for_kernel(&patterns, options);
	size_t changed;

	if (!status && !options->force && patterns.count + patterns.skipped)
		status = check_download(&patterns, name);
	if (!status)
		hint_at_domains(&patterns, options);
	if (!status && (deletes ? trawl_kernel_delete : trawl_kernel_add)(
			       name, patterns.pattern, patterns.count, &changed, &error))
		status = complain("set %s: %s", name, describe_error(&patterns, &error));
	clear_progress();
	if (!status)
		printf("%s: %zu pattern%s %s, %zu line%s skipped\n", name, changed, plural(changed),
		       deletes ? "deleted" : "added", patterns.skipped, plural(patterns.skipped));
	if (!status && deletes && patterns.count && !changed) {
		complain(
			"set %s has none of these; 'trawl set test' finds the entry that covers a name",
			name);
		status = STATUS_NO_MATCH;
	}
	free_patterns(&patterns);
	return status;
}

int run_set_add(const struct options *options)
{
	return change_set(options, false);
}

int run_set_del(const struct options *options)
{
	return change_set(options, true);
}
