// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What releases have promised, on 64-bit machines. It stops compiling
 * when the library breaks a promise. Add to it; never change or remove a line.
 */
#include <trawl.h>
#include <trawl/dict.h>
#include <trawl/grid.h>
#include <trawl/hook.h>
#include <trawl/kernel.h>
#include <trawl/list.h>
#include <trawl/netlink.h>
#include <trawl/nfa.h>
#include <trawl/oracle.h>
#include <trawl/packet.h>
#include <trawl/tree.h>
#include <trawl/xt_trawl.h>

#define KEEPS(promise) _Static_assert(promise, #promise)
#define FIELD(type, name, offset, size) \
	KEEPS(offsetof(struct type, name) == (offset) && sizeof(((struct type *)0)->name) == (size))

KEEPS(TRAWL_NOWHERE == SIZE_MAX);
KEEPS(TRAWL_AS_KERNEL == 1);
KEEPS(TRAWL_NO_START == 2);
KEEPS(TRAWL_MID_LINE == 4);
KEEPS(TRAWL_DICT_MAX_KEY >= 4096);
KEEPS(TRAWL_DICT_MAX_BUCKET >= 4096);
KEEPS(TRAWL_GRID_MAX_HEIGHT >= 4096);
KEEPS(TRAWL_MAX_LINE >= 262144);
KEEPS(TRAWL_EXACT == 0x100);
KEEPS(TRAWL_SUBDOMAINS == 0x200);
KEEPS(TRAWL_EXCEPTION == 0x400);
KEEPS(TRAWL_OVERRIDE == 0x800);
KEEPS(TRAWL_IMPORTANT == 0x1000);
KEEPS(TRAWL_CANCEL == 0x2000);
KEEPS(TRAWL_MATCH_CASE == 0x4000);
KEEPS(TRAWL_WILDCARD == 0x8000);
KEEPS(TRAWL_CONDITIONS == 0x10000);
KEEPS(TRAWL_LIST_EXACT == 2);
KEEPS(TRAWL_LIST_ALLOW == 4);
KEEPS(TRAWL_LIST_FOR_KERNEL == 1);
KEEPS(TRAWL_FIELD_ANSWER == 4);
KEEPS(TRAWL_FIELD_BIT(3) == 8);
KEEPS(TRAWL_NO_PATTERN == 0xffffffff);
KEEPS(TRAWL_UNLISTED == 2);
KEEPS(TRAWL_LIVE_TRAFFIC == 4);
KEEPS(XT_TRAWL_FIELDS == 4);
KEEPS(TRAWL_HOOK_FLOW == 1);
KEEPS(TRAWL_HOOK_UNLISTED == 2);
KEEPS(TRAWL_MAX_HOOKS >= 64);
KEEPS(TRAWL_CMD_ADD_HOOK == 8);
KEEPS(TRAWL_CMD_DROP_HOOK == 9);
KEEPS(TRAWL_CMD_GET_HOOKS == 10);
KEEPS(TRAWL_CMD_INSERT == 11);
KEEPS(TRAWL_CMD_DELETE == 12);
KEEPS(TRAWL_CMD_TEST == 13);
KEEPS(TRAWL_A_SET == 13);
KEEPS(TRAWL_A_FIELDS == 14);
KEEPS(TRAWL_A_HOOK_FLAGS == 15);
KEEPS(TRAWL_A_POINT == 16);
KEEPS(TRAWL_A_PRIORITY == 17);
KEEPS(TRAWL_A_ASK == 18);
KEEPS(TRAWL_A_MARK == 19);
KEEPS(TRAWL_A_DONE == 20);
KEEPS(TRAWL_A_REPLACE == 21);
KEEPS(TRAWL_A_SEARCHED == 22);
KEEPS(TRAWL_A_DEAREST == 23);
KEEPS(TRAWL_A_TEXT == 24);
KEEPS(TRAWL_LABELLED == 0x20000);
KEEPS(__builtin_types_compatible_p(__typeof__(trawl_cut_label), size_t(struct trawl_pattern *)));
FIELD(trawl_hook, size, 0, 8);
FIELD(trawl_hook, name, 8, 8);
FIELD(trawl_hook, set, 16, 8);
FIELD(trawl_hook, fields, 24, 4);
FIELD(trawl_hook, flags, 28, 4);
FIELD(trawl_hook, point, 32, 4);
FIELD(trawl_hook, priority, 36, 4);
FIELD(trawl_hook, ask, 40, 4);
FIELD(trawl_hook, mark, 44, 4);
FIELD(trawl_hook, done, 48, 4);
FIELD(trawl_hook, searched, 56, 8);
FIELD(trawl_hook, hits, 64, 8);
FIELD(trawl_sighting, source, 0, 16);
FIELD(trawl_sighting, destination, 16, 16);
FIELD(trawl_sighting, source_port, 32, 2);
FIELD(trawl_sighting, destination_port, 34, 2);
FIELD(trawl_sighting, version, 36, 1);
FIELD(trawl_sighting, protocol, 37, 1);
FIELD(trawl_sighting, is_done, 38, 1);
FIELD(trawl_sighting, field, 39, 1);
FIELD(trawl_sighting, name, 40, 8);
FIELD(trawl_sighting, name_len, 48, 8);
FIELD(trawl_entry, is_error_page, 44, 4);
FIELD(trawl_entry, note, 48, 8);
FIELD(trawl_entry, label, 56, 8);
FIELD(trawl_list_options, size, 0, 8);
FIELD(trawl_list_options, format, 8, 8);
FIELD(trawl_list_options, flags, 16, 4);
FIELD(trawl_list_options, port, 20, 2);
FIELD(trawl_list_options, protocol, 22, 2);
FIELD(trawl_list_options, fields, 24, 8);
KEEPS(TRAWL_MAX_UNPACKED >= 256 << 20);
KEEPS(TRAWL_GENL_VERSION == 1);
KEEPS(TRAWL_NAME_SIZE == 32);
KEEPS(TRAWL_NFA_MAX_STATES >= 1000000);
KEEPS(TRAWL_NFA_MAX_TRANSITIONS >= 4000000);
KEEPS(TRAWL_FOLLOW_FLOWS == 1);
KEEPS(TRAWL_TREE_MAX_TEXT >= 67108864);
KEEPS(TRAWL_TREE_MAX_NODES >= 4000000);
KEEPS(TRAWL_GRAMMAR_MAX_NODES >= 65536);
KEEPS(TRAWL_GRAMMAR_MAX_DEPTH >= 64);
KEEPS(TRAWL_GRAMMAR_MAX_NONTERMINALS >= 256);
KEEPS(TRAWL_MAX_LENGTH >= 4096);
KEEPS(TRAWL_KERNEL_MAX_LENGTH >= 255);
KEEPS(TRAWL_MAX_TEXT >= 65535);
KEEPS(TRAWL_KERNEL_MAX_TEXT >= 4096);
KEEPS(TRAWL_MAX_PATTERNS >= 16000000);
KEEPS(TRAWL_KERNEL_MAX_PATTERNS >= 2000000);
KEEPS(TRAWL_MAX_EDITS >= 255);
KEEPS(TRAWL_LITERAL == 1);
KEEPS(TRAWL_ICASE == 2);
KEEPS(TRAWL_EDIT == 4);
KEEPS(TRAWL_TRANSPOSE == 8);
KEEPS(TRAWL_DOMAIN == 16);
KEEPS(TRAWL_REGEX == 32);
KEEPS(TRAWL_PCRE == 64);
KEEPS(TRAWL_UTF8 == 0x80);
KEEPS(TRAWL_MIRRORED == 64);
KEEPS(TRAWL_LEFTMOST == 0x100);
KEEPS(TRAWL_WHOLE_WORDS == 0x200);
KEEPS(TRAWL_WHOLE_INPUT == 0x400);
KEEPS(XT_TRAWL_INVERT == 1);
KEEPS(XT_TRAWL_FLOW == 2);
KEEPS(TRAWL_ISA_BEST == 0);
KEEPS(TRAWL_ISA_SCALAR == 1);
KEEPS(TRAWL_ISA_AVX2 == 2);
KEEPS(TRAWL_ISA_AVX512 == 3);
KEEPS(TRAWL_ISA_NEON == 4);
KEEPS(TRAWL_EXPLAIN_TEXT == 0);
KEEPS(TRAWL_EXPLAIN_DOT == 1);
KEEPS(TRAWL_DICT_KEYS == 0);
KEEPS(TRAWL_DICT_BUCKETS == 1);
KEEPS(TRAWL_DICT_TREES == 2);
KEEPS(TRAWL_DICT_TREEMAP_BITS == 3);
KEEPS(TRAWL_DICT_LEAFMAP_BITS == 4);
KEEPS(TRAWL_CMD_UNSPEC == 0);
KEEPS(TRAWL_CMD_BEGIN == 1);
KEEPS(TRAWL_CMD_ADD == 2);
KEEPS(TRAWL_CMD_COMMIT == 3);
KEEPS(TRAWL_CMD_ABORT == 4);
KEEPS(TRAWL_CMD_DROP == 5);
KEEPS(TRAWL_CMD_GET_SETS == 6);
KEEPS(TRAWL_CMD_GET_PATTERNS == 7);
KEEPS(TRAWL_A_UNSPEC == 0);
KEEPS(TRAWL_A_PAD == 1);
KEEPS(TRAWL_A_NAME == 2);
KEEPS(TRAWL_A_INDEX == 3);
KEEPS(TRAWL_A_PATTERN == 4);
KEEPS(TRAWL_A_COUNT == 5);
KEEPS(TRAWL_A_OFFSET == 6);
KEEPS(TRAWL_A_LIMIT == 7);
KEEPS(TRAWL_A_BYTES == 8);
KEEPS(TRAWL_A_RULES == 9);
KEEPS(TRAWL_A_IGNORES_CASE == 10);
KEEPS(TRAWL_A_HITS == 11);
KEEPS(TRAWL_A_COUNTERS == 12);
KEEPS(TRAWL_NFA_MERGE == 0);
KEEPS(TRAWL_NFA_UNION == 1);
KEEPS(TRAWL_NFA_CONCATENATION == 2);
KEEPS(TRAWL_NFA_CLOSURE == 0);
KEEPS(TRAWL_NFA_R == 1);
KEEPS(TRAWL_NFA_D == 2);
KEEPS(TRAWL_NFA_I == 3);
KEEPS(TRAWL_NFA_DIR == 4);
KEEPS(TRAWL_NFA_DIRT == 5);
KEEPS(TRAWL_NFA_SEQUENCE == 6);
KEEPS(TRAWL_NFA_SUBSTRINGS == 7);
KEEPS(TRAWL_NFA_SUBSEQUENCES == 8);
KEEPS(TRAWL_NFA_TRIM == 9);
KEEPS(TRAWL_NFA_DETERMINISE == 10);
KEEPS(TRAWL_ORACLE_LINEAR == 0);
KEEPS(TRAWL_ORACLE_FROM_SUFFIXES == 1);
KEEPS(TRAWL_ORACLE_FROM_TRIE == 2);
KEEPS(TRAWL_TREE_SHIFTS == 0);
KEEPS(TRAWL_TREE_SIMPLE == 1);
KEEPS(TRAWL_FIELD_PAYLOAD == 0);
KEEPS(TRAWL_FIELD_DNS == 1);
KEEPS(TRAWL_FIELD_SNI == 2);
KEEPS(TRAWL_FIELD_HOST == 3);
KEEPS(TRAWL_FLOW_STARTED == 0);
KEEPS(TRAWL_FLOW_GAP == 1);
KEEPS(TRAWL_FLOW_REORDERED == 2);
KEEPS(TRAWL_FLOW_OVERLAP == 3);
KEEPS(TRAWL_FLOW_REMATCHED == 4);
KEEPS(TRAWL_FLOW_SWAPPED == 5);
KEEPS(TRAWL_FLOW_EVICTED == 6);
KEEPS(TRAWL_FLOW_UNTRACKED == 7);
KEEPS(TRAWL_FLOW_EVENTS >= 8);

