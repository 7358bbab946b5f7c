// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Requests that read the kernel's sets. */
#include <trawl/kernel.h>

#include "link.h"

struct query {
	trawl_kernel_set_fn on_set;
	trawl_kernel_pattern_fn on_pattern;
	void *context;
	u32 number; /* of the next pattern */
};

static int read_set(struct trawl_link *link, struct nlattr *attributes, int len)
{
	uint64_t events[TRAWL_FLOW_EVENTS] = {};
	struct trawl_kernel_set set = { .name = "", .flow_events = events };
	const struct query *query = link->context;
	struct nlattr *attribute;
	int left;

	nla_for_each_attr(attribute, attributes, len, left) {
		switch (nla_type(attribute)) {
		case TRAWL_A_NAME:
			set.name = nla_get_string(attribute);
			break;
		case TRAWL_A_COUNT:
			set.patterns = nla_get_u32(attribute);
			break;
		case TRAWL_A_RULES:
			set.rules = nla_get_u32(attribute);
			break;
		case TRAWL_A_BYTES:
			set.bytes = nla_get_u64(attribute);
			break;
		case TRAWL_A_IGNORES_CASE:
			set.flags |= TRAWL_ICASE;
			break;
		case TRAWL_A_COUNTERS:
			nla_memcpy(events, attribute, sizeof(events));
			break;
		default:
			break;
		}
	}
	return query->on_set(&set, query->context);
}

static int read_patterns(struct trawl_link *link, struct nlattr *attributes, int len)
{
	struct query *query = link->context;
	struct trawl_kernel_pattern one = {};
	struct trawl_pattern_header header;
	struct nlattr *attribute;
	int left, result;

	nla_for_each_attr(attribute, attributes, len, left) {
		if (nla_type(attribute) == TRAWL_A_HITS)
			one.hits = nla_get_u64(attribute);
		if (nla_type(attribute) == TRAWL_A_INDEX)
			query->number = nla_get_u32(attribute);
		if (nla_type(attribute) != TRAWL_A_PATTERN ||
		    nla_len(attribute) < (int)sizeof(header))
			continue;
		memcpy(&header, nla_data(attribute), sizeof(header));
		one.pattern = (struct trawl_pattern){
			.text = (const char *)nla_data(attribute) + sizeof(header),
			.len = nla_len(attribute) - sizeof(header),
			.flags = header.flags,
			.errors = header.errors,
		};
		one.number = query->number++;
		result = query->on_pattern(&one, query->context);
		if (result)
			return result;
		one.hits = 0;
	}
	return 0;
}

static int dump(struct query *query, const char *name, struct trawl_error *error)
{
	enum trawl_command command = name ? TRAWL_CMD_GET_PATTERNS : TRAWL_CMD_GET_SETS;
	struct trawl_link link;
	int err = trawl_link_open(&link, error);

	link.on_reply = name ? read_patterns : read_set;
	link.context = query;
	if (!err)
		err = trawl_link_request(&link,
					 trawl_link_message(&link, command, NLM_F_DUMP, name));
	trawl_link_close(&link);
	return err;
}

int trawl_kernel_sets(trawl_kernel_set_fn fn, void *context, struct trawl_error *error)
{
	struct query query = { .on_set = fn, .context = context };

	return fn ? dump(&query, NULL, error) : trawl_error_set(error, -EINVAL, "fn is NULL");
}

int trawl_kernel_patterns(const char *name, trawl_kernel_pattern_fn fn, void *context,
			  struct trawl_error *error)
{
	struct query query = { .on_pattern = fn, .context = context };

	if (!name || !fn)
		return trawl_error_set(error, -EINVAL, "name or fn is NULL");
	return dump(&query, name, error);
}

int trawl_kernel_test(const char *name, const void *text, size_t len, trawl_kernel_pattern_fn fn,
		      void *context, struct trawl_error *error)
{
	struct query query = { .on_pattern = fn, .context = context };
	struct nl_msg *message;
	struct trawl_link link;
	int err;

	if (!name || !text || !fn)
		return trawl_error_set(error, -EINVAL, "name, text or fn is NULL");
	if (!len || len > TRAWL_KERNEL_MAX_TEXT)
		return trawl_error_set(error, -EINVAL, "the text must have 1 to %d bytes",
				       TRAWL_KERNEL_MAX_TEXT);
	err = trawl_link_open(&link, error);
	link.on_reply = read_patterns;
	link.context = &query;
	if (!err) {
		message = trawl_link_message(&link, TRAWL_CMD_TEST, 0, name);
		if (message)
			nla_put(message, TRAWL_A_TEXT, (int)len, text);
		err = trawl_link_request(&link, message);
	}
	trawl_link_close(&link);
	return err;
}
