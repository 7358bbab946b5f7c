// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Domains in raw bytes: where a name starts and ends in DNS, in TLS and in text. */
#include <trawl/packet.h>

#include "../common/messages.h"
#include "../common/names.h"
#include "unit.h"

#define BYTES(literal) (const u8 *)(literal), sizeof(literal) - 1

/* Lengths whose bytes are controls, white space, punctuation, '-', '.' and digits. */
static const u32 odd_lengths[] = { 1, 3, 9, 10, 13, 27, 32, 34, 45, 46, 47, 48, 57, 63 };

static char *label(char *out, char letter, u32 len)
{
	memset(out, letter, len);
	out[len] = 0;
	return out;
}

static size_t count_in_pieces(struct trawl_stream *stream, const u8 *text, size_t len, size_t first,
			      size_t rest)
{
	size_t count = 0;

	for (size_t at = 0, piece = first; at < len; at += piece, piece = rest)
		trawl_stream_scan(stream, text + at, min_t(size_t, piece, len - at), count_match,
				  &count);
	trawl_stream_end(stream, count_match, &count);
	return count;
}

/* Whole, byte by byte, and cut once at every @stride bytes. */
static void expect_cut(const char *entry, const u8 *text, size_t len, size_t matches, size_t stride)
{
	struct trawl_set *set = compile_one(entry, TRAWL_DOMAIN);
	struct trawl_stream *stream;

	if (count_matches(set, guarded(text, len, len % 2), len) != matches)
		fail_msg("%s should have %zu matches in these %zu bytes", entry, matches, len);
	assert_int_equal(trawl_stream_open(set, &stream), 0);
	assert_int_equal(count_in_pieces(stream, text, len, 1, 1), matches);
	for (size_t cut = len % stride; cut < len; cut += stride)
		assert_int_equal(count_in_pieces(stream, text, len, cut, len), matches);
	trawl_stream_close(stream);
	trawl_free(set);
}

static void expect(const char *entry, const u8 *text, size_t len, size_t matches)
{
	expect_cut(entry, text, len, matches, 1);
}

/* As a question with and without an additional record, and as a name with no header. */
static void expect_dns(const char *entry, const char *name, size_t matches)
{
	u8 query[MESSAGE_ROOM];
	size_t len = put_dns_query(query, name, false);

	query[11] = len % 2;
	expect_cut(entry, query, len, matches, 23);
	expect_cut(entry, query + 12, len - 12, matches, 23);
}

static void one_label_matches_only_as_the_last_of_a_dns_name(void **state)
{
	char entry[64], other[64], name[256];

	expect_dns("zip", "zip.example.test", 0);
	expect_dns("zip", "a.zip", 1);
	for (u32 len = 1; len <= 63; len++) {
		for (size_t i = 0; i < ARRAY_SIZE(odd_lengths); i++) {
			label(entry, 'z', len);
			label(other, 'x', odd_lengths[i]);
			sprintf(name, "%s.%s.test", entry, other);
			expect_dns(entry, name, 0);
			sprintf(name, "%s.%s.%s", other, entry, other);
			expect_dns(entry, name, 0);
			sprintf(name, "%s.%s", other, entry);
			expect_dns(entry, name, 1);
		}
	}
}

static void a_question_may_have_only_lengths_that_are_text(void **state)
{
	char entry[64], other[64], name[256];
	u8 query[MESSAGE_ROOM];

	for (size_t i = 0; i < ARRAY_SIZE(odd_lengths); i++) {
		label(entry, 'z', odd_lengths[i]);
		label(other, 'x', 61);
		sprintf(name, "%s.%s.%s.%s", entry, other, other, other);
		expect(entry, query, put_dns_query(query, name, true), 0);
	}
}

static void a_label_before_a_pointer_is_not_the_last(void **state)
{
	static const char *const pointers[] = { "\xc0\x0c\0", "\xc1\x80\xc0", "\xc2\xa0\0",
						"\xff\x41\xc0" };
	char entry[64];
	u8 text[80];

	for (u32 len = 1; len <= 63; len++) {
		for (size_t i = 0; i < ARRAY_SIZE(pointers); i++) {
			text[0] = len;
			memcpy(text + 1, label(entry, 'z', len), len);
			memcpy(text + 1 + len, pointers[i], 3);
			expect_cut(entry, text, len + 4, 0, 3);
		}
	}
}