KEEPS(sizeof(struct trawl_options) >= 48);
FIELD(trawl_options, size, 0, 8);
FIELD(trawl_options, engine, 8, 8);
FIELD(trawl_options, max_memory, 16, 8);
FIELD(trawl_options, isa, 24, 4);
FIELD(trawl_options, flags, 28, 4);
FIELD(trawl_options, problem, 32, 8);
FIELD(trawl_options, least_length, 40, 8);

KEEPS(sizeof(struct trawl_engine_info) >= 24);
FIELD(trawl_engine_info, name, 0, 8);
FIELD(trawl_engine_info, accepts, 8, 8);
FIELD(trawl_engine_info, source, 16, 8);

KEEPS(sizeof(struct trawl_kernel_set) >= 40);
FIELD(trawl_kernel_set, name, 0, 8);
FIELD(trawl_kernel_set, flow_events, 8, 8);
FIELD(trawl_kernel_set, bytes, 16, 8);
FIELD(trawl_kernel_set, patterns, 24, 4);
FIELD(trawl_kernel_set, rules, 28, 4);
FIELD(trawl_kernel_set, flags, 32, 4);

KEEPS(sizeof(struct trawl_kernel_pattern) >= 32);
FIELD(trawl_kernel_pattern, pattern, 0, 24);
FIELD(trawl_kernel_pattern, hits, 24, 8);
FIELD(trawl_kernel_pattern, number, 32, 4);

