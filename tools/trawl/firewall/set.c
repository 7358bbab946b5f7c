// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The commands that list, show, test and drop the kernel's sets. */
#include <inttypes.h>
#include <string.h>
#include <trawl/kernel.h>
#include <trawl/list.h>

#include "commands.h"
#include "../common/escape.h"
#include "../common/patterns.h"

#define NAME_SIZE 256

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

static const char *kind_of(uint32_t flags)
{
	if (flags & TRAWL_DOMAIN)
		return "domain";
	if (flags & TRAWL_LITERAL)
		return "literal";
	if (flags & TRAWL_PCRE)
		return "pcre";
	return flags & TRAWL_REGEX ? "regex" : "pattern";
}

/* Each after a comma, or in JSON as the members of an array. */
static void put_entry_flags(uint32_t flags, bool json)
{
	static const struct {
		uint32_t flag;
		const char *name;
	} names[] = {
		{ TRAWL_WILDCARD, "wildcard" },	    { TRAWL_PCRE, "pcre" },
		{ TRAWL_CONDITIONS, "conditions" }, { TRAWL_EXACT, "exact" },
		{ TRAWL_SUBDOMAINS, "subdomains" }, { TRAWL_MATCH_CASE, "case" },
		{ TRAWL_EXCEPTION, "exception" },   { TRAWL_OVERRIDE, "override" },
		{ TRAWL_IMPORTANT, "important" },   { TRAWL_CANCEL, "cancel" },
	};
	size_t count = 0;

	for (size_t i = 0; flags & TRAWL_DOMAIN && i < sizeof(names) / sizeof(*names); i++) {
		if (flags & names[i].flag && json)
			printf("%s\"%s\"", count++ ? "," : ",\"flags\":[", names[i].name);
		else if (flags & names[i].flag)
			printf(",%s", names[i].name);
	}
	if (count)
		putchar(']');
}

struct showing {
	bool json, matched;
};

static int show_pattern(const struct trawl_kernel_pattern *one, void *context)
{
	uint32_t flags = one->pattern.flags, errors = one->pattern.errors;
	bool ignores_case = flags & TRAWL_DOMAIN ? !(flags & TRAWL_MATCH_CASE) :
						   flags & TRAWL_ICASE;
	struct showing *showing = context;

	if (showing->json) {
		printf("{\"pattern\":%u,\"kind\":\"%s\",\"ignores_case\":%s,\"errors\":%u",
		       one->number, kind_of(flags), ignores_case ? "true" : "false", errors);
		put_entry_flags(flags, true);
	} else {
		printf("%u\t%s%s", one->number, kind_of(flags), flags & TRAWL_ICASE ? ",i" : "");
		if (errors)
			printf(",k=%u", errors);
		put_entry_flags(flags, false);
	}
	finish_with_text(&one->pattern, showing->json);
	showing->matched = !(flags & TRAWL_EXCEPTION);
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

static int keep_name(const struct trawl_entry *entry, void *name)
{
	if (!entry->skipped && entry->pattern.flags == TRAWL_DOMAIN)
		snprintf(name, NAME_SIZE, "%.*s", (int)entry->pattern.len, entry->pattern.text);
	return 1;
}

/* Packets have an international name in ASCII, and so has a set of domains. */
static void to_ascii(const char *text, char name[NAME_SIZE])
{
	const char *at = text;
	FILE *file;

	while (*at && !(*at & 0x80))
		at++;
	file = *at ? fmemopen((char *)text, strlen(text), "r") : NULL;
	if (!file)
		return;
	trawl_read_list(file, "domains", keep_name, name, NULL);
	fclose(file);
}

static int is_entry(const struct trawl_kernel_pattern *one, void *context)
{
	return !!(one->pattern.flags & TRAWL_DOMAIN);
}

int run_set_test(const struct options *options)
{
	const char *set = options->operands[0], *text = options->operands[1];
	struct showing showing = { .json = options->json };
	char name[NAME_SIZE] = "";
	struct trawl_error error;

	to_ascii(text, name);
	if (*name && trawl_kernel_test(set, name, strlen(name), is_entry, NULL, NULL) > 0)
		text = name;
	if (trawl_kernel_test(set, text, strlen(text), show_pattern, &showing, &error))
		return complain("set %s: %s", set, error.message);
	return showing.matched ? STATUS_MATCHED : STATUS_NO_MATCH;
}
