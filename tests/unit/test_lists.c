// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <trawl/list.h>

#include "unit.h"

/*
 * Writes "line:text" for a pattern and "line!" for a skip. A slash and a letter follow for
 * each flag: ignoring case, exact, subdomains, allow (an exception), override, important,
 * badfilter, case-sensitive, and an expression (p).
 */
static int note_entry(const struct trawl_entry *entry, void *out)
{
	static const u32 flags[] = { TRAWL_ICASE,     TRAWL_EXACT,	TRAWL_SUBDOMAINS,
				     TRAWL_EXCEPTION, TRAWL_OVERRIDE,	TRAWL_IMPORTANT,
				     TRAWL_CANCEL,    TRAWL_MATCH_CASE, TRAWL_PCRE };

	if (entry->skipped)
		return fprintf(out, "%zu! ", entry->line) < 0;
	fprintf(out, "%zu:%.*s", entry->line, (int)entry->pattern.len, entry->pattern.text);
	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		if (entry->pattern.flags & flags[i])
			fprintf(out, "/%c", "iesaoIbcp"[i]);
	return putc(' ', out) < 0;
}

static int read_bytes(const char *format, const void *list, size_t len, char **notes,
		      struct trawl_error *error)
{
	FILE *in = fmemopen((void *)list, len, "r"), *out;
	size_t size;
	int result;

	out = open_memstream(notes, &size);
	result = trawl_read_list(in, format, note_entry, out, error);
	fclose(in);
	fclose(out);
	return result;
}

static void expect_bytes(const char *format, const void *list, size_t len, const char *expected)
{
	char *notes;

	assert_int_equal(read_bytes(format, list, len, &notes, NULL), 0);
	assert_string_equal(notes, expected);
	free(notes);
}

static void expect(const char *format, const char *list, const char *expected)
{
	expect_bytes(format, list, strlen(list), expected);
}

#define BYTES(text) text, sizeof(text) - 1

static void encodings_and_line_ends_read_alike(void **state)
{
	static const char expected[] = "1:a b 4:\xc3\xa9\xf0\x9f\x90\x9f ";

	expect(NULL, "a b\n\n#c\n\xc3\xa9\xf0\x9f\x90\x9f\n", expected);
	expect(NULL,
	       "\xef\xbb\xbf"
	       "a b\r\n \t\r\n#c\r\n\xc3\xa9\xf0\x9f\x90\x9f",
	       expected);
	expect(NULL, "a b\r\r#c\r\xc3\xa9\xf0\x9f\x90\x9f\r", expected);
	expect_bytes(NULL,
		     BYTES("\xff\xfe"
			   "a\0 \0b\0\r\0\n\0\n\0#\0\n\0\xe9\0\x3d\xd8\x1f\xdc"),
		     expected);
	expect_bytes(NULL, BYTES("\xfe\xff\0a\0 \0b\0\n\0\n\0#\0\n\0\xe9\xd8\x3d\xdc\x1f\0\n"),
		     expected);
	expect_bytes(NULL, BYTES("a\0 \0b\0\n\0\n\0#\0\n\0\xe9\0\x3d\xd8\x1f\xdc"), expected);
	expect_bytes(NULL, BYTES("\xff\xfe\0\0a\0\0\0\n\0\0\0\xe9\0\0\0"), "1:a 2:\xc3\xa9 ");
}

static void broken_files_name_the_line(void **state)
{
	static char long_line[TRAWL_MAX_LINE + 3] = "a\n";
	struct trawl_error error;
	char *notes;

	assert_int_equal(read_bytes(NULL,
				    BYTES("\xff\xfe"
					  "a\0\n\0\x3d\xd8"
					  "b\0"),
				    &notes, &error),
			 -EILSEQ);
	assert_string_equal(error.message, "line 2 is not valid UTF-16");
	free(notes);
	memset(long_line + 2, 'b', TRAWL_MAX_LINE + 1);
	assert_int_equal(read_bytes(NULL, long_line, sizeof(long_line) - 1, &notes, &error), 0);
	free(notes);
	assert_int_equal(read_bytes(NULL, long_line, sizeof(long_line), &notes, &error), -E2BIG);
	assert_string_equal(error.message, "line 2 is longer than 262144 bytes");
	free(notes);
}

