// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* trawl set save */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <trawl/kernel.h>
#include <unistd.h>

#include "commands.h"
#include "../common/escape.h"
#include "savefile.h"

struct saving {
	const struct options *options;
	FILE *body; /* in memory, since the first line depends on all that follows it */
	int format;
	char line[4 * TRAWL_KERNEL_MAX_TEXT + 64];
};

static void write_line(struct saving *saving, size_t len)
{
	fwrite(saving->line, 1, len, saving->body);
	putc('\n', saving->body);
}

static int save_pattern(const struct trawl_kernel_pattern *one, void *context)
{
	struct saving *saving = context;
	char *at = saving->line;

	if (one->pattern.len > TRAWL_KERNEL_MAX_TEXT)
		return complain("the module holds a pattern that needs a later trawl to save");
	if (one->pattern.flags & ~FORMAT_1_FLAGS)
		saving->format = 2;
	at += sprintf(at, "%u %u ", one->pattern.flags, one->pattern.errors);
	for (size_t i = 0; i < one->pattern.len; i++) {
		uint8_t byte = one->pattern.text[i];

		if (byte > ' ' && byte <= '~' && byte != '%')
			*at++ = (char)byte;
		else
			at += sprintf(at, "%%%02X", byte);
	}
	write_line(saving, at - saving->line);
	return 0;
}

static int save_named(struct saving *saving, const char *name)
{
	struct trawl_error error;
	int result;

	write_line(saving, sprintf(saving->line, SAVE_SET "%.255s", name));
	result = trawl_kernel_patterns(name, save_pattern, saving, &error);
	return result < 0 ? complain("set %s: %s", name, error.message) : result;
}

static int save_set(const struct trawl_kernel_set *set, void *context)
{
	return save_named(context, set->name);
}

static int save_hook(const struct trawl_hook *hook, void *context)
{
	struct saving *saving = context;
	bool is_wanted = !saving->options->operand_count;

	for (size_t i = 0; i < saving->options->operand_count; i++)
		is_wanted |= !strcmp(hook->set, saving->options->operands[i]);
	if (!is_wanted)
		return 0;
	saving->format = 2;
	fprintf(saving->body, SAVE_HOOK "%s %s %u %u %u %d %u %u %u\n", hook->name, hook->set,
		hook->fields, hook->flags, hook->point, hook->priority, hook->ask, hook->mark,
		hook->done);
	return 0;
}

static int save_body(struct saving *saving)
{
	const struct options *options = saving->options;
	struct trawl_error error;
	int result = 0;

	if (!options->operand_count)
		result = trawl_kernel_sets(save_set, saving, &error);
	for (size_t i = 0; i < options->operand_count && !result; i++)
		result = save_named(saving, options->operands[i]);
	if (!result) {
		result = trawl_kernel_hooks(save_hook, saving, &error);
		/* A module that is too old for hooks has none to save. */
		result = result == -EOPNOTSUPP ? 0 : result;
	}
	return result < 0 ? complain("%s", error.message) : result;
}

static int save_all(const struct options *options, FILE *out)
{
	char *body = NULL;
	size_t len = 0;
	struct saving saving = { options, open_memstream(&body, &len), .format = 1 };
	int status = saving.body ? save_body(&saving) : complain("out of memory");
	uint64_t sum;

	if (saving.body && (ferror(saving.body) | fclose(saving.body)) && !status)
		status = complain("out of memory");
	if (!status) {
		sum = checksum_line(CHECKSUM_START, saving.line,
				    sprintf(saving.line, SAVE_MAGIC "%d", saving.format));
		fprintf(out, "%s\n", saving.line);
		fwrite(body, 1, len, out);
		fprintf(out, SAVE_END "%016" PRIx64 "\n",
			len ? checksum_line(sum, body, len - 1) : sum);
	}
	free(body);
	return status;
}

static int replace_file(const struct options *options, const char *path, char *temporary)
{
	int fd = mkstemp(temporary), status;
	FILE *out = fd < 0 ? NULL : fdopen(fd, "w");

	if (!out)
		return complain("%s: %s", path, strerror(errno));
	status = save_all(options, out);
	if (!status && (fflush(out) || ferror(out) || fsync(fd) || rename(temporary, path)))
		status = complain("%s: %s", path, strerror(errno));
	fclose(out);
	if (status)
		unlink(temporary);
	return status;
}

int run_set_save(const struct options *options)
{
	char *temporary, *resolved;
	const char *path;
	struct stat old;
	int status;

	if (!options->output)
		return save_all(options, stdout);
	if (!stat(options->output, &old) && !S_ISREG(old.st_mode))
		return complain("%s: --output replaces regular files only", options->output);

	/* A link goes on pointing at the saved sets. */
	resolved = realpath(options->output, NULL);
	path = resolved ? resolved : options->output;
	if (asprintf(&temporary, "%s.XXXXXX", path) < 0) {
		status = complain("out of memory");
	} else {
		status = replace_file(options, path, temporary);
		free(temporary);
	}
	free(resolved);
	return status;
}
