// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <string.h>
#include <sys/stat.h>
#include <trawl/list.h>
#include <unistd.h>

#include "escape.h"
#include "input.h"
#include "progress.h"

struct walk {
	const struct options *options;
	input_fn fn;
	void *context;
	bool matched, failed;
};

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
		complain("%s: %s", input->name, strerror(errno));
	if (got > 0)
		show_progress(false, "%llu MB searched", (total += got) / 1000000);
	else
		clear_progress();
	return got;
}

static bool is_done(const struct walk *walk)
{
	return (walk->matched && walk->options->quiet) || ferror(stdout);
}

/* To search the file that the output goes to might never end. */
static bool is_the_output(const struct stat *status)
{
	struct stat output;

	return S_ISREG(status->st_mode) && !fstat(STDOUT_FILENO, &output) &&
	       output.st_dev == status->st_dev && output.st_ino == status->st_ino;
}

static void visit_file(struct walk *walk, const char *path, const char *name, bool one_of_several)
{
	struct input input = {
		.name = name,
		.fd = is_stdin(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_NOCTTY),
		.one_of_several = one_of_several,
	};
	struct stat status;
	int result;

	if (input.fd < 0 || fstat(input.fd, &status)) {
		result = complain("%s: %s", name, strerror(errno));
	} else if (is_the_output(&status)) {
		result = complain("%s: the input is also the output", name);
	} else {
		input.may_block = !S_ISREG(status.st_mode);
		result = walk->fn(&input, walk->context);
	}
	if (input.fd >= 0)
		close(input.fd);
	clear_progress();
	walk->matched |= result == STATUS_MATCHED;
	walk->failed |= result == STATUS_ERROR;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
	return strcmp((*a)->fts_name, (*b)->fts_name);
}

/* As grep does, this passes over links and devices that were not named. */
static void visit_tree(struct walk *walk, const char *root, size_t hidden_prefix)
{
	char *roots[] = { (char *)root, NULL };
	FTS *tree = fts_open(roots, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, by_name);

	if (!tree) {
		walk->failed = complain("%s: %s", root, strerror(errno));
		return;
	}
	for (FTSENT *entry = fts_read(tree); entry && !is_done(walk); entry = fts_read(tree)) {
		if (entry->fts_info == FTS_F)
			visit_file(walk, entry->fts_path, entry->fts_path + hidden_prefix, true);
		else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR ||
			 entry->fts_info == FTS_NS)
			walk->failed = complain("%s: %s", entry->fts_path,
						strerror(entry->fts_errno));
	}
	fts_close(tree);
}

int for_each_input(const struct options *options, input_fn fn, void *context)
{
	struct walk walk = { .options = options, .fn = fn, .context = context };

	if (!options->operand_count && options->recursive)
		visit_tree(&walk, ".", strlen("./"));
	else if (!options->operand_count)
		visit_file(&walk, "-", input_name("-"), false);

	for (size_t i = 0; i < options->operand_count && !is_done(&walk); i++) {
		const char *path = options->operands[i];
		struct stat status;

		if (options->recursive && !stat(path, &status) && S_ISDIR(status.st_mode))
			visit_tree(&walk, path, 0);
		else
			visit_file(&walk, path, input_name(path), options->operand_count > 1);
	}
	if (walk.failed && !(walk.matched && options->quiet))
		return STATUS_ERROR;
	return walk.matched ? STATUS_MATCHED : STATUS_NO_MATCH;
}
