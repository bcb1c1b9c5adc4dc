#include "pipeline/master/large_pairs.h"

#include "output/files.h"
#include "pipeline/plan/placement.h"
#include "pipeline/stop.h"
#include "pipeline/transport/world.h"

#include <stdlib.h>

enum { READ_BYTES = 1 << 20 };

static large_pair cost_row(const plan *rows, const chunk *unit, const input_rows *pairs, size_t row) {
  const pair_lengths lengths = pairs ? chunk_lengths(unit, pairs, row) : form_lengths(&unit->form);
  const problem_size size = estimated_size(&unit->form, lengths, pairs ? pairs->degrees[row] : unit->degree);
  return (large_pair){unit->row + row, dense_cost_of(rows->options->problem.method, size, world_size()),
                      false};
}

static bool cost_chunk(const plan *rows, const chunk *unit, large_pair *into, failure *why) {
  void *memory = unit->is_generated ? NULL : malloc(chunk_pair_bytes(unit));
  if (!unit->is_generated && !memory)
    return out_of_memory(why);
  const input_rows pairs = memory ? chunk_pairs_at(unit, memory) : (input_rows){0};
  const bool is_read = !memory || plan_read(rows, unit, &pairs, why);
  for (size_t row = 0; is_read && row < unit->count; row++)
    into[row] = cost_row(rows, unit, memory ? &pairs : NULL, row);
  free(memory);
  return is_read;
}

/* Ends early if the run is to stop. */
static bool cost_all(master *self, const range_set *waiting, large_pair *into, failure *why) {
  for (size_t i = 0; i < ranges_count(waiting); i++)
    for (range rest = ranges_at(waiting, i); rest.begin < rest.end && !stop_requested();) {
      const chunk unit = plan_chunk(self->record->rows, rest, READ_BYTES);
      if (!cost_chunk(self->record->rows, &unit, into, why))
        return false;
      into += unit.count;
      rest.begin += unit.count;
      master_tend(self);
    }
  return true;
}

static void send_back(range_set *stages, uint64_t row) {
  ranges_remove(&stages[STAGE_SHARED], (range){row, row + 1});
  ranges_add(&stages[STAGE_ALONE], (range){row, row + 1});
}

static bool place(master *self, large_pair *pairs, size_t count, failure *why) {
  checkpoint *state = &self->record->state;
  if (!cost_all(self, &state->waiting[STAGE_SHARED], pairs, why))
    return false;
  if (stop_requested())
    return true;
  if (!place_pairs(pairs, count, world_size()))
    return out_of_memory(why);
  for (size_t i = 0; i < count; i++)
    if (!pairs[i].is_shared) {
      send_back(state->waiting, pairs[i].row);
      send_back(self->chunks.unsent, pairs[i].row);
    }
  state->are_pairs_placed = true;
  self->record->has_news = true;
  return true;
}

bool place_large_pairs(master *self) {
  const checkpoint *state = &self->record->state;
  const size_t count = ranges_rows(&state->waiting[STAGE_SHARED]);
  if (!self->routes->shares_by_cost || state->are_pairs_placed || count == 0)
    return false;
  failure why;
  large_pair *pairs = calloc(count, sizeof *pairs);
  if (!(pairs ? place(self, pairs, count, &why) : out_of_memory(&why)))
    master_fail(self, &why);
  free(pairs);
  return schedule_has(&self->chunks, STAGE_ALONE);
}
