! For GeoClaw in one dimension: water at rest under the surface in eta.txt, a value for each cell.
subroutine qinit(meqn, mbc, mx, xlower, dx, q, maux, aux)
  implicit none
  integer, intent(in) :: meqn, mbc, mx, maux
  real(8), intent(in) :: xlower, dx, aux(maux, 1 - mbc:mx + mbc)
  real(8), intent(inout) :: q(meqn, 1 - mbc:mx + mbc)
  real(8) :: eta(mx)
  integer :: unit

  open (newunit=unit, file='eta.txt', status='old')
  read (unit, *) eta
  close (unit)
  q = 0
  q(1, 1:mx) = max(0d0, eta - aux(1, 1:mx))
end subroutine

! That code has no timer, so this is called before its time loop and after it.
subroutine stopwatch(steps)
  implicit none
  integer, intent(in) :: steps
  integer(8) :: ticks, rate

  call system_clock(ticks, rate)
  print *, 'stopwatch', real(ticks, 8)/rate, steps
end subroutine
