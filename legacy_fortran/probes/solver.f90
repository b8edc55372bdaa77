! Probes of the root finder and its one caller.
module solver_probes
  use probing
  implicit none

contains

  ! One call from each of many states. Small whole numbers make the exact ties and zero
  ! coefficients that lead to the rare exits.
  subroutine probe_afquir()
    real :: before(9), state(9), given(6), next
    integer :: trial, i, verdict
    logical :: whole
    call columns('X(2:9) AIND DEPEND ANS AJ TOL DIR : X(2:9) ANEW ICON')
    do trial = 1, 3000
      whole = mod(trial, 4) /= 0
      before(2) = real(merge(between(4, 6), between(0, 4), mod(trial, 7) == 0))
      before(3) = real(min(between(0, 9), 2))
      do i = 4, 9
        before(i) = random_value(whole)
      end do
      do i = 1, 3
        given(i) = random_value(whole)
      end do
      if (between(1, 2) == 1) given(3) = 0.
      given(4:6) = [5., merge(1., 1.e-4, mod(trial, 13) == 0), 1.01]
      if (trial <= 3) then
        ! A secant step to exactly ten times the first try, and just either side of it.
        before(3) = 1.
        before(8:9) = [9., 1.]
        given(1:3) = [around(2., trial), 8., 0.]
      else if (trial == 4) then
        ! Three points of x**2 + 1: no linear term, and no root.
        before(2:) = [2., 2., 0., 0., 5., 2., 2., 1.]
        given(1:3) = [3., 10., 0.]
      else if (trial == 5) then
        ! Three points so nearly level that both coefficients underflow.
        before(2:) = [2., 2., 0., 0., nearest(1., 1.), 2.e38, nearest(1., -1.), 1.e38]
        given(1:3) = [-1.e38, 1., 0.]
      else if (trial == 6) then
        ! No linear term, and roots so near zero that their square underflows.
        before(2:) = [2., 2., 0., 0., 1.e10, 1., 1.e10, -1.]
        given(1:5) = [0., scale(1., -125), 0., 5., 0.]
      else if (trial == 7) then
        ! Two roots so close together that, from the best try, they are equally far.
        before(2:) = [2., 2., 0., 0., 5313025.5, 2305., 2002225., 1415.]
        given(1:3) = [-2051., 4206601.5, 0.]
      end if
      state = before
      call afquir(state, given(1), given(2), given(3), given(4), given(5), given(6), next, verdict)
      call row(bits([before(2:), given]), [bits([state(2:), next]), verdict])
    end do
  end subroutine

  ! Quadratic steps among tries and misses so small that their products underflow.
  subroutine probe_afquir_tiny()
    real :: before(9), state(9), given(6), next
    integer :: trial, i, verdict
    call columns('X(2:9) AIND DEPEND ANS AJ TOL DIR : X(2:9) ANEW ICON')
    do trial = 1, 200
      before(2:3) = 2.
      do i = 4, 8, 2
        before(i) = scale(uniform(-4., 4.), -60)
        before(i + 1) = scale(uniform(-4., 4.), -20)
      end do
      given = [before(5), before(4), 0., 5., 0., 1.01]
      state = before
      call afquir(state, given(1), given(2), given(3), given(4), given(5), given(6), next, verdict)
      call row(bits([before(2:), given]), [bits([state(2:), next]), verdict])
    end do
  end subroutine

  real function random_value(whole)
    logical, intent(in) :: whole
    random_value = merge(real(between(-3, 4)), uniform(-4., 4.), whole)
    if (between(1, 300) == 1) random_value = not_a_number()
  end function

  subroutine probe_dtfrmx()
    real :: target, ratio
    integer :: trial
    call columns('ANS : DEL')
    do trial = 1, 900
      select case (trial)
      case (1)
        target = not_a_number()
      case (2)
        target = 0.
      case (3:500)
        target = uniform(0.05, 1.5)
      case (501:600)
        target = uniform(-0.5, 0.05)
      case default
        target = scale(uniform(1., 2.), between(-30, 40))
      end select
      call dtfrm(target, ratio)
      call row([bits(target)], [bits(ratio)])
    end do
  end subroutine

  ! Every target within 50 bits of either end of the range in which the first try is good enough.
  subroutine probe_dtfrmx_edges()
    real, parameter :: middle = 0.35045
    real :: target, first, ratio
    integer :: side, i
    call columns('ANS : DEL')
    call dtfrm(middle, first)
    do side = -1, 1, 2
      target = middle
      do i = 1, 5000
        target = nearest(target, real(side))
        call dtfrm(target, ratio)
        if (ratio /= first) exit
      end do
      target = target - 50*spacing(target)
      do i = 0, 100
        call dtfrm(target, ratio)
        call row([bits(target)], [bits(ratio)])
        target = nearest(target, 1.)
      end do
    end do
  end subroutine
end module
