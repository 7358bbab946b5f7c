// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A byte that chooses the format and its options, and a list. */
#include <netinet/in.h>
#include <trawl/list.h>

#include "../../lib/core/search/name.h"
#include "../../lib/support/workspace.h"
#include "fuzz.h"

#define MOST_KEPT 12

struct reading {
	struct trawl_pattern kept[MOST_KEPT];
	size_t count, last_line;
	bool has_syntax;
};

static int on_entry(const struct trawl_entry *entry, void *context)
{
	const struct trawl_pattern *pattern = &entry->pattern;
	struct reading *r = context;
	struct trawl_set *set;

	assert(entry->line >= r->last_line && (!entry->label || *entry->label));
	r->last_line = entry->line;
	if (entry->skipped)
		return 0;
	if (r->has_syntax) {
		/* One line of such a list never fails the whole. */
		if (trawl_compile(pattern, 1, NULL, &set, NULL))
			abort();
		trawl_free(set);
	} else {
		try_patterns(pattern, 1, (struct trawl_options){ .engine = "shiftadd" },
			     (struct bytes){ pattern->text, pattern->len });
	}
	r->kept[r->count] = *pattern;
	r->kept[r->count].text = memcpy(malloc(pattern->len + 1), pattern->text, pattern->len);
	return ++r->count == MOST_KEPT;
}

static int on_name(const struct trawl_match *match, void *context)
{
	const struct reading *r = context;

	assert(match->pattern < r->count && match->start <= match->end);
	assert(!(r->kept[match->pattern].flags & (TRAWL_EXCEPTION | TRAWL_CANCEL)));
	return 0;
}

/* The list's own texts are the names most likely to be covered. */
static void judge_names(struct reading *r)
{
	struct trawl_workspace workspace;
	struct trawl_search *search;
	struct trawl_set *set;

	if (trawl_compile(r->kept, r->count, NULL, &set, NULL))
		return;
	search = trawl_workspace_init(&workspace, set, on_name, r);
	search->scratch = malloc(set->scratch_bytes + 1);
	for (size_t i = 0; i < r->count && !set->machine; i++)
		trawl_search_name(search, (const u8 *)r->kept[i].text, r->kept[i].len);
	free(search->scratch);
	trawl_free(set);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const formats[] = { "plain", "domains", "snort", "hex", "lines" };
	FILE *file = size > 1 ? fmemopen((u8 *)data + 1, size - 1, "r") : NULL;
	struct trawl_list_options options = { sizeof(options), .protocol = IPPROTO_TCP };
	struct reading r = { .last_line = 1 };
	size_t format;

	if (!file)
		return 0;
	format = data[0] % 8 % ARRAY_SIZE(formats);
	options.format = formats[format];
	options.flags = data[0] & 0x08 ? TRAWL_LIST_FOR_KERNEL | TRAWL_LIST_EXACT : 0;
	options.fields = data[0] & 0x40 ? BIT(TRAWL_FIELD_DNS) | BIT(TRAWL_FIELD_HOST) : 0;
	options.port = data[0] & 0x10 ? 0 : 80;
	r.has_syntax = format && format < ARRAY_SIZE(formats) - 1;
	trawl_read_list_with(file, &options, on_entry, &r, NULL);
	fclose(file);
	if (r.has_syntax) {
		try_patterns(r.kept, r.count, (struct trawl_options){},
			     (struct bytes){ (const char *)data, size });
		judge_names(&r);
	}
	while (r.count)
		free((char *)r.kept[--r.count].text);
	return 0;
}
