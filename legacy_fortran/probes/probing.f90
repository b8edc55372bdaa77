! What every probe needs: repeatable inputs, and rows of bit patterns.
module probing
  implicit none
  ! The routines write their messages to units 1 and 6. A probe writes its table to the
  ! same unit, so each message stands just above the row that caused it.
  integer :: table_unit = 6
  integer(8), private :: state = 1992

contains

  ! Park and Miller's generator: whole numbers, so the same under every compiler.
  integer function between(low, high)
    integer, intent(in) :: low, high
    state = mod(state*48271_8, 2147483647_8)
    between = low + int(mod(state, int(high - low + 1, 8)))
  end function

  real function uniform(low, high)
    real, intent(in) :: low, high
    uniform = low + (high - low)*(real(between(0, 16777215))/16777216.)
  end function

  real function not_a_number()
    not_a_number = transfer(int(z'7FC00000'), 1.)
  end function

  ! A NaN's sign and payload depend on the compiler's choice of registers, and are never printed.
  elemental integer function bits(value)
    real, intent(in) :: value
    bits = merge(int(z'7FC00000'), transfer(value, 1), value /= value)
  end function

  ! The value itself, then its neighbour below, then its neighbour above.
  real function around(value, which)
    real, intent(in) :: value
    integer, intent(in) :: which
    around = value
    if (mod(which, 3) == 1) around = nearest(value, -1.)
    if (mod(which, 3) == 2) around = nearest(value, 1.)
  end function

  subroutine columns(names)
    character(*), intent(in) :: names
    write (table_unit, '(2A)') '# ', names
  end subroutine

  subroutine row(inputs, outputs)
    integer, intent(in) :: inputs(:), outputs(:)
    write (table_unit, '(*(Z0,1X))', advance='no') inputs
    write (table_unit, '(A,*(1X,Z0))') ':', outputs
  end subroutine
end module
