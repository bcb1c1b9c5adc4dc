! gpgcd.h for Fortran 2008; that header explains each name. Texts that go in end with c_null_char, and indices count
! from 0. Three helpers follow the interface: gpgcd_string, gpgcd_operand_of and gpgcd_get.
module gpgcd
  use, intrinsic :: iso_c_binding
  implicit none
  private :: real_vector, real_matrix, complex_vector, complex_matrix, get_reals, get_complexes, get_integers, found

  enum, bind(c)
    enumerator :: GPGCD_SUCCESS = 0, GPGCD_ERROR_ARGUMENT, GPGCD_ERROR_MEMORY, GPGCD_ERROR_KERNEL, &
                  GPGCD_ERROR_INTERRUPTED
    enumerator :: GPGCD_STATUS_OK = 0, GPGCD_STATUS_NOT_CONVERGED, GPGCD_STATUS_NOT_FINITE, GPGCD_STATUS_BAD_DEGREE, &
                  GPGCD_STATUS_EMPTY, GPGCD_STATUS_TOO_LARGE, GPGCD_STATUS_BAD_WEIGHT, GPGCD_STATUS_UNDERDETERMINED, &
                  GPGCD_STATUS_INFEASIBLE, GPGCD_STATUS_CONSTANT, GPGCD_STATUS_ZERO_DENOMINATOR
    enumerator :: GPGCD_WARNING_GRADED = 1, GPGCD_WARNING_MEMORY = 2, GPGCD_WARNING_REWEIGHTED = 4, &
                  GPGCD_WARNING_INEXACT = 8, GPGCD_WARNING_UNDECIDED = 16, GPGCD_WARNING_JUNK = 32, &
                  GPGCD_WARNING_CUT_SHORT = 64, GPGCD_WARNING_UNSTABLE = 128
    enumerator :: GPGCD_REAL = 0, GPGCD_COMPLEX
    enumerator :: GPGCD_PATH_STRUCTURED = 0, GPGCD_PATH_DENSE, GPGCD_PATH_SCALAPACK
    enumerator :: GPGCD_METHOD_GPGCD = 0, GPGCD_METHOD_PAPER, GPGCD_METHOD_PROJECTION, GPGCD_METHOD_STLN
    enumerator :: GPGCD_SAVE_PERTURBED = 1, GPGCD_SAVE_CONDITION = 2, GPGCD_SAVE_BOUND = 4
    enumerator :: GPGCD_FIX_LEADING = 1, GPGCD_FIX_ZEROS = 2, GPGCD_FIX_F = 4, GPGCD_FIX_G = 8
    enumerator :: GPGCD_H = 0, GPGCD_U, GPGCD_V, GPGCD_F_PERTURBED, GPGCD_G_PERTURBED
    enumerator :: GPGCD_MAX_DEGREE = 1000000, GPGCD_MAX_POLYNOMIALS = 100000
    enumerator :: GPGCD_TYPE_COEFFICIENT = 0, GPGCD_TYPE_DOUBLE, GPGCD_TYPE_INT32, GPGCD_TYPE_INT8, &
                  GPGCD_TYPE_COMPLEX, GPGCD_TYPE_UINT8, GPGCD_TYPE_BOOL
    enumerator :: GPGCD_LANGUAGE_C = 0, GPGCD_LANGUAGE_SHELL, GPGCD_LANGUAGE_PYTHON, GPGCD_LANGUAGE_OCTAVE, &
                  GPGCD_LANGUAGE_JULIA
    enumerator :: GPGCD_OPTION_SWITCH = 0, GPGCD_OPTION_INTEGER, GPGCD_OPTION_NUMBER, GPGCD_OPTION_CHOICE, &
                  GPGCD_OPTION_CHOICES
    enumerator :: GPGCD_REMARK_NOTE = 0, GPGCD_REMARK_WARNING, GPGCD_REMARK_NO_ANSWER
  end enum

  type, bind(c) :: gpgcd_operand
    integer(c_size_t) :: polynomials, width
    type(c_ptr) :: coefficients
    integer(c_size_t) :: stride
    type(c_ptr) :: weights
    integer(c_size_t) :: weight_stride
  end type

  type, bind(c) :: gpgcd_batch
    integer(c_int) :: field
    integer(c_size_t) :: problems
    type(c_ptr) :: operands
    integer(c_size_t) :: operand_count
    type(c_ptr) :: degrees
  end type

  type, bind(c) :: gpgcd_column
    type(c_ptr) :: name
    integer(c_int) :: type, is_per_operand
  end type

  type, bind(c) :: gpgcd_output
    type(c_ptr) :: name, rows
    integer(c_size_t) :: width, operand
  end type

  type, bind(c) :: gpgcd_option
    type(c_ptr) :: name
    integer(c_int) :: kind
  end type

  type, bind(c) :: gpgcd_result
    type(c_ptr) :: name, attribute
    integer(c_size_t) :: width, operand
    integer(c_int) :: type, is_per_operand
  end type

  type, bind(c) :: gpgcd_solved
    type(c_ptr) :: batch, outputs
    integer(c_size_t) :: output_count
  end type

  type, bind(c) :: gpgcd_array
    type(c_ptr) :: attribute, entries
    integer(c_size_t) :: problems, width, stride, members
    integer(c_int) :: type, is_number
  end type

  ! Each has a body of its own: where several share an abstract one, gfortran 12 obeys `value` only at the first call.
  interface
    subroutine gpgcd_destroy(solver) bind(c)
      import; type(c_ptr), value :: solver
    end subroutine
    subroutine gpgcd_interrupt(solver) bind(c)
      import; type(c_ptr), value :: solver
    end subroutine
    subroutine gpgcd_discard(call) bind(c)
      import; type(c_ptr), value :: call
    end subroutine
    integer(c_int) function gpgcd_set_method(solver, value) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: value
    end function
    integer(c_int) function gpgcd_set_relative(solver, value) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: value
    end function
    integer(c_int) function gpgcd_set_componentwise(solver, value) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: value
    end function
    integer(c_int) function gpgcd_set_fix(solver, value) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: value
    end function
    integer(c_int) function gpgcd_set_exact(solver, value) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: value
    end function
    integer(c_int) function gpgcd_set_starts(solver, value) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: value
    end function
    integer(c_int) function gpgcd_set_max_iterations(solver, value) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: value
    end function
    integer(c_int) function gpgcd_set_first_path(solver, value) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: value
    end function
    integer(c_int) function gpgcd_set_save(solver, value) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: value
    end function
    integer(c_int) function gpgcd_set_tolerance(solver, value) bind(c)
      import; type(c_ptr), value :: solver; real(c_double), value :: value
    end function
    integer(c_int) function gpgcd_set_stop(solver, value) bind(c)
      import; type(c_ptr), value :: solver; real(c_double), value :: value
    end function
    integer(c_int) function gpgcd_wait(call, seconds) bind(c)
      import; type(c_ptr), value :: call; real(c_double), value :: seconds
    end function
    integer(c_int) function gpgcd_get_status(solver, pair) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair
    end function
    integer(c_int) function gpgcd_get_path(solver, pair) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair
    end function
    integer(c_int) function gpgcd_get_warnings(solver, pair) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair
    end function
    integer(c_int) function gpgcd_get_degree(solver, pair) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair
    end function
    integer(c_int) function gpgcd_get_iterations(solver, pair) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair
    end function
    real(c_double) function gpgcd_get_distance(solver, pair) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair
    end function
    real(c_double) function gpgcd_get_relative_distance(solver, pair) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair
    end function
    real(c_double) function gpgcd_get_weighted_distance(solver, pair) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair
    end function
    real(c_double) function gpgcd_get_condition(solver, pair) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair
    end function
    real(c_double) function gpgcd_get_lower_bound(solver, pair) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair
    end function
    type(c_ptr) function gpgcd_status_name(number) bind(c)
      import; integer(c_int), value :: number
    end function
    type(c_ptr) function gpgcd_path_name(number) bind(c)
      import; integer(c_int), value :: number
    end function
    type(c_ptr) function gpgcd_method_name(number) bind(c)
      import; integer(c_int), value :: number
    end function
    type(c_ptr) function gpgcd_warning_name(number) bind(c)
      import; integer(c_int), value :: number
    end function
    type(c_ptr) function gpgcd_proof_name(number) bind(c)
      import; integer(c_int), value :: number
    end function
    type(c_ptr) function gpgcd_error_message(number) bind(c)
      import; integer(c_int), value :: number
    end function
    type(c_ptr) function gpgcd_last_error(solver) bind(c)
      import; type(c_ptr), value :: solver
    end function
    type(c_ptr) function gpgcd_kernel_name(solver) bind(c)
      import; type(c_ptr), value :: solver
    end function
    type(c_ptr) function gpgcd_column_at(index) bind(c)
      import; integer(c_size_t), value :: index
    end function
    type(c_ptr) function gpgcd_option_at(index) bind(c)
      import; integer(c_size_t), value :: index
    end function
    integer(c_int) function gpgcd_create(solver) bind(c)
      import; type(c_ptr), intent(out) :: solver
    end function
    integer(c_int) function gpgcd_create_for(solver, language) bind(c)
      import; type(c_ptr), intent(out) :: solver; integer(c_int), value :: language
    end function
    integer(c_int) function gpgcd_reset_options(solver) bind(c)
      import; type(c_ptr), value :: solver
    end function
    integer(c_int) function gpgcd_set_memory_limit(solver, bytes) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: bytes
    end function
    integer(c_int) function gpgcd_set_number(solver, name, value) bind(c)
      import; type(c_ptr), value :: solver; character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function
    integer(c_int) function gpgcd_set_text(solver, name, value) bind(c)
      import; type(c_ptr), value :: solver; character(kind=c_char), intent(in) :: name(*), value(*)
    end function
    ! For complex coefficients pass transfer(f, [0d0]).
    integer(c_int) function gpgcd_solve(solver, field, f, f_count, g, g_count, degree) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: field, degree
      real(c_double), intent(in) :: f(*), g(*); integer(c_size_t), value :: f_count, g_count
    end function
    integer(c_int) function gpgcd_solve_batch(solver, field, pairs, f, f_width, g, g_width, degrees) bind(c)
      import; type(c_ptr), value :: solver; integer(c_int), value :: field
      integer(c_size_t), value :: pairs, f_width, g_width; real(c_double), intent(in) :: f(*), g(*)
      integer(c_int), intent(in) :: degrees(*)
    end function
    type(c_ptr) function gpgcd_get_polynomial(solver, pair, which, count) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: pair; integer(c_int), value :: which
      integer(c_size_t), intent(out) :: count
    end function
    integer(c_size_t) function gpgcd_output_width(solver, batch, name, operand) bind(c)
      import; type(c_ptr), value :: solver; type(gpgcd_batch), intent(in) :: batch
      character(kind=c_char), intent(in) :: name(*); integer(c_size_t), value :: operand
    end function
    integer(c_int) function gpgcd_solve_into(solver, batch, outputs, output_count) bind(c)
      import; type(c_ptr), value :: solver; type(gpgcd_batch), intent(in) :: batch
      type(gpgcd_output), intent(in) :: outputs(*); integer(c_size_t), value :: output_count
    end function
    integer(c_int) function gpgcd_profile(solver, batch, distances, count) bind(c)
      import; type(c_ptr), value :: solver; type(gpgcd_batch), intent(in) :: batch
      real(c_double), intent(out) :: distances(*); integer(c_size_t), value :: count
    end function
    integer(c_int) function gpgcd_list_results(solver, batch, results, room, count) bind(c)
      import; type(c_ptr), value :: solver; type(gpgcd_batch), intent(in) :: batch
      type(gpgcd_result), intent(out) :: results(*); integer(c_size_t), value :: room
      integer(c_size_t), intent(out) :: count
    end function
    integer(c_int) function gpgcd_find_spans(solver, solved, spans) bind(c)
      import; type(c_ptr), value :: solver; type(gpgcd_solved), intent(in) :: solved
      integer(c_size_t), intent(out) :: spans(*)
    end function
    type(c_ptr) function gpgcd_remark(solver, solved, index, kind) bind(c)
      import; type(c_ptr), value :: solver; type(gpgcd_solved), intent(in) :: solved; integer(c_size_t), value :: index
      integer(c_int), intent(out) :: kind
    end function
    integer(c_int) function gpgcd_begin_call(solver, batch, call) bind(c)
      import; type(c_ptr), value :: solver; type(gpgcd_batch), intent(in) :: batch; type(c_ptr), intent(out) :: call
    end function
    integer(c_int) function gpgcd_begin_into(solver, work, call) bind(c)
      import; type(c_ptr), value :: solver; type(gpgcd_solved), intent(in) :: work; type(c_ptr), intent(out) :: call
    end function
    integer(c_int) function gpgcd_finish(call) bind(c)
      import; type(c_ptr), value :: call
    end function
    type(c_ptr) function gpgcd_array_at(call, index) bind(c)
      import; type(c_ptr), value :: call; integer(c_size_t), value :: index
    end function
    type(c_ptr) function gpgcd_remark_at(call, index, kind) bind(c)
      import; type(c_ptr), value :: call; integer(c_size_t), value :: index; integer(c_int), intent(out) :: kind
    end function
    type(c_ptr) function gpgcd_version() bind(c)
      import
    end function
    integer(c_int) function gpgcd_numerics_version() bind(c)
      import
    end function
  end interface

  ! A polynomial that every problem shares, or a matrix with one in each column. The array must be a target.
  interface gpgcd_operand_of
    module procedure real_vector, real_matrix, complex_vector, complex_matrix
  end interface

  ! call gpgcd_get(call, "roots", values): a finished call's result, with a column for each problem. `member` counts
  ! the cofactors from 1. `values` is left unallocated if there is no such result of its type.
  interface gpgcd_get
    module procedure get_reals, get_complexes, get_integers
  end interface

