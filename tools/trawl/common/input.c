// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <trawl/list.h>
#include <unistd.h>

#include "escape.h"
#include "input.h"
#include "progress.h"

static bool is_stdin(const char *path)
{
	return !strcmp(path, "-");
}

const char *input_name(const char *path)
{
	return is_stdin(path) ? "(standard input)" : path;
}

FILE *open_input(const char *path)
{
	return is_stdin(path) ? stdin : fopen(path, "rb");
}

void close_input(FILE *file)
{
	if (file != stdin)
		fclose(file);
}

static struct trawl_error unpacking;

FILE *open_unpacked(const char *path)
{
	FILE *file = open_input(path);

	*unpacking.message = '\0';
	if (file && !trawl_unpack(&file, MAX_UNPACKED_INPUT, &unpacking))
		return file;
	complain("%s: %s", input_name(path), unpacking_fault(strerror(errno)));
	if (file)
		close_input(file);
	return NULL;
}

const char *unpacking_fault(const char *otherwise)
{
	return *unpacking.message ? unpacking.message : otherwise;
}

static int complain_of(const struct input *input, const char *cause)
{
	return input->is_silent ? STATUS_ERROR : complain("%s: %s", input->name, cause);
}

ssize_t read_input(const struct input *input, void *buffer, size_t size)
{
	static unsigned long long total;
	ssize_t got;

	if (input->may_block)
		fflush(stdout);
	/* Nobody is listening any more; main() says so. */
	if (ferror(stdout))
		return -1;
	do
		got = read(input->fd, buffer, size);
	while (got < 0 && errno == EINTR);
	if (got < 0)
		complain_of(input, strerror(errno));
	if (got > 0)
		show_progress(false, "%llu MB searched", (total += got) / 1000000);
	else
		clear_progress();
	return got;
}

/* To search the file that the output goes to might never end. */
static bool is_the_output(const struct stat *status)
{
	struct stat output;

	return S_ISREG(status->st_mode) && !fstat(STDOUT_FILENO, &output) &&
	       output.st_dev == status->st_dev && output.st_ino == status->st_ino;
}

int visit_input(struct input *input, const char *path, input_fn fn, void *context)
{
	struct stat status;
	int result;

	input->fd = is_stdin(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_NOCTTY);
	if (input->fd < 0 || fstat(input->fd, &status)) {
		result = complain_of(input, strerror(errno));
	} else if (!input->may_be_output && is_the_output(&status)) {
		result = complain_of(input, "the input is also the output");
	} else {
		input->may_block = !S_ISREG(status.st_mode);
		input->size = status.st_size;
		result = fn(input, context);
	}
	if (input->fd >= 0)
		close(input->fd);
	clear_progress();
	return result;
}

int for_each_input(const struct options *options, input_fn fn, void *context)
{
	size_t count = options->operand_count ? options->operand_count : 1;
	bool matched = false, failed = false;

	for (size_t i = 0; i < count && !ferror(stdout); i++) {
		const char *path = options->operand_count ? options->operands[i] : "-";
		struct input input = { input_name(path), count > 1 };
		int result = visit_input(&input, path, fn, context);

		matched |= result == STATUS_MATCHED;
		failed |= result == STATUS_ERROR;
	}
	if (failed)
		return STATUS_ERROR;
	return matched ? STATUS_MATCHED : STATUS_NO_MATCH;
}
