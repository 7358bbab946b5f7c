// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "cases.h"

#define I TRAWL_ICASE

const struct match_case match_cases[] = {
	{ "fragments", { "MANGO" }, 0, "xxMANGOxx", { { 2, 7 } } },
	{ "at offset 0", { "abc" }, 0, "abcdefg", { { 0, 3 } } },
	{ "the whole text", { "abc" }, 0, "abc", { { 0, 3 } } },
	{ "longer than the text", { "abcd" }, 0, "abc" },
	{ "self-overlap", { "ANPANMAN" }, 0, "ANPANMANPANMAN", { { 0, 8 }, { 6, 14 } } },
	{ "period 1", { "aa" }, 0, "aaaa", { { 0, 2 }, { 1, 3 }, { 2, 4 } } },
	{ "digits", { "k\\d\\dz" }, 0, "..k42z..", { { 2, 6 } } },
	{ "dot takes a newline", { "a.b" }, 0, "a\nb", { { 0, 3 } } },
	{ "case of a class", { "[a-c]x" }, I, "BX", { { 0, 2 } } },
	{ "case before complement", { "[^a]x" }, I, "Ax" },
	{ "case of punctuation", { "a\\{" }, I, "A[" },
	{ "case of Latin-1", { "\\xe9" }, I, "\xc9" },
	{ "case after a high byte", { "\\xffZ" }, I, "Y\xffz", { { 1, 3 } } },
	{ "case for one pattern",
	  { "(?i)ab", "ab" },
	  0,
	  "AB ab",
	  { { 0, 2 }, { 3, 5 }, { 3, 5, 1 } } },
	{ "nested words",
	  { "rain", "bow", "rainbow", "rainbows" },
	  I,
	  "RainBow",
	  { { 0, 4, 0 }, { 0, 7, 2 }, { 4, 7, 1 } } },
	{ "overlapping classes",
	  { "A.{8}Z", "[ab]c", "[bd]c" },
	  0,
	  "A12345678Z bc",
	  { { 0, 10, 0 }, { 11, 13, 1 }, { 11, 13, 2 } } },
	{ "duplicates", { "ab", "ab" }, 0, "ab", { { 0, 2, 0 }, { 0, 2, 1 } } },
	{ "longest alternative", { "bc|abc|c" }, 0, "abc c", { { 0, 3 }, { 4, 5 } } },
	{ "closest alternative", { "(?k=1)xbcd|cd" }, 0, "abcd", { { 2, 4 } } },
	{ "first byte differs", { "(?k=1)garden" }, 0, "warden", { { 0, 6, 0, 1 } } },
	{ "last byte differs", { "(?k=1)garden" }, 0, "gardes", { { 0, 6, 0, 1 } } },
	{ "a byte is missing", { "(?k=1)garden" }, 0, "a garen b" },
	{ "two bytes differ", { "(?k=1)garden" }, 0, "warded" },
	{ "near hits",
	  { "(?k=1)lamp" },
	  0,
	  "limp lamp damp",
	  { { 0, 4, 0, 1 }, { 5, 9, 0, 0 }, { 10, 14, 0, 1 } } },
	{ "mismatches and classes", { "(?ik=1)k\\d\\dz" }, 0, "K4xZ kxxz", { { 0, 4, 0, 1 } } },
	{ "literal marks", { "a.b|[c" }, TRAWL_LITERAL, "axb a.b|[c", { { 4, 10 } } },
	{ "named classes",
	  { "[[:upper:]_][^[:alnum:]]\\S\\W" },
	  0,
	  "A-b _ c ",
	  { { 0, 4 }, { 4, 8 } } },
	{ "brackets' own marks", { "[]-][\\]^]" }, 0, "]] -^ a^", { { 0, 2 }, { 3, 5 } } },
	/* The worked examples of the two papers. */
	{ "Baeza-Yates and Gonnet, Shift-Or", { "ababc" }, 0, "abdabababc", { { 5, 10 } } },
	{ "Baeza-Yates and Gonnet, classes",
	  { "[Pp]a[^aeiou].[^a][p-tv-z]" },
	  0,
	  "python Patton Patter",
	  { { 14, 20 } } },
	{ "Baeza-Yates and Gonnet, Shift-Add",
	  { "(?k=2)ababc" },
	  0,
	  "abdabababc",
	  { { 3, 8, 0, 1 }, { 5, 10, 0, 0 } } },
	{ "Takeda, words",
	  { "ac", "ba", "bb", "baa", "bacd" },
	  0,
	  "cbaacbbacd",
	  { { 1, 3, 1 },
	    { 1, 4, 3 },
	    { 3, 5, 0 },
	    { 5, 7, 2 },
	    { 6, 8, 1 },
	    { 7, 9, 0 },
	    { 6, 10, 4 } } },
	{ "Takeda, first example",
	  { "a[a-z]b[a-z]" },
	  0,
	  "aabbab aaabz",
	  { { 0, 4 }, { 1, 5 }, { 8, 12 } } },
	{ "Takeda, second example",
	  { "[a-z]1", "a[a-z]c", "ab" },
	  0,
	  "abc1 aac",
	  { { 0, 2, 2 }, { 0, 3, 1 }, { 2, 4, 0 }, { 5, 8, 1 } } },
	{ "domain itself", { "art.test" }, TRAWL_DOMAIN, "art.test", { { 0, 8 } } },
	{ "domain below", { "art.test" }, TRAWL_DOMAIN, "A.Art.TEST", { { 2, 10 } } },
	{ "domain in a label", { "art.test" }, TRAWL_DOMAIN, "cart.test x-art.test" },
	{ "domain before a label's end", { "art.test" }, TRAWL_DOMAIN, "art.testing.example" },
	{ "domain in the middle", { "art.test" }, TRAWL_DOMAIN, "art.test.example" },
	{ "domain in prose",
	  { "art.test" },
	  TRAWL_DOMAIN,
	  "//art.test/ art.test.",
	  { { 2, 10 }, { 12, 20 } } },
};

const size_t match_case_count = ARRAY_SIZE(match_cases);

size_t case_patterns(const struct match_case *one, struct trawl_pattern *patterns)
{
	size_t count = 0;

	for (; count < CASE_PATTERNS && one->patterns[count]; count++)
		patterns[count] = (struct trawl_pattern){ one->patterns[count],
							  strlen(one->patterns[count]),
							  one->flags };
	return count;
}

size_t case_matches(const struct match_case *one)
{
	size_t count = 0;

	while (one->matches[count].end)
		count++;
	return count;
}