static void domains_come_in_many_dialects(void **state)
{
	expect("domains",
	       "127.0.0.1 localhost\r\n0.0.0.0 0.0.0.0\r\n0.0.0.0 a.test b.test # note\r\n||c.test^\r\n"
	       "address=/d1--x.test/#\r\nbad@name.test\r\n",
	       "3:a.test 3:b.test 4:c.test 5:d1--x.test 6! ");
	expect("domains", " *.A.Test. \n.b.test # c\n::1\tip6-localhost\nfe80::1%lo0 c.test#d\n",
	       "1:a.test 2:b.test 4:c.test ");
	expect("domains",
	       "b\xc3\xbc"
	       "cher.test\nB\xdc"
	       "CHER.test\nfa\xc3\x9f.test\n_x.\xc3\xa9.test",
	       "1:xn--bcher-kva.test 2:xn--bcher-kva.test 3:xn--fa-hia.test 4:_x.xn--9ca.test ");
	expect("domains",
	       "server=/a.test/b.test/\nlocal=/c.test/\naddress=/d.test/::\n[Adblock Plus]\n! e\n||f.test^$important",
	       "1:a.test 1:b.test 2:c.test 3:d.test 6:f.test/I ");
}

static void what_does_not_block_a_whole_domain_is_skipped(void **state)
{
	static const char *const lines[] = {
		"||a.test/ads",
		"||a.test^/x",
		"||a.test^$third-party",
		"a.test##.ad",
		"/banner/",
		"http://a.test/",
		"192.0.2.1",
		"server=/a.test/192.0.2.1",
		"address=/#/",
		"address=//",
		"two words",
		"||a.test^*.js",
		"||a.test^$denyallow=b.a.test",
		"||a.test^$dnstype=A",
		"@@||a.test^$client=192.0.2.1",
		"|https://a.test^",
		"||a.test:8080^",
		"||192.0.2.1^",
		"||*^",
		"*.*",
		"/ads\\/[0-9]+/",
		"/^(a/",
		"^ads\\.;querytype=A",
		"DOMAIN-SUFFIX,a.test,DIRECT",
		"- IP-CIDR,192.0.2.0/24",
		"- 'a.test",
		"include:other",
		"32.1.2.0.192.rpz-ip CNAME .",
		"ns.a.test.rpz-nsdname CNAME .",
		"a.test CNAME rpz-tcp-only.",
		"www A 192.0.2.1",
		"$INCLUDE other",
		"local-zone: \"a.test\" nodefault",
		"local-zone: \".\" refuse",
		"1,http://a.test/x,b.test",
		"a.test,b.test",
		"404 Forbidden",
		"a..test",
		"*",
		".",
	};

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		expect("domains", lines[i], "1! ");
	expect_bytes("domains", BYTES("a.test\0b\n"), "1! ");
}

static void snort_rules_give_their_content(void **state)
{
	expect("snort", "content:\"Tag|3A 20|a?b\"; nocase;\ncontent:\"go|2e||2e|\";",
	       "1:Tag: a?b/i 2:go.. ");
	expect("snort",
	       "# off\nalert tcp any any -> any 80 (msg:\"a\\; content:(x)\"; flow:established; content:\"a\\\"b\\;c\\\\\"; sid:1;)",
	       "2:a\"b;c\\ ");
	expect("snort",
	       "alert tcp any any -> any any (msg:\"m\"; \\\n content:\"ab\"; \\\n nocase;)\n"
	       "alert http (\n\n  content:\"cd\", nocase, fast_pattern;\n)\n",
	       "1:ab/i 4:cd/i ");
	expect("snort",
	       "alert ip any any -> any any (content:\"cut\";\ndrop ip any any -> any any (content:\"x\";)",
	       "1! 2:x ");
}