KEEPS(sizeof(struct trawl_entry) >= 48);
FIELD(trawl_entry, line, 0, 8);
FIELD(trawl_entry, skipped, 8, 8);
FIELD(trawl_entry, pattern, 16, 24);
FIELD(trawl_entry, continues, 40, 4);

KEEPS(sizeof(struct trawl_pattern_header) == 8);
FIELD(trawl_pattern_header, flags, 0, 4);
FIELD(trawl_pattern_header, errors, 4, 4);

KEEPS(sizeof(struct trawl_tree_match) >= 56);
FIELD(trawl_tree_match, node, 0, 8);
FIELD(trawl_tree_match, start, 8, 8);
FIELD(trawl_tree_match, label_end, 16, 8);
FIELD(trawl_tree_match, end, 24, 8);
FIELD(trawl_tree_match, production, 32, 8);
FIELD(trawl_tree_match, production_start, 40, 8);
FIELD(trawl_tree_match, production_end, 48, 8);

KEEPS(sizeof(struct trawl_pattern) == 24);
FIELD(trawl_pattern, text, 0, 8);
FIELD(trawl_pattern, len, 8, 8);
FIELD(trawl_pattern, flags, 16, 4);
FIELD(trawl_pattern, errors, 20, 4);

KEEPS(sizeof(struct trawl_match) == 24);
FIELD(trawl_match, start, 0, 8);
FIELD(trawl_match, end, 8, 8);
FIELD(trawl_match, pattern, 16, 4);
FIELD(trawl_match, distance, 20, 4);

