// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Regular expressions, held to other people's answers: PCRE2's, Hyperscan's and Glenn Fowler's. */
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#ifdef __x86_64__
#include <hs/hs.h>
#endif

#include "../common/expressions.h"
#include "unit.h"

#define LONGEST_TEXT 1000
#define NO_MATCH U32_MAX

/* For each end, the start of the longest match. */
struct starts {
	u32 of[LONGEST_TEXT + 1];
};

static int note_start(const struct trawl_match *match, void *starts)
{
	((struct starts *)starts)->of[match->end] = match->start;
	return 0;
}

static void ask_trawl(const struct trawl_set *set, const u8 *text, size_t len,
		      struct starts *starts)
{
	memset(starts, 0xff, sizeof(*starts));
	assert_int_equal(trawl_scan(set, text, len, note_start, starts), 0);
}

static pcre2_code *compile_pcre2(const struct trawl_pattern *pattern)
{
	PCRE2_SIZE offset;
	int err;

	return pcre2_compile((PCRE2_SPTR)pattern->text, pattern->len,
			     PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE, &err, &offset, NULL);
}

/* PCRE2's other algorithm gives every match from one start. Returns the number of ends. */
static size_t compare_with_pcre2(const struct trawl_pattern *pattern, const struct trawl_set *set,
				 const pcre2_code *code, const u8 *text, size_t len)
{
	pcre2_match_data *data = pcre2_match_data_create(4 * LONGEST_TEXT, NULL);
	static struct starts ours, theirs;
	static int workspace[60000];
	size_t ends = 0;

	memset(&theirs, 0xff, sizeof(theirs));
	for (size_t start = len + 1; start--;) {
		int found = pcre2_dfa_match(code, text, len, start, PCRE2_ANCHORED, data, NULL,
					    workspace, ARRAY_SIZE(workspace));

		assert_true(found > 0 || found == PCRE2_ERROR_NOMATCH);
		while (found-- > 0)
			theirs.of[pcre2_get_ovector_pointer(data)[2 * found + 1]] = start;
	}
	pcre2_match_data_free(data);
	ask_trawl(set, text, len, &ours);
	for (size_t end = 0; end <= len; end++) {
		if (ours.of[end] != theirs.of[end])
			fail_msg("'%s', end %zu: start %d, and PCRE2's is %d", pattern->text, end,
				 (int)ours.of[end], (int)theirs.of[end]);
		ends += ours.of[end] != NO_MATCH;
	}
	return ends;
}

static void random_expressions_match_where_pcre2s_do(void **state)
{
	size_t ends = 0;

	for (u64 seed = 1; seed <= seeds(2000); seed++) {
		struct trawl_pattern pattern = { .flags = TRAWL_PCRE };
		char written[EXPRESSION_ROOM];
		u64 random = seed;
		u32 len = random_below(&random, 40);
		struct trawl_set *set;
		pcre2_code *code;
		u8 text[40];

		random_expression(&random, written);
		pattern.text = written;
		pattern.len = strlen(written);
		random_text_for(&random, &pattern, 1, text, len);
		code = compile_pcre2(&pattern);
		assert_non_null(code);
		set = compile_one(written, TRAWL_PCRE);
		ends += compare_with_pcre2(&pattern, set, code, text, len);
		pcre2_code_free(code);
		trawl_free(set);
	}
	assert_true(ends > 2000);
}

static void write_soup(u64 *random, char *text)
{
	static const char *const scraps[] = {
		"a",	     "B",	  "z",	     "0",	"1",	  "7",	       "8",
		"40",	     "-",	  "-",	     "^",	"$",	  ".",	       "|",
		"(",	     ")",	  ")",	     "[",	"[",	  "]",	       "]",
		"]",	     "[^",	  "{",	     "}",	",",	  "{2}",       "{1,2}",
		"*",	     "+",	  "?",	     " ",	"#",	  "\n",	       "\x85",
		"\xe9",	     ":",	  "=",	     "\\",	"\\",	  "\\Q",       "\\E",
		"\\x",	     "\\x{",	  "\\o{",    "\\0",	"\\c",	  "\\b",       "\\d",
		"\\W",	     "\\h",	  "\\H",     "\\v",	"\\V",	  "\\N",       "\\e",
		"\\a",	     "\\f",	  "\\s",     "(?",	"(?#",	  "(?x)",      "(?i)",
		"(?-",	     "(?^",	  "(?|",     "(?<n>",	"(?P<m>", "(?'o'",     "i",
		"x",	     "s",	  "U",	     "[:",	":]",	  "[:upper:]", "[:^lower:]",
		"[:ascii:]", "[:punct:]", "[[:<:]]", "[[:>:]]",
	};

	*text = 0;
	for (u32 count = random_between(random, 1, 8); count; count--)
		add_to_expression(text, PICK(random, scraps));
}

