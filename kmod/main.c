// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../lib/core/expression/graph.h"
#include "../lib/core/search/name.h"
#include "../lib/core/search/seam.h"
#include "compat.h"
#include "genl.h"
#include "hooks.h"
#include "provider.h"
#include "scratch.h"
#include "sets.h"
#include "simd.h"

static int __init trawl_init(void)
{
	int err = trawl_sets_init();

	if (err)
		return err;
	err = trawl_hooks_init();
	if (err)
		goto exit_sets;
	err = trawl_genl_init();
	if (err)
		goto exit_hooks;
	/* Last, since rules can attach at once. */
	err = trawl_providers_init();
	if (err)
		goto exit_genl;
	trawl_simd_init();
	return 0;

exit_genl:
	trawl_genl_exit();
exit_hooks:
	trawl_hooks_exit();
exit_sets:
	trawl_sets_exit();
	trawl_scratch_exit();
	return err;
}

static void __exit trawl_exit(void)
{
	trawl_simd_exit();
	trawl_providers_exit();
	trawl_genl_exit();
	trawl_hooks_exit();
	trawl_sets_exit();
	trawl_scratch_exit();
}

module_init(trawl_init);
module_exit(trawl_exit);

/* For the tests. The core does not know that it is in a module. */
#if IS_ENABLED(CONFIG_KUNIT)
TRAWL_EXPORT(trawl_search_block);
TRAWL_EXPORT(trawl_search_name);
TRAWL_EXPORT(trawl_search_next);
TRAWL_EXPORT(trawl_search_end);
TRAWL_EXPORT(trawl_set_compile);
TRAWL_EXPORT(trawl_set_free);
TRAWL_EXPORT(trawl_tree_parse);
TRAWL_EXPORT(trawl_graph_build);
TRAWL_EXPORT(trawl_graph_follow);
TRAWL_EXPORT(trawl_roll_back);
TRAWL_EXPORT(trawl_simd_best);
TRAWL_EXPORT(trawl_contents_new);
TRAWL_EXPORT(trawl_contents_add);
TRAWL_EXPORT(trawl_contents_compile);
TRAWL_EXPORT(trawl_named_set_swap);
TRAWL_EXPORT(trawl_named_set_drop);
#endif

MODULE_DESCRIPTION("Textsearch providers and netfilter hooks for many patterns at once");
MODULE_LICENSE("Dual MIT/GPL");