static void snort_rules_are_never_widened(void **state)
{
	static const char *const rules[] = {
		"content:\"a\"; pcre:\"/b/\";",
		"content:\"a\"; content:\"b\";",
		"content:!\"a\";",
		"content:\"ab\"; depth:1;",
		"content:\"a\",offset n;",
		"content:\"a\"; distance:1;",
		"content:\"a\"; endswith;",
		"dns.query; content:\"a\";",
		"http.uri; content:\"a\";",
		"pass ip any any -> any any (content:\"a\";)",
		"alert ip any any -> any any (sid:1;)",
		"alert http (\ncontent:\"a\";\npcre:\"/b/\";\n)",
		"content:\"|4|\";",
		"content:\"|41\";",
		"content:\"a",
		"content:\"\";",
	};

	for (size_t i = 0; i < ARRAY_SIZE(rules); i++)
		expect("snort", rules[i], "1! ");
}

static void hex_signatures_become_patterns(void **state)
{
	expect("hex", "4? ?? ~00 [2] 7A", "1:[\\x40-\\x4f].[\\x01-\\xff].{2}\\x7a ");
	expect("hex",
	       "$a = { 61 [1-1] (62|63) } // note\n{ 6162 }\nEicar:0:*:61{2}!(00|01)\nOld=6162",
	       "1:\\x61.{1}[\\x62-\\x63] 2:\\x61\\x62 3:\\x61.{2}[\\x02-\\xff] 4:\\x61\\x62 ");
	expect("hex", "61 [1-3] 62\n61*62\n61{-2}62\n61 [2-] 62\n(6162|63 (6?|65 66))",
	       "1:(?s)\\x61.{1,3}\\x62/p 2:(?s)\\x61.{0,}\\x62/p 3:(?s)\\x61.{0,2}\\x62/p "
	       "4:(?s)\\x61.{2,}\\x62/p 5:(?s)(?:\\x61\\x62|\\x63(?:[\\x60-\\x6f]|\\x65\\x66))/p ");
	expect("hex",
	       "616\n6g\n~??\nA:1:*:61\n61 [9999] 62\n61 [3-1] 62\n[1-2] 61\n61 [-]\n(61 62|)\n(61 62\n61|62\n!(6162|63)",
	       "1! 2! 3! 4! 5! 6! 7! 8! 9! 10! 11! 12! ");
}

static void pieces_of_urls_and_cosmetic_rules_are_not_domains(void **state)
{
	expect("domains",
	       "[Adblock Plus 2.0]\n.mov\n-promo-300x250.\n_adframe.\nads\n.ad.js\na.test",
	       "2! 3! 4! 5! 6! 7:a.test ");
	expect("domains", "||a.test^\n.mov\nadframe.\n-ad.gif\n.b.test",
	       "1:a.test 2! 3! 4! 5:b.test ");
	expect("domains", ".mov\nzip\n_x.a.test", "1:mov 2:zip 3:_x.a.test ");
	expect("domains", "a.test #@#.ad\na.test ##.ad\na.test ###ad\na.test #?#p\na.test #$#p {}",
	       "1! 2! 3! 4! 5! ");
	expect("domains", "a.test ## note\nb.test ###\nc.test #note",
	       "1:a.test 2:b.test 3:c.test ");
}

static void a_web_page_gives_no_entries(void **state)
{
	expect("domains", "<!DOCTYPE html>\nHome\nexample.test\n</html>\na.test",
	       "1! 2! 3! 4! 5:a.test ");
	expect("domains", "a.test\n<html>\nHome", "1:a.test 2! 3! ");
	expect("hex", "<html>\nface", "1! 2! ");
}