/* Whatever both take must mean the same, and whatever only PCRE2 takes is refused by name. */
static void the_corners_of_the_syntax_are_pcre2s(void **state)
{
	size_t agreed = 0;

	for (u64 seed = 1; seed <= seeds(20000); seed++) {
		char written[EXPRESSION_ROOM];
		struct trawl_pattern pattern = { written, 0, TRAWL_PCRE };
		struct trawl_error error;
		struct trawl_set *set;
		u64 random = seed;
		pcre2_code *code;
		u8 text[96];

		write_soup(&random, written);
		pattern.len = strlen(written);
		code = compile_pcre2(&pattern);
		if (trawl_compile(&pattern, 1, NULL, &set, &error)) {
			if (code && !strstr(error.message, "not supported") &&
			    !strstr(error.message, "some releases"))
				fail_msg("'%s': %s", written, error.message);
		} else if (code) {
			random_text_for(&random, &pattern, 1, text, 64);
			for (size_t i = 64; i < sizeof(text); i++)
				text[i] = one_in(&random, 2) ? written[i % pattern.len] :
							       random_below(&random, 256);
			agreed += !!compare_with_pcre2(&pattern, set, code, text, sizeof(text));
		}
		pcre2_code_free(code);
		trawl_free(set);
	}
	assert_true(agreed > 2000);
}

static FILE *open_data(const char *name)
{
	const char *data = getenv("TRAWL_DATA");
	char path[4096];
	FILE *file;

	snprintf(path, sizeof(path), "%s/regex/%s", data ? data : "", name);
	file = fopen(path, "r");
	if (!file)
		skip();
	return file;
}

static void the_rule_sets_match_where_pcre2_does(void **state)
{
	static const char *const names[] = { "noseyparker.txt", "gitleaks.txt", "singles.txt" };
	size_t rules = 0, matched = 0;
	char line[4096];

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		FILE *file = open_data(names[i]);

		for (u64 random = i; fgets(line, sizeof(line), file); rules++) {
			struct trawl_pattern pattern = { line, strcspn(line, "\n"), TRAWL_PCRE };
			pcre2_code *code = compile_pcre2(&pattern);
			struct trawl_set *set;
			u8 text[LONGEST_TEXT];
			size_t ends = 0;

			line[pattern.len] = 0;
			set = compile_one(line, TRAWL_PCRE);
			assert_null(set->machine);
			for (u32 round = 0; round < seeds(1); round++) {
				random_text_for(&random, &pattern, 1, text, sizeof(text));
				ends += compare_with_pcre2(&pattern, set, code, text, sizeof(text));
			}
			matched += !!ends;
			pcre2_code_free(code);
			trawl_free(set);
		}
		fclose(file);
	}
	assert_true(matched > rules / 4);
}

#ifdef __x86_64__
static int note_end(unsigned int id, unsigned long long from, unsigned long long to,
		    unsigned int flags, void *starts)
{
	((struct starts *)starts)->of[to] = 0;
	return 0;
}

static void random_expressions_end_where_hyperscans_do(void **state)
{
	static struct starts ours, theirs;
	hs_scratch_t *scratch = NULL;
	size_t compared = 0;

	for (u64 seed = 1; seed <= seeds(300); seed++) {
		char written[EXPRESSION_ROOM];
		struct trawl_pattern pattern = { written, 0, TRAWL_PCRE };
		hs_compile_error_t *error;
		hs_database_t *database;
		struct trawl_set *set;
		u64 random = seed;
		u8 text[300];

		random_expression(&random, written);
		pattern.len = strlen(written);
		/* Hyperscan takes anchors only at an expression's ends. */
		if (hs_compile(written, HS_FLAG_ALLOWEMPTY, HS_MODE_BLOCK, NULL, &database,
			       &error)) {
			hs_free_compile_error(error);
			continue;
		}
		random_text_for(&random, &pattern, 1, text, sizeof(text));
		/* Unlike PCRE, it begins a line after a last LF. */
		text[sizeof(text) - 1] = 'a';
		memset(&theirs, 0xff, sizeof(theirs));
		assert_int_equal(hs_alloc_scratch(database, &scratch), HS_SUCCESS);
		hs_scan(database, (char *)text, sizeof(text), 0, scratch, note_end, &theirs);
		set = compile_one(written, TRAWL_PCRE);
		ask_trawl(set, text, sizeof(text), &ours);
		for (size_t end = 0; end <= sizeof(text); end++)
			if ((ours.of[end] == NO_MATCH) != (theirs.of[end] == NO_MATCH))
				fail_msg("seed %llu, '%s': end %zu", (unsigned long long)seed,
					 written, end);
		hs_free_database(database);
		trawl_free(set);
		compared++;
	}
	hs_free_scratch(scratch);
	assert_true(compared > 100);
}
#endif

