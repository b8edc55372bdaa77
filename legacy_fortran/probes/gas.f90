! Probes of the gas properties.
module gas_probes
  use probing
  implicit none

contains

  real function random_temperature(trial)
    integer, intent(in) :: trial
    select case (trial)
    case (1:3)
      random_temperature = around(300., trial + 1)
    case (4:6)
      random_temperature = around(4500., trial)
    case (7)
      random_temperature = not_a_number()
    case default
      random_temperature = uniform(100., 4800.)
    end select
  end function

  ! The outputs start as -1, which shows where the routine leaves them alone.
  subroutine probe_procom()
    real :: given, ratio, t, out(6)
    integer :: trial
    call columns('FARX TEX : FARX CSEX AKEX CPEX REX SEX HEX')
    do trial = 1, 600
      t = random_temperature(trial)
      given = merge(0., uniform(-0.01, 0.08), mod(trial, 4) == 0)
      if (trial >= 10 .and. trial <= 12) given = around(0.067623, trial)
      if (trial == 13) given = not_a_number()
      if (trial >= 10 .and. trial <= 13) t = 2000.
      ratio = given
      out = -1.
      call procom(ratio, t, out(1), out(2), out(3), out(4), out(5), out(6))
      call row(bits([given, t]), bits([ratio, out]))
    end do
  end subroutine

  ! Out of range, cp and R keep the last call's values, so the order of rows matters.
  subroutine probe_proper()
    real :: t, p, out(4)
    integer :: trial
    call columns('T P : AMU RHO PN CP')
    do trial = 1, 600
      t = random_temperature(trial)
      p = uniform(0.5, 600.)
      call proper(t, p, out(1), out(2), out(3), out(4))
      call row(bits([t, p]), bits(out))
    end do
  end subroutine
end module
