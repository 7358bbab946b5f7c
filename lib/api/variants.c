// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <pthread.h>

#include "../support/error.h"
#include "variants.h"

#define MAX_LISTED 224

struct text {
	char *bytes;
	size_t size;
};

static struct listed {
	struct trawl_engine_info info;
	char name[TRAWL_VARIANT_NAME_SIZE], source[192];
} listed[MAX_LISTED];
static size_t listed_count;

static void append(struct text text, const char *separator, const char *more)
{
	size_t used = strlen(text.bytes);

	snprintf(text.bytes + used, text.size - used, "%s%s", separator, more);
}

static u64 choices(const struct trawl_axis *axis)
{
	return BIT_ULL(axis->last + 1) - BIT_ULL(axis->first);
}

static bool is_word(const char *name, const char *word, size_t len)
{
	return strlen(name) == len && !memcmp(name, word, len);
}

/* A part goes to the first axis that has it, and has room. */
static bool take_part(const struct trawl_family *family, const char *word, size_t len, u64 *details)
{
	for (const struct trawl_axis *axis = family->axes; axis->most; axis++) {
		for (u32 detail = axis->first; detail <= axis->last; detail++) {
			if (hweight64(*details & choices(axis)) < axis->most &&
			    is_word(trawl_detail_names[detail].part, word, len)) {
				*details |= BIT_ULL(detail);
				return true;
			}
		}
	}
	return false;
}

static int refuse_part(const struct trawl_family *family, size_t number, struct trawl_error *error)
{
	char usage[160] = "";

	for (const struct trawl_axis *axis = family->axes; axis->most; axis++)
		for (u32 detail = axis->first; detail <= axis->last; detail++)
			append((struct text){ usage, sizeof(usage) },
			       detail > axis->first ? "|" : (*usage ? ", " : ""),
			       trawl_detail_names[detail].part);
	return trawl_error_set(error, -EINVAL, "part %zu is unknown or one too many; %s takes %s",
			       number, family->name, *usage ? usage : "none");
}

int trawl_parse_variant(const char *name, struct trawl_guest *guest, struct trawl_error *error)
{
	const struct trawl_family *family = trawl_families;
	size_t len = strcspn(name, ":");
	u64 details;

	while (family->name && !is_word(family->name, name, len))
		family++;
	if (!family->name)
		return trawl_error_set(error, -EINVAL, "there is no such engine");

	details = family->details;
	for (size_t number = 1; name[len]; number++) {
		name += len + 1;
		len = strcspn(name, ",");
		if (!take_part(family, name, len, &details))
			return refuse_part(family, number, error);
	}
	for (const struct trawl_axis *axis = family->axes; axis->most; axis++)
		if (!(details & choices(axis)) && axis->usual != TRAWL_DETAILS)
			details |= BIT_ULL(axis->usual);
	if (trawl_unsoundness(details))
		return trawl_error_set(error, -EINVAL, "%s", trawl_unsoundness(details));
	*guest = (struct trawl_guest){ family->build, details, family - trawl_families };
	return 0;
}

const char *trawl_variant_name(const struct trawl_guest *guest, char *name)
{
	const struct trawl_family *family = &trawl_families[guest->family];

	snprintf(name, TRAWL_VARIANT_NAME_SIZE, "%s", family->name);
	for (u64 rest = guest->details & ~family->details; rest; rest &= rest - 1)
		append((struct text){ name, TRAWL_VARIANT_NAME_SIZE },
		       strchr(name, ':') ? "," : ":", trawl_detail_names[__ffs64(rest)].part);
	return name;
}

/* Names the variant that this one is in all but name, if there is one. */
static void append_equal(struct text source, const struct trawl_family *family, u64 parts)
{
	struct trawl_guest equal = { .details = trawl_shifts_like(family->details | parts) };
	char name[TRAWL_VARIANT_NAME_SIZE];

	if (family->build == trawl_cw_build)
		while (strcmp(trawl_families[equal.family].name, "cw") != 0)
			equal.family++;
	else if (family->build == trawl_bm_build && !family->details)
		equal.family = family - trawl_families;
	else
		return;
	trawl_variant_name(&equal, name);
	/* A colon in a line marks it as a variant's. */
	if (family->details)
		append(source, ", the same as cw with ", strchr(name, ':') + 1);
	else if (equal.details != parts)
		append(source, ", the same as ", name);
}

static void list_variant(const struct trawl_family *family, u64 parts)
{
	struct trawl_guest guest = { .details = parts, .family = family - trawl_families };
	struct listed *entry = &listed[listed_count];
	struct text source = { entry->source, sizeof(entry->source) };

	if (trawl_unsoundness(parts) || listed_count == MAX_LISTED)
		return;
	listed_count++;
	entry->info = (struct trawl_engine_info){ trawl_variant_name(&guest, entry->name),
						  family->accepts, entry->source };
	append(source, "", family->source);
	append_equal(source, family, parts);
	if (!family->taxonomy)
		return;
	append(source, " (", family->taxonomy);
	for (; parts; parts &= parts - 1)
		if (trawl_detail_names[__ffs64(parts)].taxonomy)
			append(source, ", ", trawl_detail_names[__ffs64(parts)].taxonomy);
	append(source, "", ")");
}

/* Fills @picks with the listed ways of choosing on @axis, and returns how many there are. */
static u32 list_picks(const struct trawl_axis *axis, u64 *picks)
{
	u32 count = 0;

	if (!axis->most || axis->usual == TRAWL_DETAILS)
		picks[count++] = 0;
	for (u32 one = axis->first; axis->most && one <= axis->last; one++) {
		picks[count++] = BIT_ULL(one);
		for (u32 other = axis->first; axis->most > 1 && other < one; other++)
			if (trawl_is_listed_pair(BIT_ULL(one) | BIT_ULL(other)))
				picks[count++] = BIT_ULL(one) | BIT_ULL(other);
	}
	return count;
}

static void list_all(void)
{
	for (const struct trawl_family *family = trawl_families; family->name; family++) {
		u64 picks[TRAWL_MAX_AXES][TRAWL_DETAILS];
		u32 counts[TRAWL_MAX_AXES];

		for (u32 i = 0; i < TRAWL_MAX_AXES; i++)
			counts[i] = list_picks(&family->axes[i], picks[i]);
		for (u32 a = 0; a < counts[0]; a++)
			for (u32 b = 0; b < counts[1]; b++)
				for (u32 c = 0; c < counts[2]; c++)
					list_variant(family,
						     picks[0][a] | picks[1][b] | picks[2][c]);
	}
}

const struct trawl_engine_info *trawl_listed_variant(size_t index)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, list_all);
	return index < listed_count ? &listed[index].info : NULL;
}