KEEPS(sizeof(struct trawl_error) == 288);
FIELD(trawl_error, pattern, 0, 8);
FIELD(trawl_error, offset, 8, 8);
FIELD(trawl_error, message, 16, 240);
FIELD(trawl_error, reserved, 256, 32);

KEEPS(sizeof(struct xt_trawl_info) == 48);
FIELD(xt_trawl_info, name, 0, 32);
FIELD(xt_trawl_info, field, 32, 4);
FIELD(xt_trawl_info, flags, 36, 4);
FIELD(xt_trawl_info, set, 40, 8);

int trawl_compile(const struct trawl_pattern *patterns, size_t count,
		  const struct trawl_options *options, struct trawl_set **set,
		  struct trawl_error *error);
size_t trawl_size(const struct trawl_set *set);
void trawl_free(struct trawl_set *set);
int trawl_scan(const struct trawl_set *set, const void *data, size_t len, trawl_match_fn fn,
	       void *context);
size_t trawl_stream_size(const struct trawl_set *set);
int trawl_stream_open(const struct trawl_set *set, struct trawl_stream **stream);
int trawl_stream_scan(struct trawl_stream *stream, const void *data, size_t len, trawl_match_fn fn,
		      void *context);
int trawl_stream_end(struct trawl_stream *stream, trawl_match_fn fn, void *context);
void trawl_stream_close(struct trawl_stream *stream);
const struct trawl_engine_info *trawl_engine(size_t index);
int trawl_explain(const struct trawl_set *set, enum trawl_explanation form, FILE *out);
int trawl_dict_open(size_t separation_depth, size_t bucket_keys, struct trawl_dict **dict);
void trawl_dict_close(struct trawl_dict *dict);
int trawl_dict_find(const struct trawl_dict *dict, const void *key, size_t len);
int trawl_dict_insert(struct trawl_dict *dict, const void *key, size_t len);
int trawl_dict_delete(struct trawl_dict *dict, const void *key, size_t len);
typedef int (*trawl_key_fn)(const void *key, size_t len, void *context);
int trawl_dict_walk(const struct trawl_dict *dict, trawl_key_fn fn, void *context);
size_t trawl_dict_count(const struct trawl_dict *dict, enum trawl_dict_count what);
typedef int (*trawl_cell_fn)(uint64_t row, size_t column, void *context);
int trawl_grid_open(const struct trawl_pattern *rows, size_t count, struct trawl_grid **grid,
		    struct trawl_error *error);
int trawl_grid_scan(struct trawl_grid *grid, const void *row, size_t len, trawl_cell_fn fn,
		    void *context);
void trawl_grid_rewind(struct trawl_grid *grid);
void trawl_grid_close(struct trawl_grid *grid);
typedef int (*trawl_kernel_set_fn)(const struct trawl_kernel_set *set, void *context);
typedef int (*trawl_kernel_pattern_fn)(const struct trawl_kernel_pattern *pattern, void *context);
int trawl_kernel_load(const char *name, const struct trawl_pattern *patterns, size_t count,
		      struct trawl_error *error);
