! Usage: runtime JOB < requests
! Shows what gfortran's runtime and the C library do, one answer for each line of standard input.
! It holds nothing of the original, so it builds without the thesis.
program runtime
  implicit none
  character(16) :: job
  character(4096) :: request
  integer :: status

  call get_command_argument(1, job)
  do
    read (*, '(A)', iostat=status) request
    if (status /= 0) exit
    select case (job)
    case ('write4'); call write_single()
    case ('write8'); call write_double()
    case ('list');   call read_list()
    case ('i3');     call read_count()
    case ('libm');   call call_libm()
    case default;    error stop 'no job of that name'
    end select
  end do

contains

  ! The request is a bit pattern; the answer is "pattern|E15.7|list-directed|".
  subroutine write_single()
    integer :: pattern
    character(17) :: listed
    read (request, '(Z8)') pattern
    write (listed, *) transfer(pattern, 1.)
    write (*, '(Z8.8,"|",E15.7,"|",A,"|")') pattern, transfer(pattern, 1.), listed
  end subroutine

  subroutine write_double()
    integer(8) :: pattern
    character(26) :: listed
    read (request, '(Z16)') pattern
    write (listed, *) transfer(pattern, 1.d0)
    write (*, '(Z16.16,"|",E15.7,"|",A,"|")') pattern, transfer(pattern, 1.d0), listed
  end subroutine

  ! The request names a file; the answer is its first six values, with 0BADF00D for a null.
  subroutine read_list()
    real :: values(6)
    integer :: i, failed
    values = transfer(int(z'0BADF00D'), 1.)
    open (4, file=trim(request), status='old')
    read (4, *, iostat=failed) (values(i), i=1, 6)
    close (4)
    if (failed /= 0) then
      write (*, '(A)') 'error'
    else
      write (*, '(*(Z8.8,:,1X))') merge(int(z'7FC00000'), transfer(values, [1]), values /= values)
    end if
  end subroutine

  subroutine read_count()
    integer :: count, failed
    open (3, file=trim(request), status='old')
    read (3, '(I3)', iostat=failed) count
    close (3)
    if (failed /= 0) then
      write (*, '(A)') 'error'
    else
      write (*, '(I0)') count
    end if
  end subroutine

  ! The request is the bit patterns of x and y; the answer adds those of x**y and log x.
  subroutine call_libm()
    integer :: patterns(2)
    real :: x, y
    read (request, '(Z8,1X,Z8)') patterns
    x = transfer(patterns(1), 1.)
    y = transfer(patterns(2), 1.)
    write (*, '(Z8.8,1X,Z8.8," : ",Z8.8,1X,Z8.8)') patterns, transfer([x**y, log(x)], [1])
  end subroutine
end program
