#include "generator/attributes.h"

#include "hdf5_attributes.h"
#include "hdf5_base.h"

/* Seeds use all 64 bits, so they are unsigned. */
static bool write_seed(hid_t group, uint64_t seed) {
  const hid_t space = H5Screate(H5S_SCALAR);
  const hid_t attribute = H5Acreate2(group, "seed", H5T_STD_U64LE, space, H5P_DEFAULT, H5P_DEFAULT);
  const bool written = attribute >= 0 && H5Awrite(attribute, H5T_NATIVE_UINT64, &seed) >= 0;
  hdf5_close(space);
  return hdf5_close(attribute) && written;
}

bool grid_write_attributes(hid_t group, const grid_point *point, uint64_t seed) {
  return hdf5_set_string(group, "field", field_names[point->field]) &&
         hdf5_set_integer(group, "m", point->m) && hdf5_set_integer(group, "n", point->n) &&
         hdf5_set_integer(group, "d", point->d) && hdf5_set_double(group, "noise", point->noise) &&
         write_seed(group, seed);
}