static void only_the_strings_of_a_yara_rule_are_patterns(void **state)
{
	expect("hex",
	       "import \"pe\"\n/* $x = { 01 }\n $y = { 02 } */\nprivate rule a : cafe\n{\n"
	       "meta:\n score = 70\n note = \"$z = { 03 } \\\" /* }\"\n rule = \"x\"\n"
	       "strings:\n $a = { 4D 5A\n 00 00\n 50 45 }\n $b = { 41 /* } */ 42 } // 43\n"
	       " $ =\n {\n 44 // 45 }\n } private $c = \"//\"\n"
	       "condition:\n $a at 10 and\n 20\n < filesize and pe.x matches /}\"/ and\n#a > 1 }\n"
	       "rule b { strings: $a = { 46 } condition: $a }\n47\n",
	       "11:\\x4d\\x5a\\x00\\x00\\x50\\x45 14:\\x41\\x42 15:\\x44 18:// 24:\\x46 25! ");
	expect("hex", "meta:\n score = 70\nstrings:\n $a = { 41\n42 }\ncondition:\n 10",
	       "4:\\x41\\x42 ");
	expect("hex", "score = 70\n$a = { 41\n42\n43 }\n44 /* x */ 45",
	       "1! 2:\\x41\\x42\\x43 5:\\x44\\x45 ");
}

static void a_broken_yara_string_costs_only_itself(void **state)
{
	expect("hex",
	       "rule a { strings:\n$a = { 41\n42\n$b = \"cut\n$c = \"\\q\"\n$d = \"x\" xor(1-2)\n"
	       "$e = { 43 } wide\n$f = { 44 }\ncondition: all of them }\ninclude \"x\"\n/* 45",
	       "2! 4! 5! 6! 7! 8:\\x44 10! 11! ");
	expect_bytes("hex", BYTES("rule a { strings:\n$a = { 41\0 42 }\n$b = \"a\0b\"\n}"),
		     "2! 3! ");
}

static void adblock_rules_keep_their_anchors(void **state)
{
	expect("domains",
	       "@@||a.test^|\n||a.test\n||a*.test^\n|a.test^\n://*.a.test^\n.a.test^\na.test^\n||an.a.\n"
	       "@@/^a$/$important\n||a.test^$badfilter,important\n||a.test^*\n||*.A.test^\nad*.test",
	       "1:a.test/a/o 2:a.test* 3:a*.test 4:a.test/e 5:a.test/s 6:a.test/s 7:*a.test/e "
	       "8:an.a.* 9:^a$/a/o/I/p 10:a.test/I/b 11:a.test 12:a.test/s 13:*ad*.test*/e ");
	expect("domains", "[Adblock Plus]\n.mov^\n/ad[0-9]/\n/^ad\\./\n*ad*\n||b.test^",
	       "2! 3! 4:^ad\\./p 5! 6:b.test ");
	expect("domains", "ads.*\n=a.test\n^ad[0-9]\\.\n(\\.|^)a\\.test$",
	       "1:ads.*/e 2:a.test/e 3:^ad[0-9]\\./p 4:(\\.|^)a\\.test$/p ");
}

static void zones_are_read_as_a_name_server_reads_them(void **state)
{
	expect("domains",
	       "$TTL 1h\n@ IN SOA ns. root. (\n 1 ; serial\n 2h\n 3 4 5 )\n  IN NS localhost.\n; note\n"
	       "a.test CNAME . ; note\nb.test 60 IN CNAME *.\n*.b.test\t60 IN CNAME *.\n"
	       "*.c.test cname rpz-drop.\nd.test CNAME d.test.\ne.test A 192.0.2.1\n\tAAAA ::\n"
	       "*.f.test CNAME .\nf.test CNAME rpz-passthru.\n192.0.2.1 CNAME .",
	       "8:a.test/e 9:b.test 11:c.test/s 12:d.test/e/a 13:e.test/e 14:e.test/e 15:f.test/s "
	       "16:f.test/e/a 17! ");
	expect("domains",
	       "$ORIGIN .\nrpz.example IN SOA ns. root. 1 2 3 4 5\n$ORIGIN test.rpz.example.\na CNAME .\n"
	       "$ORIGIN b\n* CNAME .\nc.test.RPZ.example. CNAME .\nd.test. CNAME .\n@ CNAME .",
	       "4:a.test/e 6:b.test/s 7:c.test/e 8! 9:b.test/e ");
	expect("domains", "0.0.0.0 a ns mx.test", "1:a 1:ns 1:mx.test ");
}

