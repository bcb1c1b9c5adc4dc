! Solves the cases that test_fortran.py writes, and prints the transcript that tests/harness/cases.py reads.
program transcribe
  use gpgcd
  implicit none
  type :: numbers
    real(c_double), allocatable :: values(:)
  end type
  character(*), parameter :: TAB = achar(9)
  character(1000) :: line
  integer :: cases, failed

  open (newunit=cases, file="cases.txt", action="read")
  do
    read (cases, "(a)", iostat=failed) line
    if (failed /= 0) exit
    call solve_case()
  end do

contains

  subroutine solve_case()
    type(numbers), allocatable, target :: stored(:)
    type(gpgcd_operand), allocatable, target :: operands(:)
    integer(c_int), target :: degrees(100)
    type(gpgcd_batch) :: batch
    type(c_ptr) :: solver, answer
    integer :: options, degree_count, k
    read (line, *) batch%field, batch%problems, batch%operand_count, options, degree_count, &
      (degrees(k), k=1, degree_count)
    if (gpgcd_create_for(solver, GPGCD_LANGUAGE_PYTHON) /= GPGCD_SUCCESS) error stop "no solver"
    do k = 1, options
      call read_option(solver)
    end do
    allocate (stored(batch%operand_count), operands(batch%operand_count))
    do k = 1, size(operands)
      call read_operand(1 + batch%field, stored(k)%values, operands(k))
    end do
    batch%operands = c_loc(operands)
    batch%degrees = merge(c_loc(degrees), c_null_ptr, degree_count > 0)
    call check(solver, gpgcd_begin_call(solver, batch, answer))
    call check(solver, gpgcd_finish(answer))
    print "(a)", "case"
    if (has_answer(answer)) call print_results(answer)
    call gpgcd_discard(answer)
    call gpgcd_destroy(solver)
  end subroutine

  subroutine check(solver, error)
    type(c_ptr), intent(in) :: solver
    integer(c_int), intent(in) :: error
    if (error == GPGCD_SUCCESS) return
    print "(a)", gpgcd_string(gpgcd_last_error(solver))
    error stop
  end subroutine

  subroutine read_option(solver)
    type(c_ptr), intent(in) :: solver
    character(40) :: name, text
    real(c_double) :: number
    read (cases, *) name, text, number
    if (text == "") call check(solver, gpgcd_set_number(solver, trim(name)//c_null_char, number))
    if (text /= "") call check(solver, gpgcd_set_text(solver, trim(name)//c_null_char, trim(text)//c_null_char))
  end subroutine

  subroutine read_operand(parts, values, operand)
    integer, intent(in) :: parts
    real(c_double), allocatable, target, intent(out) :: values(:)
    type(gpgcd_operand), intent(out) :: operand
    integer :: polynomials, width, rows, weights, count
    read (cases, *) polynomials, width, rows, weights
    count = parts*polynomials*width*rows
    allocate (values(count + weights))
    read (cases, *) values
    operand = gpgcd_operand(polynomials, width, c_loc(values), merge(polynomials*width, 0, rows > 1), c_null_ptr, 0)
    if (weights > 0) operand%weights = c_loc(values(count + 1))
  end subroutine

  logical function has_answer(answer)
    type(c_ptr), intent(in) :: answer
    character(:), allocatable :: text
    integer(c_size_t) :: index
    integer(c_int) :: kind
    has_answer = .true.
    do index = 0, huge(0)
      text = gpgcd_string(gpgcd_remark_at(answer, index, kind))
      if (text == "") exit
      if (kind == GPGCD_REMARK_WARNING) print "(3a)", "warning", TAB, text
      if (kind == GPGCD_REMARK_NO_ANSWER) print "(3a)", "error", TAB, text
      if (kind == GPGCD_REMARK_NO_ANSWER) has_answer = .false.
    end do
  end function

  subroutine print_results(answer)
    type(c_ptr), intent(in) :: answer
    type(gpgcd_array), pointer :: array
    real(c_double), allocatable :: reals(:, :)
    complex(c_double), allocatable :: complexes(:, :)
    integer, allocatable :: integers(:, :)
    character(40) :: name, last_name
    integer(c_size_t) :: index
    integer :: member, i, k
    last_name = ""
    member = 0
    do index = 0, huge(0)
      if (.not. c_associated(gpgcd_array_at(answer, index))) exit
      call c_f_pointer(gpgcd_array_at(answer, index), array)
      name = gpgcd_string(array%attribute)
      member = merge(member + 1, 1, name == last_name)
      last_name = name
      call gpgcd_get(answer, name, complexes, member)
      call gpgcd_get(answer, name, reals, member)
      call gpgcd_get(answer, name, integers, member)
      if (allocated(reals)) complexes = reals
      if (allocated(integers)) complexes = integers
      print "(a, *(a, es25.17e3, a, es25.17e3))", trim(name), &
        ((TAB, real(complexes(i, k)), TAB, aimag(complexes(i, k)), i=1, size(complexes, 1)), k=1, size(complexes, 2))
    end do
  end subroutine

end program
