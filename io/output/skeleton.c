#include "output/skeleton.h"

#include "hdf5_attributes.h"
#include "output/datasets.h"
#include "output/files.h"

#include <string.h>
#include <unistd.h>

static const char copy_name[] = "skeleton";
enum { COPY_VERSION = 1 };

hid_t skeleton_column_type(const output_batch *batch, const row_layout *layout, size_t which) {
  const output_column *stored = &layout->columns[which];
  const hid_t plain[] = {[CELL_COEFFICIENT] = H5T_NATIVE_DOUBLE, [CELL_DOUBLE] = H5T_NATIVE_DOUBLE,
                         [CELL_INT64] = H5T_NATIVE_INT64,        [CELL_INT32] = H5T_NATIVE_INT32,
                         [CELL_INT8] = H5T_NATIVE_INT8,          [CELL_BITS] = H5T_NATIVE_UINT8};
  const hid_t cell = cell_is_complex(layout, which)
                         ? hdf5_complex_type(batch->real_name, batch->imaginary_name)
                         : H5Tcopy(plain[stored->kind]);
  if (!stored->is_ragged)
    return cell;
  const hid_t row = H5Tvlen_create(cell);
  hdf5_close(cell);
  return row;
}

static bool name_flags(hid_t dataset, const char *(*name_of)(int), bool are_bits) {
  buffer meanings = {0}, values = {0};
  for (uint8_t value = 0; name_of(value); value++) {
    buffer_print(&meanings, "%s%s", value ? " " : "", name_of(value));
    buffer_append(&values, &(uint8_t){(uint8_t)(are_bits ? 1U << value : value)}, sizeof value);
  }
  const bool named = !meanings.failed && !values.failed &&
                     hdf5_set_string(dataset, "flag_meanings", buffer_text(&meanings)) &&
                     hdf5_set_values(dataset, are_bits ? "flag_masks" : "flag_values",
                                     are_bits ? H5T_NATIVE_UINT8 : H5T_NATIVE_INT8, values.size, values.data);
  buffer_free(&meanings);
  buffer_free(&values);
  return named;
}

/* Of a column that is written in place; 0 for any other. */
static uint64_t placed_bytes(const output_batch *batch, const row_layout *layout, size_t which) {
  return layout->columns[which].is_ragged ? 0 : batch->rows * column_bytes(layout, which);
}

static bool create_column(hid_t group, const output_batch *batch, const row_layout *layout, size_t which,
                          uint64_t *offset) {
  const output_column *stored = &layout->columns[which];
  const hid_t type = skeleton_column_type(batch, layout, which);
  const hid_t dataset = hdf5_create_sets(group, stored->name, type, batch->rows, stored->depth,
                                         stored->is_ragged ? 0 : stored->width);
  const bool created = dataset >= 0 && (!stored->flag_name ||
                                        name_flags(dataset, stored->flag_name, stored->kind == CELL_BITS));
  if (created && placed_bytes(batch, layout, which))
    *offset = H5Dget_offset(dataset);
  hdf5_close(type);
  return hdf5_close(dataset) && created && *offset != HADDR_UNDEF;
}

static bool refuse_name(const char *path, failure *why) {
  return fail(why, FAILURE_USAGE,
              "the batch %s cannot be stored, because the results need a name on its path for themselves. "
              "Rename that group in the input, or choose one batch with --group.",
              path);
}

static bool is_under_provenance(const char *path) {
  static const char reserved[] = "/provenance";
  const size_t length = strlen(reserved);
  return strncmp(path, reserved, length) == 0 && (path[length] == '\0' || path[length] == '/');
}

static bool create_batch(hid_t file, const char *draft, const output_plan *plan, size_t index,
                         batch_offsets *offsets, failure *why) {
  const output_batch *batch = &plan->batches[index];
  if (is_under_provenance(batch->path))
    return refuse_name(batch->path, why);
  const hid_t group = hdf5_require_group(file, batch->path);
  if (group < 0 && strstr(hdf5_error(), "not a group"))
    return refuse_name(batch->path, why);
  bool created = group >= 0 && plan->describe(plan->context, index, group);
  const row_layout layout = output_layout(plan, index);
  for (size_t which = 0; which < layout.count && created; which++)
    created = create_column(group, batch, &layout, which, &offsets->columns[which]);
  return (hdf5_close(group) && created) || hdf5_cannot_write(draft, why);
}

static double planned_bytes(const output_plan *plan) {
  double bytes = 0;
  for (size_t batch = 0; batch < plan->batch_count; batch++) {
    const row_layout layout = output_layout(plan, batch);
    for (size_t which = 0; which < layout.count; which++)
      bytes += (double)placed_bytes(&plan->batches[batch], &layout, which);
  }
  return bytes;
}

