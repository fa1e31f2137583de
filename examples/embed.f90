! bridgeseis export-c lib && gfortran lib/bridgeseis.f90 embed.f90 lib/libbridgeseis.a && ./a.out
program embed
  use bridgeseis
  implicit none
  integer(c_int64_t), parameter :: samples = 1000, n = 3, piece = 100
  real(c_double), parameter :: dt = 0.01d0, periods(n) = [0.2d0, 0.5d0, 1d0], dampings(n) = 0.05d0
  real(c_double), parameter :: yield_coefficients(n) = 0.2d0, path(3) = [0.03d0, -0.02d0, 0.01d0]
  character(*), parameter :: line = '(a, 3es25.16)'
  real(c_double) :: time(samples), acc(samples), out(n, 5), forces(3), tangent
  real(c_double), allocatable :: workspace(:), bank(:), spring(:)
  integer(c_int64_t) :: length, i

  time = [(dt * i, i = 0, samples - 1)]
  acc = 3d0 * time * exp(-0.5d0 * time) * sin(12d0 * time)

  ! Spectra of a whole record.
  length = bridgeseis_workspace_size(samples)
  allocate (workspace(length))
  call check(bridgeseis_response_spectrum(acc, samples, dt, periods, dampings, n, BRIDGESEIS_CONTINUOUS, &
                                         workspace, length, out))
  print line, 'sa', out(:, BRIDGESEIS_SA)
  call check(bridgeseis_inelastic_spectrum(acc, samples, dt, periods, dampings, yield_coefficients, n, &
                                          BRIDGESEIS_CLOUGH, 0.05d0, 0d0, 0, 0, workspace, length, out))
  print line, 'peak_displacement', out(:, BRIDGESEIS_PEAK_DISPLACEMENT)

  ! Samples that arrive a hundred at a time.
  length = bridgeseis_stream_size(n)
  allocate (bank(length))
  call check(bridgeseis_stream_start(bank, length, dt, periods, dampings, n, BRIDGESEIS_CONTINUOUS))
  do i = 1, samples, piece
    call check(bridgeseis_stream_feed(bank, length, acc(i:), piece))
  end do
  call check(bridgeseis_stream_peaks(bank, length, out, n))
  print line, 'streamed_sa', out(:, BRIDGESEIS_SA)

  ! A Takeda spring of 1,000 N/m that yields at 10 N.
  length = bridgeseis_material_size(BRIDGESEIS_TAKEDA)
  allocate (spring(length))
  call check(bridgeseis_material_start(spring, length, BRIDGESEIS_TAKEDA, 0.05d0, 0.4d0, 1000d0, 10d0))
  do i = 1, 3
    call check(bridgeseis_material_trial(spring, length, path(i), forces(i), tangent))
    call check(bridgeseis_material_commit(spring, length))
  end do
  print line, 'force', forces

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status /= BRIDGESEIS_OK) error stop 'a kernel refused its arguments'
  end subroutine

end program
