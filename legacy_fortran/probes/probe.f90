! Usage: probe ROUTINE FILE
! Calls one routine of the original many times, and writes its inputs and results as bit patterns.
program probe
  use table_probes
  use gas_probes
  use solver_probes
  implicit none
  character(4096) :: routine, path

  call get_command_argument(1, routine)
  call get_command_argument(2, path)
  if (routine == 'procom' .or. routine == 'proper') table_unit = 1
  open (table_unit, file=trim(path), status='replace')

  select case (routine)
  case ('tlook');  call probe_tlook()
  case ('lagrng'); call probe_lagrng()
  case ('srchx');  call probe_srchx()
  case ('pran');   call probe_pran()
  case ('critcl'); call probe_critcl()
  case ('vloct');  call probe_vloct()
  case ('procom'); call probe_procom()
  case ('proper'); call probe_proper()
  case ('afquir'); call probe_afquir()
  case ('dtfrmx'); call probe_dtfrmx()
  case ('afquir-tiny');  call probe_afquir_tiny()
  case ('dtfrmx-edges'); call probe_dtfrmx_edges()
  case default;    error stop 'no probe of that name'
  end select
end program
