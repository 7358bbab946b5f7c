// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* -m trawl on skbs that are cut up even within their headers. */
#include <linux/netfilter/x_tables.h>

#include "../../lib/include/trawl/xt_trawl.h"
#include "../common/messages.h"
#include "fixtures.h"

struct rule {
	struct xt_match *match;
	struct xt_trawl_info info;
	struct envelope envelope;
	struct layout layout;
	u8 message[MESSAGE_ROOM], packet[MESSAGE_ROOM];
};

static bool matches(struct kunit *test, struct rule *rule, u32 from, u32 to)
{
	struct nf_hook_state state = { .net = &init_net };
	struct xt_action_param par = { .match = rule->match,
				       .matchinfo = &rule->info,
				       .state = &state };
	struct sk_buff *skb;
	bool matched;

	rule->envelope.seq = from;
	skb = make_skb(test, rule->packet,
		       put_packet(rule->packet, &rule->envelope, rule->message + from, to - from),
		       rule->layout);
	matched = rule->match->match(skb, &par);
	kfree_skb(skb);
	return matched;
}

static void check_field(struct kunit *test, struct rule *rule, const char *name, bool listed)
{
	u32 len = put_message(rule->message, rule->info.field ? rule->info.field : TRAWL_FIELD_DNS,
			      name);

	for (u32 cut = 1; cut < len; cut += 3) {
		bool first;

		rule->layout = (struct layout){ cut % 70, 1 + cut % 4 * 9, cut % 19 };
		rule->envelope = (struct envelope){ cut & 1, true, false, cut & 2,
						    rule->envelope.port + 1 };
		rule->info.flags = 0;
		KUNIT_EXPECT_EQ(test, matches(test, rule, 0, len), listed);
		rule->info.flags = XT_TRAWL_FLOW;
		first = matches(test, rule, 0, cut);
		KUNIT_EXPECT_EQ_MSG(test, first + matches(test, rule, cut, len), listed,
				    "field %u, cut at %u", rule->info.field, cut);
		KUNIT_EXPECT_EQ(test, matches(test, rule, cut, len), listed && !first);
	}
}

static void every_field_is_found_in_fragments_and_across_segments(struct kunit *test)
{
	struct rule *rule = kunit_kzalloc(test, sizeof(*rule), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, rule);
	load_set(test, &(struct trawl_pattern){ "art.test", 8, TRAWL_DOMAIN }, 1);
	rule->match = xt_request_find_match(NFPROTO_IPV4, "trawl", 1);
	KUNIT_ASSERT_FALSE(test, IS_ERR(rule->match));
	strscpy(rule->info.name, TEST_SET, sizeof(rule->info.name));
	KUNIT_ASSERT_EQ(test,
			rule->match->checkentry(&(struct xt_mtchk_param){
				.net = &init_net, .matchinfo = &rule->info }),
			0);

	for (; rule->info.field <= TRAWL_FIELD_ANSWER; rule->info.field++) {
		check_field(test, rule, "www.art.test", true);
		check_field(test, rule, "cart.test", false);
	}
	rule->match->destroy(&(struct xt_mtdtor_param){ .matchinfo = &rule->info });
	module_put(rule->match->me);
	drop_set(test);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(every_field_is_found_in_fragments_and_across_segments),
	{},
};

static struct kunit_suite suite = { .name = "trawl-match", .test_cases = cases };
kunit_test_suite(suite);