static void resolvers_and_proxies_have_their_own_rules(void **state)
{
	expect("domains",
	       "server:\n local-zone: \"a.test\" redirect # x\n local-data: \"a.test. A 0.0.0.0\"\n"
	       "local-data: 'b.test 60 IN AAAA ::'\nlocal-zone: c.test. always_transparent\n"
	       "server=/d.test/#\naddress=/*.e.test/.f.test/0.0.0.0 # x",
	       "2:a.test 4:b.test/e 5:c.test/a 6:d.test/a 7:e.test/s 7:f.test ");
	expect("domains",
	       "payload:\n  - 'a.test'\n  - \".b.test\" # x\n  - '*.*.c.test'\n+.d.test\n"
	       "- DOMAIN-KEYWORD,ad # x\nhost-suffix, e.test, reject\nDOMAIN-WILDCARD,f?.*,REJECT-DROP\n"
	       "- \"DOMAIN-REGEX,^a{1,2}\\\\.\"\nkeyword:g\nregexp:^h$ @ads\nfull:i.test:@ads\nj.test @ads",
	       "2:a.test/e 3:b.test/s 4:%.%.c.test/e 5:d.test 6:*ad*/e 7:e.test 8:f?.*/e "
	       "9:^a{1,2}\\./p 10:*g*/e 11:^h$/p 12:i.test/e 13:j.test ");
}

static void a_table_gives_its_column_of_names(void **state)
{
	expect("domains",
	       "1,a.test\n\"2\",\"b.test\",\"9.5\"\n3;c.test\n4\td.test\ne.test,phishing,2020\n\"f.test\"",
	       "1:a.test 2:b.test 3:c.test 4:d.test 5:e.test 6:f.test ");
	expect("domains",
	       "Rank,Name,Domain,TLD\n1,\"A, \"\"x.test\"\"\",a.test,test\n2,b.test,,test\n3",
	       "2:a.test 3! 4! ");
	expect("domains", "domain,kind\na.test,ads", "2:a.test ");
	expect("domains", "domain\na.test", "1! 2:a.test ");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(encodings_and_line_ends_read_alike),
		cmocka_unit_test(broken_files_name_the_line),
		cmocka_unit_test(domains_come_in_many_dialects),
		cmocka_unit_test(what_does_not_block_a_whole_domain_is_skipped),
		cmocka_unit_test(snort_rules_give_their_content),
		cmocka_unit_test(snort_rules_are_never_widened),
		cmocka_unit_test(hex_signatures_become_patterns),
		cmocka_unit_test(pieces_of_urls_and_cosmetic_rules_are_not_domains),
		cmocka_unit_test(a_web_page_gives_no_entries),
		cmocka_unit_test(only_the_strings_of_a_yara_rule_are_patterns),
		cmocka_unit_test(a_broken_yara_string_costs_only_itself),
		cmocka_unit_test(adblock_rules_keep_their_anchors),
		cmocka_unit_test(zones_are_read_as_a_name_server_reads_them),
		cmocka_unit_test(resolvers_and_proxies_have_their_own_rules),
		cmocka_unit_test(a_table_gives_its_column_of_names),
	};

	return cmocka_run_group_tests_name("lists", tests, NULL, NULL);
}