static void a_length_is_not_a_part_of_a_label_nor_the_reverse(void **state)
{
	char tail[64], before[64], entry[128], name[256];

	for (u32 len = '-'; len <= '9'; len++) {
		label(tail, 'z', len);
		sprintf(entry, "%s.test", tail);
		for (u32 more = 0; more + 1 + len <= 63; more++) {
			label(before, 'x', more);
			sprintf(name, "%s%c%s", before, len, entry);
			if (len != '.' && len != '/')
				expect_dns(entry, name, 0);
			sprintf(name, "%s%c.%s", before, len == '.' ? '1' : len + (len < '9'),
				entry);
			expect_dns(entry, name, 1);
		}
	}
	sprintf(entry, "ads.%s", label(tail, 'z', '.'));
	sprintf(name, "%s.test", entry);
	expect_dns(entry, name, 0);
	expect_dns(entry, entry, 1);
	sprintf(entry, "ads0%s", label(tail, 'z', '0'));
	sprintf(name, "ads.%s", tail);
	expect_dns(entry, name, 0);

	expect("ads.test", BYTES("\0\1\0\0\0\0\0\0\7abc\3ads\4test\0"), 0);
	/* These counts are a TLS header but for the question. */
	expect("ads.test", BYTES("\0\0\1\0\x08\0\6\0\0\3ads\4test\0"), 1);
}

static void expect_sni(const char *entry, const char *name, u16 next, size_t matches)
{
	u8 hello[MESSAGE_ROOM];
	size_t len = put_client_hello(hello, name, 0, 0, 16384);

	hello[len - 4] = next >> 8;
	hello[len - 3] = next;
	expect_cut(entry, hello, len, matches, 31);
}

/* Makes @len bytes of labels that end with @tail. */
static char *name_of_length(char *out, u32 len, const char *tail)
{
	label(out, 'x', len);
	for (u32 at = 60; at + 1 < len; at += 61)
		out[at] = '.';
	memcpy(out + len - strlen(tail), tail, strlen(tail) + 1);
	return out;
}

static void a_server_name_ends_where_its_length_says(void **state)
{
	static const u16 extensions[] = {
		0, 0x000a, 0x44cd, 0x4a4a, 0x3374, 0x2e41, 0x0a0a, 0xfe0d
	};
	char name[256];

	for (size_t i = 0; i < ARRAY_SIZE(extensions); i++) {
		expect_sni("ads.test", "ads.test", extensions[i], 1);
		expect_sni("ads.test", "ads.test.", extensions[i], 1);
		expect_sni("zip", "zip", extensions[i], 1);
		expect_sni("ads.test", "ads.test.example", extensions[i], 0);
	}
	for (u32 len = 1; len <= 253; len++) {
		u16 next = extensions[len % ARRAY_SIZE(extensions)];

		name_of_length(name, len, "");
		expect_sni(name, name, next, 1);
		if (len < 10)
			continue;
		expect_sni("ads.test", name_of_length(name, len, "x.ads.test"), 0x44cd, 1);
		expect_sni("ads.test", name_of_length(name, len, "x.ads.test"), 0x2e41, 1);
		expect_sni("ads.test", name_of_length(name, len, "xxads.test"), next, 0);
	}
	/* The bytes on either side are not the name's. */
	expect_sni("ads.test", "ads.tes", 't' << 8, 0);
	expect_sni("ads.t", "ads", '.' << 8 | 't', 0);
	name[0] = '1';
	expect_sni(name, label(name + 1, 'x', '1'), 0, 0);
	expect_sni(name + 1, name, 0, 0);
}

static void text_is_not_taken_for_dns(void **state)
{
	static const char *const after[] = { "",
					     "\n",
					     "\r\n",
					     "\t200 OK\n",
					     " a b",
					     "\"}",
					     ":443",
					     "/",
					     ". ",
					     "\x1b[0m",
					     "\xc2\xa0x",
					     "\xe2\x80\x9d\n",
					     "\n0123456789\n0123456789\n" };
	char entry[64], text[256];

	for (size_t i = 0; i < ARRAY_SIZE(odd_lengths); i++) {
		for (const char *before = "\t\n\r \"./?"; *before; before++) {
			for (size_t k = 0; k < ARRAY_SIZE(after); k++) {
				label(entry, 'z', odd_lengths[i]);
				sprintf(text, "a%c%s%s", *before, entry, after[k]);
				expect_cut(entry, (u8 *)text, strlen(text), 1, 7);
			}
		}
	}
	expect("localhost", BYTES("127.0.0.1\tlocalhost\nmy-machine\tlocalhost\n"), 2);
	expect("zip", BYTES("GET / HTTP/1.1\r\nHost: zip\r\n\r\n"), 1);
}

static void a_stream_waits_only_while_the_name_may_be_dns(void **state)
{
	struct trawl_set *set = compile_one("localhost", TRAWL_DOMAIN);
	struct trawl_stream *stream;
	size_t count = 0;

	assert_int_equal(trawl_stream_open(set, &stream), 0);
	trawl_stream_scan(stream, BYTES("\tlocalhost\n127"), count_match, &count);
	assert_int_equal(count, 0);
	trawl_stream_scan(stream, BYTES(".0"), count_match, &count);
	assert_int_equal(count, 1);
	trawl_stream_close(stream);
	trawl_free(set);
}