static int keep_leftmost_longest(const struct trawl_match *match, void *context)
{
	struct trawl_match *best = context;

	if (match->start <= best->start)
		*best = *match;
	return 0;
}

static size_t unescape(char *text)
{
	size_t len = 0;

	for (char *at = text; *at; at++) {
		if (at[0] == '\\' && at[1] == 'n') {
			text[len++] = '\n';
			at++;
		} else if (at[0] == '\\' && at[1] == 'x') {
			text[len++] = (char)(16 * trawl_hex_value(at[2]) + trawl_hex_value(at[3]));
			at += 3;
		} else {
			text[len++] = *at;
		}
	}
	return len;
}

/* The fields are flags, an expression, a text, and its first match or the name of an error. */
static void try_fowlers_case(const char *flags, const char *written, char *text, const char *answer)
{
	size_t len = !strcmp(text, "NULL") ? 0 : strchr(flags, '$') ? unescape(text) : strlen(text);

	for (u32 dialect = TRAWL_REGEX; dialect <= TRAWL_PCRE; dialect *= 2) {
		struct trawl_pattern pattern = { written, strlen(written),
						 dialect | (strchr(flags, 'i') ? TRAWL_ICASE : 0) };
		struct trawl_match best = { U64_MAX };
		char result[48] = "BADBR";
		struct trawl_set *set;

		if (!trawl_compile(&pattern, 1, NULL, &set, NULL)) {
			trawl_scan(set, text, len, keep_leftmost_longest, &best);
			snprintf(result, sizeof(result),
				 best.start == U64_MAX ? "NOMATCH" : "(%d,%d)", (int)best.start,
				 (int)best.end);
			trawl_free(set);
		}
		if (strncmp(answer, result, strlen(result)) != 0)
			fail_msg("'%s' in '%s': %s, not %s", written, text, result, answer);
	}
}

static void fowlers_cases_give_his_leftmost_longest_matches(void **state)
{
	static const char *const names[] = { "basic.dat", "nullsubexpr.dat", "repetition.dat" };
	char line[512], written[512] = "", original[512] = "";
	size_t cases = 0;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		FILE *file = open_data(names[i]);

		while (fgets(line, sizeof(line), file)) {
			/* A line marked as changed for Perl's rule has the original above it. */
			bool is_changed = strstr(line, "RE2/Go") || strstr(line, "\tRust");
			char *field[4], *rest, *row = is_changed ? original + 1 : line;

			if (*line == '#' || (is_changed && *original != '#')) {
				memcpy(original, line, sizeof(line));
				continue;
			}
			for (size_t f = 0; f < ARRAY_SIZE(field); f++)
				field[f] = strtok_r(f ? NULL : row, "\t\n", &rest);
			if (field[3] && strcmp(field[1], "SAME") != 0)
				snprintf(written, sizeof(written), "%s", field[1]);
			if (field[3] && strchr(field[0], 'E') && strcmp(field[0], "NOTE") != 0) {
				try_fowlers_case(field[0], written, field[2], field[3]);
				cases++;
			}
			*original = 0;
		}
		fclose(file);
	}
	assert_true(cases > 300);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_expressions_match_where_pcre2s_do),
		cmocka_unit_test(the_corners_of_the_syntax_are_pcre2s),
		cmocka_unit_test(the_rule_sets_match_where_pcre2_does),
#ifdef __x86_64__
		cmocka_unit_test(random_expressions_end_where_hyperscans_do),
#endif
		cmocka_unit_test(fowlers_cases_give_his_leftmost_longest_matches),
	};

	return cmocka_run_group_tests_name("peers", tests, NULL, NULL);
}