bool skeleton_create(const char *draft, const output_plan *plan, batch_offsets *offsets, failure *why) {
  const hid_t file = hdf5_create_file(draft);
  bool created = file >= 0 || hdf5_cannot_write(draft, why);
  for (size_t batch = 0; batch < plan->batch_count && created; batch++)
    created = create_batch(file, draft, plan, batch, &offsets[batch], why);
  if (!hdf5_close(file) && created)
    return fail(why, FAILURE_RUNNING,
                "cannot write %s, which is to hold %.3g GB: %s. Use another disk, or --shard.", draft,
                planned_bytes(plan) / 1e9, hdf5_error());
  return created;
}

static bool locate_batch(hid_t file, const output_plan *plan, size_t index, batch_offsets *offsets) {
  const output_batch *batch = &plan->batches[index];
  const row_layout layout = output_layout(plan, index);
  const hid_t group = H5Gopen2(file, batch->path, H5P_DEFAULT);
  bool found = group >= 0;
  for (size_t which = 0; which < layout.count && found; which++) {
    if (!placed_bytes(batch, &layout, which))
      continue;
    const hid_t dataset = H5Dopen2(group, layout.columns[which].name, H5P_DEFAULT);
    offsets->columns[which] = H5Dget_offset(dataset);
    found = offsets->columns[which] != HADDR_UNDEF &&
            H5Dget_storage_size(dataset) == placed_bytes(batch, &layout, which);
    hdf5_close(dataset);
  }
  hdf5_close(group);
  return found;
}

bool skeleton_lacks(const char *draft, const output_plan *plan, const char *name) {
  const hid_t access = hdf5_file_access();
  const hid_t file = H5Fopen(draft, H5F_ACC_RDONLY, access);
  const hid_t group =
      file >= 0 && plan->batch_count ? H5Gopen2(file, plan->batches->path, H5P_DEFAULT) : H5I_INVALID_HID;
  const bool lacks = group >= 0 && H5Lexists(group, name, H5P_DEFAULT) == 0;
  hdf5_close(group);
  hdf5_close(file);
  hdf5_close(access);
  return lacks;
}

bool skeleton_locate(const char *draft, const output_plan *plan, batch_offsets *offsets, failure *why) {
  const hid_t access = hdf5_file_access();
  const hid_t file = H5Fopen(draft, H5F_ACC_RDONLY, access);
  bool found = file >= 0;
  for (size_t batch = 0; batch < plan->batch_count && found; batch++)
    found = locate_batch(file, plan, batch, &offsets[batch]);
  hdf5_close(file);
  hdf5_close(access);
  return found ||
         fail(why, FAILURE_RUNNING,
              "cannot read %s: %s. If it is damaged, give --overwrite without --resume to start afresh.",
              draft, hdf5_error());
}

/* The copy is a series of pieces: a range of the file, then its bytes. */
bool skeleton_save(const partial *folder, int draft, uint64_t draft_bytes, const output_plan *plan,
                   const batch_offsets *offsets, failure *why) {
  range_set pieces = {0};
  ranges_add(&pieces, (range){0, draft_bytes});
  for (size_t batch = 0; batch < plan->batch_count; batch++) {
    const row_layout layout = output_layout(plan, batch);
    for (size_t which = 0; which < layout.count; which++) {
      const uint64_t start = offsets[batch].columns[which];
      ranges_remove(&pieces, (range){start, start + placed_bytes(&plan->batches[batch], &layout, which)});
    }
  }
  buffer copy = {0};
  bool saved = !pieces.failed;
  for (size_t i = 0; i < ranges_count(&pieces) && saved; i++) {
    const range piece = ranges_at(&pieces, i);
    const size_t size = piece.end - piece.begin;
    buffer_append(&copy, &piece, sizeof piece);
    saved = buffer_resize(&copy, copy.size + size) &&
            read_at(draft, copy.data + copy.size - size, size, piece.begin);
  }
  const path_text path = partial_path(folder, copy_name);
  saved = (saved && write_sealed(path.text, COPY_VERSION, &copy, 0) && sync_path(partial_folder(folder))) ||
          cannot_write(path.text, why);
  buffer_free(&copy);
  buffer_free(&pieces);
  return saved;
}

static bool write_pieces(int draft, const buffer *copy) {
  range piece;
  for (size_t at = 0; at + sizeof piece <= copy->size; at += piece.end - piece.begin) {
    memcpy(&piece, copy->data + at, sizeof piece);
    at += sizeof piece;
    if (!write_at(draft, copy->data + at, piece.end - piece.begin, piece.begin))
      return false;
  }
  return true;
}

bool skeleton_restore(const partial *folder, int draft, uint64_t draft_bytes, failure *why) {
  const path_text path = partial_path(folder, copy_name);
  buffer copy = {0};
  /* A broken copy was never finished, so HDF5 had not yet touched the draft. */
  const seal_state state = read_sealed(path.text, &(uint32_t){COPY_VERSION}, &copy);
  const bool restored = state == SEAL_BROKEN ||
                        (state == SEAL_INTACT && ftruncate(draft, (off_t)draft_bytes) == 0 &&
                         write_pieces(draft, &copy) && fdatasync(draft) == 0 && unlink(path.text) == 0) ||
                        cannot_write(partial_draft_path(folder), why);
  buffer_free(&copy);
  return restored;
}
