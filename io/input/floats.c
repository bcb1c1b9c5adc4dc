#include "floats.h"

#include "hdf5_base.h"

#include <string.h>

static bool recognise_part(hid_t type, size_t offset, float_layout *layout) {
  bool is_single = H5Tequal(type, H5T_IEEE_F32LE) > 0 || H5Tequal(type, H5T_IEEE_F32BE) > 0;
  bool is_double = H5Tequal(type, H5T_IEEE_F64LE) > 0 || H5Tequal(type, H5T_IEEE_F64BE) > 0;
  if (!is_single && !is_double)
    return false;
  layout->of[layout->parts].offset = offset;
  layout->of[layout->parts].is_single = is_single;
  layout->of[layout->parts++].is_swapped = H5Tget_order(type) != H5Tget_order(H5T_NATIVE_DOUBLE);
  return offset + H5Tget_size(type) <= layout->stride;
}

static bool recognise_member(hid_t compound, const char *name, float_layout *layout) {
  int index = H5Tget_member_index(compound, name);
  if (index < 0)
    return false;
  hid_t type = H5Tget_member_type(compound, (unsigned)index);
  bool known = recognise_part(type, H5Tget_member_offset(compound, (unsigned)index), layout);
  hdf5_close(type);
  return known;
}

float_layout floats_recognise(hid_t stored, const part_names *names) {
  float_layout layout = {.stride = H5Tget_size(stored)};
  bool known = H5Tget_class(stored) == H5T_COMPOUND
                   ? recognise_member(stored, names->of[PART_REAL], &layout) &&
                         recognise_member(stored, names->of[PART_IMAGINARY], &layout)
                   : recognise_part(stored, 0, &layout);
  return known && layout.stride <= layout.parts * sizeof(double) ? layout : (float_layout){0};
}

static double single_at(const char *bytes, bool is_swapped) {
  union {
    uint32_t bits;
    float value;
  } number;
  memcpy(&number.bits, bytes, sizeof number.bits);
  number.bits = is_swapped ? __builtin_bswap32(number.bits) : number.bits;
  return number.value;
}

static double double_at(const char *bytes, bool is_swapped) {
  union {
    uint64_t bits;
    double value;
  } number;
  memcpy(&number.bits, bytes, sizeof number.bits);
  number.bits = is_swapped ? __builtin_bswap64(number.bits) : number.bits;
  return number.value;
}

void floats_decode(const float_layout *layout, const void *stored, size_t count, double *values) {
  for (size_t part = 0; part < layout->parts; part++) {
    const char *from = (const char *)stored + layout->of[part].offset;
    bool is_single = layout->of[part].is_single, is_swapped = layout->of[part].is_swapped;
    for (size_t i = 0; i < count; i++, from += layout->stride)
      values[i * layout->parts + part] =
          is_single ? single_at(from, is_swapped) : double_at(from, is_swapped);
  }
}
