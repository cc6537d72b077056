! For GeoClaw in two dimensions: a wave that comes in by the western side, from the table wave.txt.
module wave_table
  implicit none
  real(8), allocatable :: rows(:, :) ! time and height
end module

subroutine setprob()
  use wave_table
  implicit none
  integer :: unit, status, length

  open (newunit=unit, file='wave.txt', status='old', iostat=status)
  if (status /= 0) return
  read (unit, *) length
  allocate (rows(2, length))
  read (unit, *) rows
  close (unit)
end subroutine

! Fills a patch's western ghost cells with a simple wave that runs east into still water.
subroutine incoming_wave(q, aux, nx, ny, naux, ghosts, t)
  use geoclaw_module, only: grav
  use wave_table
  implicit none
  integer, intent(in) :: nx, ny, naux, ghosts
  real(8), intent(in) :: t
  real(8), intent(inout) :: q(3, nx, ny), aux(naux, nx, ny)
  real(8) :: share, eta, d, h
  integer :: i, j, k

  k = max(1, count(rows(1, :size(rows, 2) - 1) <= t))
  share = min(1d0, (t - rows(1, k))/(rows(1, k + 1) - rows(1, k)))
  eta = (1 - share)*rows(2, k) + share*rows(2, k + 1)
  do j = 1, ny
    d = max(0d0, -aux(1, ghosts + 1, j))
    h = max(0d0, d + eta)
    do i = 1, ghosts
      aux(:, i, j) = aux(:, ghosts + 1, j)
      q(:, i, j) = [h, 2*h*(sqrt(grav*h) - sqrt(grav*d)), 0d0]
    end do
  end do
end subroutine
