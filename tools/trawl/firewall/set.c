// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The commands that list, show and drop the kernel's sets. */
#include <inttypes.h>
#include <string.h>
#include <trawl/kernel.h>

#include "commands.h"
#include "../common/escape.h"
#include "../common/patterns.h"

int run_set_drop(const struct options *options)
{
	struct trawl_error error;

	if (trawl_kernel_drop(options->operands[0], &error))
		return complain("set %s: %s", options->operands[0], error.message);
	return 0;
}

static int list_set(const struct trawl_kernel_set *set, void *context)
{
	const struct options *options = context;
	bool ignores_case = set->flags & TRAWL_ICASE;

	if (options->json)
		printf("{\"name\":\"%s\",\"patterns\":%u,\"bytes\":%" PRIu64
		       ",\"rules\":%u,\"ignores_case\":%s}\n",
		       set->name, set->patterns, set->bytes, set->rules,
		       ignores_case ? "true" : "false");
	else
		printf("%s\t%u patterns\t%" PRIu64 " bytes\t%u rules\t%s\n", set->name,
		       set->patterns, set->bytes, set->rules,
		       ignores_case ? "ignores case" : "case-sensitive");
	return 0;
}

int run_set_list(const struct options *options)
{
	struct trawl_error error;

	if (trawl_kernel_sets(list_set, (void *)options, &error))
		return complain("%s", error.message);
	return 0;
}

struct showing {
	bool json;
	uint32_t number;
};

static int show_pattern(const struct trawl_kernel_pattern *one, void *context)
{
	const struct trawl_pattern *pattern = &one->pattern;
	bool ignores_case = pattern->flags & (TRAWL_ICASE | TRAWL_DOMAIN);
	const char *kind = pattern->flags & TRAWL_LITERAL ? "literal" : "pattern";
	struct showing *showing = context;

	if (pattern->flags & (TRAWL_REGEX | TRAWL_PCRE) && !(pattern->flags & TRAWL_LITERAL))
		kind = pattern->flags & TRAWL_PCRE ? "pcre" : "regex";
	if (pattern->flags & TRAWL_DOMAIN)
		kind = "domain";
	if (showing->json) {
		printf("{\"pattern\":%u,\"kind\":\"%s\",\"ignores_case\":%s,\"errors\":%u,\"text\":",
		       showing->number++, kind, ignores_case ? "true" : "false", pattern->errors);
		put_json(pattern->text, pattern->len, stdout);
		puts("}");
		return 0;
	}
	printf("%u\t%s%s", showing->number++, kind, pattern->flags & TRAWL_ICASE ? ",i" : "");
	if (pattern->errors)
		printf(",k=%u", pattern->errors);
	putchar('\t');
	put_pattern(pattern, stdout);
	putchar('\n');
	return 0;
}

int run_set_show(const struct options *options)
{
	struct showing showing = { .json = options->json };
	struct trawl_error error;

	if (trawl_kernel_patterns(options->operands[0], show_pattern, &showing, &error))
		return complain("set %s: %s", options->operands[0], error.message);
	return 0;
}
