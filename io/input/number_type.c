#include "number_type.h"

#include "hdf5_base.h"
#include "marks.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

complex_part part_named(const char *word, size_t length) {
  static const char *const words[][2] = {{"r", "i"},
                                         {"re", "im"},
                                         {"real", "imag"},
                                         {"real", "imaginary"},
                                         {"realpart", "imagpart"},
                                         {"realpart", "imaginarypart"}};
  char letters[INPUT_MEMBER_NAME_SIZE] = {0};
  if (length >= sizeof letters)
    return PART_NONE;
  for (size_t i = 0, kept = 0; i < length; i++)
    if (!strchr("_-. ", word[i]))
      letters[kept++] = (char)tolower((unsigned char)word[i]);
  for (size_t i = 0; i < sizeof words / sizeof *words; i++)
    for (complex_part part = PART_REAL; part <= PART_IMAGINARY; part++)
      if (strcmp(letters, words[i][part]) == 0)
        return part;
  return PART_NONE;
}

static bool is_real_class(H5T_class_t class) { return class == H5T_INTEGER || class == H5T_FLOAT; }

/* NumPy's booleans are the enum FALSE, TRUE. The values of any other are labels. */
static bool is_boolean(hid_t type) {
  return H5Tget_class(type) == H5T_ENUM && H5Tget_nmembers(type) == 2 &&
         H5Tget_member_index(type, "TRUE") >= 0;
}

static void refuse_compound(reading *context, const char *label, hid_t stored, const char *listed) {
  if (context->is_jld2) {
    marks_refuse_julia_object(context, label, stored, listed);
    return;
  }
  reading_refuse(
      context,
      "%s is a compound with the members {%s}, which is not a complex type that gpgcd knows. Store "
      "two numbers named {r, i}, {re, im} or {real, imag}.%s",
      label, listed,
      H5Tget_nmembers(stored) == 2 ? " Two members are ambiguous: if it is a data frame of two "
                                     "coefficients, store a matrix, or put a column of zeros first."
                                   : "");
}

bool has_complex_members(hid_t compound) {
  bool found[2] = {false, false};
  for (int i = 0; i < H5Tget_nmembers(compound); i++) {
    char *name = H5Tget_member_name(compound, (unsigned)i);
    complex_part part = name ? part_named(name, strlen(name)) : PART_NONE;
    if (part != PART_NONE)
      found[part] = true;
    (void)H5free_memory(name);
  }
  return found[PART_REAL] && found[PART_IMAGINARY];
}

static hid_t complex_in_memory(reading *context, const char *label, hid_t stored, part_names *names) {
  char listed[LABEL_SIZE] = "";
  part_names found = {0};
  int count = H5Tget_nmembers(stored);
  for (unsigned i = 0; (int)i < count; i++) {
    char *name = H5Tget_member_name(stored, i);
    if (!name)
      continue;
    complex_part part =
        context->parts_by_position && i < 2 ? (complex_part)i : part_named(name, strlen(name));
    if (part != PART_NONE && is_real_class(H5Tget_member_class(stored, i)))
      (void)snprintf(found.of[part], sizeof found.of[part], "%s", name);
    size_t used = strlen(listed);
    (void)snprintf(listed + used, sizeof listed - used, "%s%s", i ? ", " : "", name);
    (void)H5free_memory(name);
  }
  if (count != 2 || !found.of[PART_REAL][0] || !found.of[PART_IMAGINARY][0]) {
    refuse_compound(context, label, stored, listed);
    return H5I_INVALID_HID;
  }
  *names = found;
  return hdf5_complex_type(found.of[PART_REAL], found.of[PART_IMAGINARY]);
}

static const char *class_in_words(H5T_class_t class) {
  switch (class) {
  case H5T_STRING:
    return "text";
  case H5T_ENUM:
    return "the labels of an enumeration";
  case H5T_BITFIELD:
    return "bit fields, such as the booleans of pandas";
  case H5T_OPAQUE:
    return "opaque bytes";
  case H5T_REFERENCE:
    return "references to regions";
  case H5T_VLEN:
  case H5T_ARRAY:
    return "nested lists";
  default:
    return "a type that gpgcd does not know";
  }
}

/* Of a complex type, the parts are looked at. */
static bool is_single(hid_t stored) {
  const H5T_class_t class = H5Tget_class(stored);
  if (class == H5T_INTEGER || class == H5T_ENUM ||
      (class == H5T_COMPOUND && H5Tget_member_class(stored, 0) != H5T_FLOAT))
    return false;
  return H5Tget_size(stored) <= (class == H5T_FLOAT ? 1 : 2) * sizeof(float);
}

hid_t number_type_in_memory(reading *context, const char *label, hid_t stored, part_names *names) {
  H5T_class_t class = H5Tget_class(stored);
  context->single_types += is_single(stored);
  if (is_real_class(class) || is_boolean(stored))
    return H5Tcopy(H5T_NATIVE_DOUBLE);
  if (class == H5T_COMPOUND)
    return complex_in_memory(context, label, stored, names);
#if H5_VERSION_GE(2, 0, 0)
  if (class == H5T_COMPLEX) /* HDF5 converts it to a compound only if that has parts of the same type */
    return H5Tcomplex_create(H5T_NATIVE_DOUBLE);
#endif
  reading_refuse(context, "%s holds %s, not numbers. Store it as an array of real or complex numbers.", label,
                 class_in_words(class));
  return H5I_INVALID_HID;
}
