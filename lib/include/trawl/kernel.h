/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The kernel's sets, in the caller's network namespace. All of these need real
 * root, and return 0, the value that @fn stopped them with, or -errno with
 * @error (which may be NULL) filled in.
 */
#ifndef TRAWL_KERNEL_H
#define TRAWL_KERNEL_H

#include <trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Both are valid until the callback returns. Later releases add fields at the end. */
struct trawl_kernel_set {
	const char *name;
	const uint64_t *flow_events; /* by enum trawl_flow_event */
	uint64_t bytes;
	uint32_t patterns, rules;
	uint32_t flags; /* TRAWL_ICASE if every pattern ignores case */
};

struct trawl_kernel_pattern {
	struct trawl_pattern pattern;
	uint64_t hits;
	uint32_t number; /* its place in the set */
};

typedef int (*trawl_kernel_set_fn)(const struct trawl_kernel_set *set, void *context);
typedef int (*trawl_kernel_pattern_fn)(const struct trawl_kernel_pattern *pattern, void *context);

/* Creates the set or replaces it in one step. On failure the old one stays. */
int trawl_kernel_load(const char *name, const struct trawl_pattern *patterns, size_t count,
		      struct trawl_error *error);
/*
 * These change a set in one step, and the other patterns keep their hits. A pattern that is there
 * already, or is not there to delete, is passed over. @changed, which may be NULL, counts the rest.
 */
int trawl_kernel_add(const char *name, const struct trawl_pattern *patterns, size_t count,
		     size_t *changed, struct trawl_error *error);
int trawl_kernel_delete(const char *name, const struct trawl_pattern *patterns, size_t count,
			size_t *changed, struct trawl_error *error);
/*
 * Judges @text as a name field is judged, and counts no hit. @fn gets the pattern that decides, if
 * any does: the text matches unless that has TRAWL_EXCEPTION.
 */
int trawl_kernel_test(const char *name, const void *text, size_t len, trawl_kernel_pattern_fn fn,
		      void *context, struct trawl_error *error);
int trawl_kernel_drop(const char *name, struct trawl_error *error);
int trawl_kernel_sets(trawl_kernel_set_fn fn, void *context, struct trawl_error *error);
/* In the order in which they were loaded, and all from one load. */
int trawl_kernel_patterns(const char *name, trawl_kernel_pattern_fn fn, void *context,
			  struct trawl_error *error);

#ifdef __cplusplus
}
#endif

#endif
