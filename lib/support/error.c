// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <inttypes.h>
#include <stdarg.h>

#include "error.h"

int trawl_error_set(struct trawl_error *error, int err, const char *format, ...)
{
	va_list arguments;

	if (!error)
		return err;
	*error = (struct trawl_error){ .pattern = TRAWL_NOWHERE, .offset = TRAWL_NOWHERE };
	va_start(arguments, format);
	vsnprintf(error->message, sizeof(error->message), format, arguments);
	va_end(arguments);
	return err;
}

int trawl_error_from(struct trawl_error *error, int err, const struct trawl_failure *failure)
{
	if (!error)
		return err;
	if (failure->limit && failure->reached)
		trawl_error_set(error, err,
				"%s (the limit is %" PRIu64 "); it needs at least %" PRIu64,
				failure->cause, failure->limit, failure->reached);
	else if (failure->limit)
		trawl_error_set(error, err, "%s (the limit is %" PRIu64 ")", failure->cause,
				failure->limit);
	else
		trawl_error_set(error, err, "%s", failure->cause);
	for (u32 i = 1; i < failure->dearest_count; i++) {
		size_t len = strlen(error->message);

		snprintf(error->message + len, sizeof(error->message) - len, "%s pattern %u",
			 i == 1 ? "; after it," : ", then", failure->dearest[i]);
	}
	error->pattern = failure->pattern;
	error->offset = failure->offset;
	return err;
}

int trawl_abandon(struct trawl_builder *builder, struct trawl_error *error)
{
	trawl_roll_back(builder, 0);
	return trawl_error_from(error, builder->err, &builder->failure);
}