contains

  ! A text of the library's; empty for a null pointer.
  function gpgcd_string(text) result(copy)
    type(c_ptr), intent(in) :: text
    character(:), allocatable :: copy
    character(kind=c_char), pointer :: letters(:)
    interface
      integer(c_size_t) function length_of(text) bind(c, name="strlen")
        import
        type(c_ptr), value :: text
      end function
    end interface
    copy = ""
    if (.not. c_associated(text)) return
    call c_f_pointer(text, letters, [length_of(text)])
    copy = transfer(letters, repeat(" ", size(letters)))
  end function

  type(gpgcd_operand) function real_vector(p)
    real(c_double), pointer, contiguous, intent(in) :: p(:)
    real_vector = gpgcd_operand(1, size(p), c_loc(p), 0, c_null_ptr, 0)
  end function

  type(gpgcd_operand) function real_matrix(p)
    real(c_double), pointer, contiguous, intent(in) :: p(:, :)
    real_matrix = gpgcd_operand(1, size(p, 1), c_loc(p), size(p, 1), c_null_ptr, 0)
  end function

  type(gpgcd_operand) function complex_vector(p)
    complex(c_double), pointer, contiguous, intent(in) :: p(:)
    complex_vector = gpgcd_operand(1, size(p), c_loc(p), 0, c_null_ptr, 0)
  end function

  type(gpgcd_operand) function complex_matrix(p)
    complex(c_double), pointer, contiguous, intent(in) :: p(:, :)
    complex_matrix = gpgcd_operand(1, size(p, 1), c_loc(p), size(p, 1), c_null_ptr, 0)
  end function

  logical function found(call, name, member, array)
    type(c_ptr), intent(in) :: call
    character(*), intent(in) :: name
    integer, intent(in), optional :: member
    type(gpgcd_array), pointer, intent(out) :: array
    integer(c_size_t) :: index
    integer :: left
    left = 1
    if (present(member)) left = member
    index = 0
    do while (left > 0 .and. c_associated(gpgcd_array_at(call, index)))
      call c_f_pointer(gpgcd_array_at(call, index), array)
      if (gpgcd_string(array%attribute) == name) left = left - 1
      index = index + 1
    end do
    found = left == 0 .and. index > 0
  end function

  subroutine get_reals(call, name, values, member)
    type(c_ptr), intent(in) :: call
    character(*), intent(in) :: name
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(in), optional :: member
    type(gpgcd_array), pointer :: array
    real(c_double), pointer :: entries(:, :)
    if (.not. found(call, name, member, array)) return
    if (array%type /= GPGCD_TYPE_DOUBLE) return
    call c_f_pointer(array%entries, entries, [array%stride, array%problems])
    values = entries(:array%width, :)
  end subroutine

  subroutine get_complexes(call, name, values, member)
    type(c_ptr), intent(in) :: call
    character(*), intent(in) :: name
    complex(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(in), optional :: member
    type(gpgcd_array), pointer :: array
    complex(c_double), pointer :: entries(:, :)
    if (.not. found(call, name, member, array)) return
    if (array%type /= GPGCD_TYPE_COMPLEX) return
    call c_f_pointer(array%entries, entries, [array%stride, array%problems])
    values = entries(:array%width, :)
  end subroutine

  subroutine get_integers(call, name, values, member)
    type(c_ptr), intent(in) :: call
    character(*), intent(in) :: name
    integer, allocatable, intent(out) :: values(:, :)
    integer, intent(in), optional :: member
    type(gpgcd_array), pointer :: array
    integer(c_int32_t), pointer :: words(:, :)
    integer(c_int8_t), pointer :: bytes(:, :)
    if (.not. found(call, name, member, array)) return
    select case (array%type)
    case (GPGCD_TYPE_INT32)
      call c_f_pointer(array%entries, words, [array%stride, array%problems])
      values = words(:array%width, :)
    case (GPGCD_TYPE_INT8, GPGCD_TYPE_UINT8, GPGCD_TYPE_BOOL)
      call c_f_pointer(array%entries, bytes, [array%stride, array%problems])
      values = bytes(:array%width, :)
      if (array%type == GPGCD_TYPE_UINT8) values = iand(values, 255)
    end select
  end subroutine

end module
