! Probes of the look-up routines.
module table_probes
  use probing
  implicit none

contains

  ! Ascending, descending or shuffled, with some stations doubled or just either side of doubled.
  subroutine random_table(n, xs, ys)
    integer, intent(in) :: n
    real, intent(out) :: xs(n), ys(n)
    integer :: i, order
    xs(1) = real(between(-2, 3))
    do i = 2, n
      select case (between(1, 12))
      case (1)
        xs(i) = xs(i - 1)
      case (2)
        xs(i) = xs(i - 1) + abs(xs(i - 1))*uniform(0.00098, 0.00102)
      case default
        xs(i) = xs(i - 1) + uniform(0.05, 2.)
      end select
    end do
    order = between(1, 8)
    if (order <= 3) xs = xs(n:1:-1)
    if (order == 3 .or. order == 4) xs(between(1, n)) = xs(between(1, n))
    do i = 1, n
      ys(i) = uniform(-100., 100.)
    end do
  end subroutine

  real function random_argument(xs)
    real, intent(in) :: xs(:)
    select case (between(1, 40))
    case (1)
      random_argument = not_a_number()
    case (2:14)
      random_argument = xs(between(1, size(xs)))
    case default
      random_argument = uniform(minval(xs) - 1., maxval(xs) + 1.)
    end select
  end function

  subroutine probe_tlook()
    real, external :: tlook
    real :: xs(12), ys(12), p, y
    integer :: trial, nt, np, k, before, last
    call columns('P NT NP K ILAST PT(NT) QT(NT) : TLOOK ILAST')
    do trial = 1, 1500
      nt = between(2, merge(12, 6, mod(trial, 10) == 0))
      np = between(2, min(nt, 10))
      k = between(0, 1)
      before = between(0, nt - 1)
      call random_table(nt, xs, ys)
      p = random_argument(xs(:nt))
      last = before
      y = tlook(p, xs, ys, nt, np, k, last)
      call row([bits(p), nt, np, k, before, bits(xs(:nt)), bits(ys(:nt))], [bits(y), last])
    end do
  end subroutine

  subroutine probe_lagrng()
    real :: xs(6), ys(6), x, y
    integer :: trial, n
    call columns('X N XT(N) YT(N) : Y')
    do trial = 1, 600
      n = between(1, 6)
      call random_table(n, xs, ys)
      x = random_argument(xs(:n))
      if (trial <= 3) then
        ! A gap of exactly one part in a thousand, and one bit either side of it.
        n = 3
        xs(:3) = [999., 1000., around(1001., trial)]
        x = 999.5
      end if
      call lagrng(x, y, xs, ys, n)
      call row([bits(x), n, bits(xs(:n)), bits(ys(:n))], [bits(y)])
    end do
  end subroutine

  subroutine probe_srchx()
    real :: xs(6), ys(6), v, fraction
    integer :: trial, n, kex, il
    call columns('V N KEX VT(N) : IL C')
    do trial = 1, 500
      n = between(2, 6)
      kex = between(0, 1)
      call random_table(n, xs, ys)
      v = random_argument(xs(:n))
      call srchx(v, xs, n, kex, il, fraction)
      call row([bits(v), n, kex, bits(xs(:n))], [il, bits(fraction)])
    end do
  end subroutine

  subroutine probe_pran()
    real :: prandtl, constant
    integer :: trial
    call columns('P : C')
    do trial = 0, 300
      prandtl = merge(uniform(0.5, 1.2), uniform(1., 17.), trial < 200)
      if (trial == 0) prandtl = not_a_number()
      call pran(prandtl, constant)
      call row([bits(prandtl)], [bits(constant)])
    end do
  end subroutine

  subroutine probe_critcl()
    real :: shape, critical
    integer :: trial
    call columns('ALAM : TERM')
    do trial = 0, 300
      shape = merge(real(trial - 8), uniform(-7., 7.), trial < 16)
      if (trial == 0) shape = not_a_number()
      call critcl(shape, critical)
      call row([bits(shape)], [bits(critical)])
    end do
  end subroutine

  ! Reads the deck in the current folder. The calls share ILAST, so the order of rows matters.
  subroutine probe_vloct()
    real :: xmax, x, dx, u, slope, curvature
    integer :: trial
    call readin(xmax)
    call columns('X DX : UE UEP UEPP XMAX')
    do trial = 0, 200
      x = merge(0., uniform(-0.02, max(xmax, 0.2) + 0.02), trial == 0)
      dx = merge(1.e-5, uniform(1.e-4, 1.e-2), mod(trial, 2) == 0)
      call curve(x, dx, u, slope, curvature)
      call row(bits([x, dx]), bits([u, slope, curvature, xmax]))
    end do
  end subroutine
end module
