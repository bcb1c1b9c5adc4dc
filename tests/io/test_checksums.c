#include "output/checksums.h"
#include "output/digest.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { ROWS = 50, FIRST = 1001, LENGTH = 7 };

static const row_layout layout = {.count = 3,
                                  .columns = {{.name = "H", .kind = CELL_COEFFICIENT, .width = 3},
                                              {.name = "degree", .kind = CELL_INT32},
                                              {.name = "status", .kind = CELL_INT8}}};

static _Alignas(16) unsigned char memory[4096];

static uint64_t next_random(uint64_t *state) {
  ++*state;
  return digest_bytes(state, sizeof *state);
}

static result_block random_block(uint64_t *seed) {
  for (size_t i = 0; i < sizeof memory; i++)
    memory[i] = (unsigned char)next_random(seed);
  return block_at(memory, &layout, ROWS);
}

static tally sum_whole(const result_block *block) {
  tally whole = {0};
  checksums_add(whole.checksums, LENGTH, FIRST, block, (range){0, ROWS});
  return whole;
}

static void any_pieces_add_up_to_the_whole(void **state) {
  (void)state;
  uint64_t seed = 0;
  for (int round = 0; round < 200; round++) {
    const result_block block = random_block(&seed);
    const tally whole = sum_whole(&block);
    uint64_t sums[SECTIONS] = {0};
    for (range piece = {ROWS, ROWS}; piece.begin > 0;) {
      piece = (range){next_random(&seed) % piece.begin, piece.begin};
      checksums_add(sums, LENGTH, FIRST, &block, piece);
    }
    assert_memory_equal(sums, whole.checksums, sizeof sums);
  }
}

static void any_bit_shows_in_its_own_section(void **state) {
  (void)state;
  const result_block block = random_block(&(uint64_t){0});
  const tally sound = sum_whole(&block);
  for (size_t which = 0; which < layout.count; which++) {
    const size_t row_bits = 8 * column_bytes(&layout, which);
    for (size_t bit = 0; bit < ROWS * row_bits; bit++) {
      unsigned char *byte = (unsigned char *)block.columns[which] + bit / 8;
      *byte ^= (unsigned char)(1U << bit % 8);
      const tally damaged = sum_whole(&block);
      *byte ^= (unsigned char)(1U << bit % 8);
      for (size_t section = 0; section < SECTIONS; section++)
        assert_int_equal(damaged.checksums[section] != sound.checksums[section],
                         section == (FIRST + bit / row_bits) / LENGTH);
    }
  }
}

/* Checkpoints store them. Row 3 of int32 is word 3, and of int8 the top byte of word 0. */
static void the_sums_keep_their_definition(void **state) {
  (void)state;
  const result_block block = block_at(memset(memory, 0, sizeof memory), &layout, ROWS);
  ((int32_t *)block.columns[1])[3] = 5;
  ((int8_t *)block.columns[2])[3] = 2;
  uint64_t sums[SECTIONS] = {0};
  checksums_add(sums, LENGTH, 0, &block, (range){0, ROWS});
  assert_int_equal(sums[0], 5 * UINT64_C(0x5384540f) + (2 << 24) * UINT64_C(0x9e3779b9));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(any_pieces_add_up_to_the_whole),
                                     cmocka_unit_test(any_bit_shows_in_its_own_section),
                                     cmocka_unit_test(the_sums_keep_their_definition)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
