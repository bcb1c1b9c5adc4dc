#include "pipeline/audit.h"

#include "output/files.h"
#include "pipeline/master/dispatch.h"
#include "pipeline/stop.h"
#include "pipeline/transport/mailbox.h"
#include "pipeline/transport/world.h"

#include <errno.h>
#include <string.h>

/* A request, and with `sum` filled in its answer. */
typedef struct {
  size_t section;
  bool forgets_cache;
  uint64_t sum;
} section_check;

static range rows_of(const draft_map *draft, size_t section) {
  const uint64_t length = section_length(draft->rows), end = (section + 1) * length;
  return (range){section * length, end < draft->rows ? end : draft->rows};
}

static bool read_section(const draft_map *draft, section_check *check) {
  range_set rows = {0};
  tally found = {0};
  ranges_add(&rows, rows_of(draft, check->section));
  const bool was_read = !rows.size || checksums_read(draft, &rows, &found);
  check->sum = found.checksums[check->section];
  buffer_free(&rows);
  return was_read;
}

/* Rank r has every section that is r modulo their number. */
static void hand_out(const audit_order *order) {
  for (size_t section = 0; section < SECTIONS; section++) {
    const int rank = (int)(section % (size_t)world_size());
    const section_check check = {section, order->spans_hosts && section == (size_t)rank, 0};
    if (rank != MASTER)
      mailbox_send(message_copy_of(MESSAGE_AUDIT, &check, sizeof check), rank);
  }
}

/* Only agreement is taken on trust: the master looks for itself at the rest. */
static void take_answers(const uint64_t *checksums, bool *is_sound) {
  for (message *item = NULL; (item = mailbox_receive()); message_release(item)) {
    const section_check *check = (const section_check *)item->data;
    if (item->kind == MESSAGE_AUDIT && check->sum == checksums[check->section])
      is_sound[check->section] = true;
  }
}

bool audit_direct(const audit_order *order, const uint64_t *checksums, range_set *damaged, failure *why) {
  const bool is_shared = order->is_shared && world_is_whole();
  const size_t ranks = is_shared ? (size_t)world_size() : 1;
  bool is_sound[SECTIONS] = {false};
  if (is_shared)
    hand_out(order);
  /* Its own sections first, then from the end whatever is still open, so a slow rank holds nothing up. */
  for (size_t turn = 0; turn < 2 * (size_t)SECTIONS; turn++) {
    const bool is_first_round = turn < SECTIONS;
    section_check check = {.section = is_first_round ? turn : 2 * SECTIONS - 1 - turn};
    if (is_shared)
      take_answers(checksums, is_sound);
    if (is_sound[check.section] || is_first_round != (check.section % ranks == MASTER))
      continue;
    if (!read_section(&order->draft, &check))
      return fail(why, FAILURE_RUNNING, "cannot read %s back: %s.", order->draft.path, strerror(errno));
    if (check.sum != checksums[check.section])
      ranges_add(damaged, rows_of(&order->draft, check.section));
  }
  return !damaged->failed || out_of_memory(why);
}

void audit_end(void) { dismiss_workers(NULL); }

void audit_serve(const draft_map *draft) {
  for (double last_mail = elapsed_seconds();;) {
    message *order = mailbox_receive();
    if (!order) {
      sleep_seconds(mailbox_nap(elapsed_seconds() - last_mail));
      continue;
    }
    last_mail = elapsed_seconds();
    section_check *check = (section_check *)order->data;
    const bool is_last = order->kind == MESSAGE_END;
    if (is_last ||
        ((!check->forgets_cache || forget_cached_pages(draft->path)) && read_section(draft, check)))
      mailbox_send(order, MASTER);
    else
      message_release(order);
    if (is_last)
      break;
  }
  mailbox_flush();
}
