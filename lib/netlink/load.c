// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Requests that change the kernel's sets. */
#include <trawl/kernel.h>

#include "../unicode/spell.h"
#include "link.h"

static int read_details(struct trawl_link *link, struct nlattr *attributes, int len)
{
	struct nlattr *attribute;
	int left;

	nla_for_each_attr(attribute, attributes, len, left) {
		if (nla_type(attribute) == TRAWL_A_INDEX)
			link->failure.pattern = nla_get_u32(attribute);
		else if (nla_type(attribute) == TRAWL_A_OFFSET)
			link->failure.offset = nla_get_u32(attribute);
		else if (nla_type(attribute) == TRAWL_A_LIMIT)
			link->failure.limit = nla_get_u64(attribute);
		else if (nla_type(attribute) == TRAWL_A_BYTES)
			link->failure.reached = nla_get_u64(attribute);
		else if (nla_type(attribute) == TRAWL_A_DEAREST)
			link->failure.dearest_count = nla_memcpy(link->failure.dearest, attribute,
								 sizeof(link->failure.dearest)) /
						      sizeof(u32);
		else if (nla_type(attribute) == TRAWL_A_COUNT && link->context)
			*(size_t *)link->context = nla_get_u32(attribute);
	}
	return 0;
}

static bool put_pattern(struct nl_msg *message, const struct trawl_pattern *pattern)
{
	struct trawl_pattern_header header = { pattern->flags, pattern->errors };
	/* One byte too many is enough for the kernel to name the limit. */
	size_t len = pattern->text ? min_t(size_t, pattern->len, TRAWL_KERNEL_MAX_TEXT + 1) : 0;
	struct nlattr *attribute = nla_reserve(message, TRAWL_A_PATTERN,
					       (int)(sizeof(header) + len));

	if (!attribute)
		return false;
	memcpy(nla_data(attribute), &header, sizeof(header));
	if (len)
		memcpy((char *)nla_data(attribute) + sizeof(header), pattern->text, len);
	return true;
}

static int load(struct trawl_link *link, const char *name, const struct trawl_pattern *patterns,
		size_t count, enum trawl_command last)
{
	int err = trawl_link_request(link, trawl_link_message(link, TRAWL_CMD_BEGIN, 0, name));
	struct nl_msg *message;
	size_t sent = 0;

	while (!err && sent < count) {
		message = trawl_link_message(link, TRAWL_CMD_ADD, 0, NULL);
		if (!message)
			return link->result;
		nla_put_u32(message, TRAWL_A_INDEX, sent);
		while (sent < count && put_pattern(message, &patterns[sent]))
			sent++;
		err = trawl_link_request(link, message);
	}
	if (err)
		return err;

	message = trawl_link_message(link, last, 0, NULL);
	if (message)
		nla_put_u32(message, TRAWL_A_COUNT, count);
	return trawl_link_request(link, message);
}

static int send_bytes(const char *name, const struct trawl_pattern *patterns, size_t count,
		      enum trawl_command last, size_t *changed, struct trawl_error *error)
{
	struct trawl_link link;
	int err = trawl_link_open(&link, error);

	link.on_reply = read_details;
	link.context = changed;
	if (!err)
		err = load(&link, name, patterns, count, last);
	trawl_link_close(&link);
	return err;
}

/* The kernel knows only bytes, so UTF-8 patterns are spelt in them first. */
static int send_patterns(const char *name, const struct trawl_pattern *patterns, size_t count,
			 enum trawl_command last, size_t *changed, struct trawl_error *error)
{
	struct trawl_builder builder = { .limits = trawl_kernel_limits(TRAWL_DEFAULT_MEMORY) };
	const struct trawl_pattern *spelt;
	int err;

	if (changed)
		*changed = 0;
	if (!name || (count && !patterns))
		return trawl_error_set(error, -EINVAL, "name or patterns is NULL");
	if (count > TRAWL_MAX_PATTERNS || !trawl_has_utf8(patterns, count))
		return send_bytes(name, patterns, count, last, changed, error);
	spelt = trawl_spell_for_kernel(&builder, patterns, count);
	if (!spelt)
		return trawl_abandon(&builder, error);
	err = send_bytes(name, spelt, count, last, changed, error);
	if (err && error)
		trawl_blame_original(error->pattern, &error->offset, patterns, spelt, count);
	trawl_roll_back(&builder, 0);
	return err;
}

int trawl_kernel_load(const char *name, const struct trawl_pattern *patterns, size_t count,
		      struct trawl_error *error)
{
	return send_patterns(name, patterns, count, TRAWL_CMD_COMMIT, NULL, error);
}

int trawl_kernel_add(const char *name, const struct trawl_pattern *patterns, size_t count,
		     size_t *changed, struct trawl_error *error)
{
	return send_patterns(name, patterns, count, TRAWL_CMD_INSERT, changed, error);
}

int trawl_kernel_delete(const char *name, const struct trawl_pattern *patterns, size_t count,
			size_t *changed, struct trawl_error *error)
{
	return send_patterns(name, patterns, count, TRAWL_CMD_DELETE, changed, error);
}

int trawl_kernel_drop(const char *name, struct trawl_error *error)
{
	struct trawl_link link;
	int err;

	if (!name)
		return trawl_error_set(error, -EINVAL, "name is NULL");
	err = trawl_link_open(&link, error);
	if (!err)
		err = trawl_link_request(&link, trawl_link_message(&link, TRAWL_CMD_DROP, 0, name));
	trawl_link_close(&link);
	return err;
}
