// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <fnmatch.h>
#include <fts.h>
#include <string.h>
#include <sys/stat.h>

#include "../common/escape.h"
#include "settings.h"
#include "walk.h"

struct walk {
	const struct options *options;
	const struct input *model;
	input_fn fn;
	void *context;
	bool matched, failed;
};

static bool is_done(const struct walk *walk)
{
	return (walk->matched && walk->options->quiet) || ferror(stdout);
}

/* A glob may match the whole of @name, or what follows any slash in it. */
static bool glob_matches(const char *glob, const char *name)
{
	for (const char *tail = name; tail; tail = strchr(tail, '/'), tail += !!tail)
		if ((tail == name || *tail != '/') && !fnmatch(glob, tail, 0))
			return true;
	return false;
}

/* The last glob that matches decides. If none does, the opposite of the first. */
static bool is_excluded(const char *name, bool is_directory)
{
	bool first_includes = false;

	for (size_t i = settings.glob_count; i--;) {
		const struct glob *glob = &settings.globs[i];

		if (glob->is_for_directories != is_directory)
			continue;
		if (glob_matches(glob->text, name))
			return !glob->includes;
		first_includes = glob->includes;
	}
	return first_includes;
}

static void fail(struct walk *walk, const char *name, int err)
{
	if (!settings.is_silent)
		complain("%s: %s", name, strerror(err));
	walk->failed = true;
}

static void visit_file(struct walk *walk, const char *path, const char *name, bool one_of_several)
{
	struct input input = *walk->model;
	int result;

	input.name = name;
	input.one_of_several = one_of_several;
	result = visit_input(&input, path, walk->fn, walk->context);
	walk->matched |= result == STATUS_MATCHED;
	walk->failed |= result == STATUS_ERROR;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
	return strcmp((*a)->fts_name, (*b)->fts_name);
}

/* Links and devices that were not named are passed over, except with -R. */
static void visit_entry(struct walk *walk, FTS *tree, FTSENT *entry, size_t hidden_prefix)
{
	const char *name = entry->fts_path + (entry->fts_level ? hidden_prefix : 0);
	int kind = entry->fts_info;
	bool reads_devices = settings.reads_devices ||
			     (settings.follows_links && !settings.skips_devices);

	if (kind == FTS_DP)
		return;
	if (entry->fts_level &&
	    is_excluded(entry->fts_name, kind == FTS_D || kind == FTS_DC || kind == FTS_DNR))
		fts_set(tree, entry, FTS_SKIP);
	else if (kind == FTS_F || kind == FTS_SLNONE || (kind == FTS_DEFAULT && reads_devices))
		visit_file(walk, entry->fts_path, name, true);
	else if (kind == FTS_DNR || kind == FTS_ERR || kind == FTS_NS)
		fail(walk, name, entry->fts_errno);
	else if (kind == FTS_DC && !settings.is_silent)
		complain("%s: warning: recursive directory loop", name);
}

static void visit_tree(struct walk *walk, const char *root, size_t hidden_prefix)
{
	int how = settings.follows_links ? FTS_LOGICAL : FTS_PHYSICAL | FTS_COMFOLLOW;
	char *roots[] = { (char *)root, NULL };
	FTS *tree = fts_open(roots, how | FTS_NOCHDIR, by_name);

	if (!tree) {
		fail(walk, root, errno);
		return;
	}
	for (FTSENT *entry = fts_read(tree); entry && !is_done(walk); entry = fts_read(tree))
		visit_entry(walk, tree, entry, hidden_prefix);
	fts_close(tree);
}

static void visit_operand(struct walk *walk, const char *path)
{
	bool one_of_several = walk->options->operand_count > 1;
	struct stat status;

	if (!strcmp(path, "-"))
		visit_file(walk, path, settings.label ? settings.label : input_name(path),
			   one_of_several);
	else if (stat(path, &status))
		fail(walk, path, errno);
	else if (is_excluded(path, S_ISDIR(status.st_mode)))
		return;
	else if (S_ISDIR(status.st_mode) && walk->options->recursive)
		visit_tree(walk, path, 0);
	else if (S_ISDIR(status.st_mode) ? !settings.skips_directories :
					   S_ISREG(status.st_mode) || !settings.skips_devices)
		visit_file(walk, path, path, one_of_several);
}

int walk_inputs(const struct options *options, const struct input *model, input_fn fn,
		void *context)
{
	struct walk walk = { options, model, fn, context };

	if (!options->operand_count && options->recursive)
		visit_tree(&walk, ".", strlen("./"));
	else if (!options->operand_count)
		visit_operand(&walk, "-");
	for (size_t i = 0; i < options->operand_count && !is_done(&walk); i++)
		visit_operand(&walk, options->operands[i]);
	if (walk.failed && !(walk.matched && options->quiet))
		return STATUS_ERROR;
	return walk.matched ? STATUS_MATCHED : STATUS_NO_MATCH;
}