int trawl_kernel_add(const char *name, const struct trawl_pattern *patterns, size_t count,
		     size_t *changed, struct trawl_error *error);
int trawl_kernel_delete(const char *name, const struct trawl_pattern *patterns, size_t count,
			size_t *changed, struct trawl_error *error);
int trawl_kernel_test(const char *name, const void *text, size_t len, trawl_kernel_pattern_fn fn,
		      void *context, struct trawl_error *error);
int trawl_kernel_drop(const char *name, struct trawl_error *error);
int trawl_kernel_sets(trawl_kernel_set_fn fn, void *context, struct trawl_error *error);
int trawl_kernel_patterns(const char *name, trawl_kernel_pattern_fn fn, void *context,
			  struct trawl_error *error);
typedef int (*trawl_entry_fn)(const struct trawl_entry *entry, void *context);
int trawl_read_list(FILE *file, const char *format, trawl_entry_fn fn, void *context,
		    struct trawl_error *error);
int trawl_read_list_with(FILE *file, const struct trawl_list_options *options, trawl_entry_fn fn,
			 void *context, struct trawl_error *error);
int trawl_unpack(FILE **file, uint64_t most, struct trawl_error *error);
int trawl_nfa_compile(const struct trawl_pattern *pattern, struct trawl_nfa **nfa,
		      struct trawl_error *error);
int trawl_nfa_combine(enum trawl_nfa_combination how, const struct trawl_nfa *first,
		      const struct trawl_nfa *second, struct trawl_nfa **result,
		      struct trawl_error *error);
int trawl_nfa_transform(enum trawl_nfa_transformation how, const struct trawl_nfa *nfa, size_t n,
			struct trawl_nfa **result, struct trawl_error *error);
void trawl_nfa_free(struct trawl_nfa *nfa);
size_t trawl_nfa_states(const struct trawl_nfa *nfa);
int trawl_nfa_run(const struct trawl_nfa *nfa, const void *data, size_t len);
int trawl_nfa_dot(const struct trawl_nfa *nfa, FILE *out);
int trawl_oracle_build(const struct trawl_pattern *words, size_t count,
		       enum trawl_oracle_construction construction, struct trawl_oracle **oracle,
		       struct trawl_error *error);
void trawl_oracle_free(struct trawl_oracle *oracle);
size_t trawl_oracle_states(const struct trawl_oracle *oracle);
size_t trawl_oracle_next(const struct trawl_oracle *oracle, size_t state, uint8_t byte);
int trawl_inspector_open(const struct trawl_set *set, enum trawl_field field, uint32_t flags,
			 struct trawl_inspector **inspector);
int trawl_inspect(struct trawl_inspector *inspector, const void *packet, size_t len,
		  uint64_t seconds, trawl_match_fn fn, void *context);
void trawl_inspector_close(struct trawl_inspector *inspector);
int trawl_inspector_open_fields(const struct trawl_set *set, uint32_t fields, uint32_t flags,
				struct trawl_inspector **inspector);
int trawl_inspector_swap(struct trawl_inspector *inspector, const struct trawl_set *set);
int trawl_inspect_offloaded(struct trawl_inspector *inspector, const void *packet, size_t len,
			    uint64_t seconds, trawl_match_fn fn, void *context);
const struct trawl_sighting *trawl_sighting(struct trawl_inspector *inspector);
typedef int (*trawl_kernel_hook_fn)(const struct trawl_hook *hook, void *context);
int trawl_kernel_add_hook(const struct trawl_hook *hook, int replace, struct trawl_error *error);
int trawl_kernel_drop_hook(const char *name, struct trawl_error *error);
int trawl_kernel_hooks(trawl_kernel_hook_fn fn, void *context, struct trawl_error *error);
typedef int (*trawl_tree_fn)(const struct trawl_tree_match *match, void *context);
int trawl_grammar_compile(const char *text, size_t len, struct trawl_grammar **grammar,
			  struct trawl_error *error);
void trawl_grammar_free(struct trawl_grammar *grammar);
int trawl_tree_scan(const struct trawl_grammar *grammar, const char *text, size_t len,
		    enum trawl_tree_algorithm algorithm, trawl_tree_fn fn, void *context,
		    struct trawl_error *error);
typedef int (*trawl_match_fn)(const struct trawl_match *match, void *context);

int main(void)
{
	return __builtin_strcmp(TRAWL_GENL_NAME, "trawl") != 0;
}