static void a_flow_remembers_the_lengths(void **state)
{
	struct trawl_set *set = compile_texts((const char *[]){ "ads.test", "zip", NULL },
					      TRAWL_DOMAIN, NULL);
	u8 message[MESSAGE_ROOM], packet[MESSAGE_ROOM];
	struct trawl_inspector *inspector;
	struct envelope envelope = { .tcp = true };
	char name[256];

	assert_int_equal(
		trawl_inspector_open(set, TRAWL_FIELD_PAYLOAD, TRAWL_FOLLOW_FLOWS, &inspector), 0);
	for (u32 round = 0; round < 3 * 100; round++) {
		size_t size = 1 + round / 3, count = 0, len;

		name_of_length(name, 253, round % 3 ? "x.ads.test.a" : "x.ads.test");
		len = round % 3 == 2 ? put_dns_query(message, "a.zip.test", true) :
				       put_client_hello(message, name, 0, 0, 16384);
		message[len - 4] = 0x44;
		envelope.port++;
		for (envelope.seq = 0; envelope.seq < len; envelope.seq += size) {
			size_t piece = min_t(size_t, size, len - envelope.seq);

			trawl_inspect(inspector, packet,
				      put_packet(packet, &envelope, message + envelope.seq, piece),
				      0, count_match, &count);
		}
		assert_int_equal(count, round % 3 == 0);
	}
	trawl_inspector_close(inspector);
	trawl_free(set);
}

/* Appends a random piece of a name, a header or text, most often where it almost fits. */
static size_t put_scrap(u64 *random, u8 *out, const char *entry)
{
	static const char bytes[] = "\0\1\3\t\n .-01x\xc0\xc2\xa0";
	u32 len = strlen(entry), other = odd_lengths[random_below(random, ARRAY_SIZE(odd_lengths))];

	switch (random_below(random, 12)) {
	case 0:
		memcpy(out, (const u8[7]){ 0, 1 }, 7);
		out[7] = random_below(random, 2);
		return 8;
	case 1:
		len += one_in(random, 2) ? 0 : random_below(random, 4) + other * one_in(random, 2);
		memcpy(out, (u8[]){ 0, 0, 0, len + 5, 0, len + 3, 0, 0, len }, 9);
		return 9;
	case 2 ... 4:
		other = one_in(random, 2) ? 10 : other;
		out[0] = other + one_in(random, 8) * (1 + len);
		memset(out + 1, one_in(random, 4) ? '0' : 'x', other);
		return 1 + other;
	case 5 ... 6:
		out[0] = len;
		return 1 + sprintf((char *)out + 1, "%s", entry);
	case 7:
		return sprintf((char *)out, "%s", entry);
	default:
		*out = bytes[random_below(random, sizeof(bytes) - 1)];
		return 1;
	}
}

static void scraps_are_judged_as_the_oracle_does(void **state)
{
	static struct sample sample;
	u8 text[2000], wire[66];
	char entry[64];

	for (u64 seed = 0; seed < seeds(1500); seed++) {
		u64 random = seed * 0x2545f4914f6cdd1dULL;
		u32 len = odd_lengths[seed % ARRAY_SIZE(odd_lengths)];
		struct trawl_set *set = compile_one(label(entry, 'z', len), TRAWL_DOMAIN);

		sprintf((char *)wire, "%c%s", len, entry);
		sample.text = text;
		sample.len = sample.match_count = 0;
		while (sample.len < sizeof(text) - 100)
			sample.len += put_scrap(&random, text + sample.len, entry);
		for (u32 end = len; end <= sample.len; end++) {
			u32 size = text[end - 1] ? len : len + 2;

			if (end >= size && !memcmp(text + end - size, wire + (size == len), size) &&
			    domain_counts(text, sample.len, end - size, end))
				sample.matches[sample.match_count++] =
					(struct trawl_match){ end - size, end };
		}
		check_sample(set, &sample, entry, seed);
		trawl_free(set);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(one_label_matches_only_as_the_last_of_a_dns_name),
		cmocka_unit_test(a_question_may_have_only_lengths_that_are_text),
		cmocka_unit_test(a_label_before_a_pointer_is_not_the_last),
		cmocka_unit_test(a_length_is_not_a_part_of_a_label_nor_the_reverse),
		cmocka_unit_test(a_server_name_ends_where_its_length_says),
		cmocka_unit_test(text_is_not_taken_for_dns),
		cmocka_unit_test(a_stream_waits_only_while_the_name_may_be_dns),
		cmocka_unit_test(a_flow_remembers_the_lengths),
		cmocka_unit_test(scraps_are_judged_as_the_oracle_does),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
