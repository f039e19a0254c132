* What FORTRAN G refuses, though its meaning is plain.
      program extras
      implicit double precision (d)
      dimension squares_table(2*3), identity(3,3)
      logical*1 letter(2)
      integer dim
      data (squares_table(i), i = 1, 6, 2) /1, 9, 25/
      data ((identity(i,j), i = j, j), j = 1, 3) /3*1/
      data mask /z'F0'/, letter /'a', "a"/

	total = 0              ! a tab leads to column 7
	do 10, i = 2*3 - 1, 1, -2
10	total = total
	1 + squares_table(i)
      istep = -4
      do 20 j = 9, 1, istep
   20 total = total * -1
      print *, 'total', total, i + j, (1.5, 2.5), total .lt. 0
      write (*,'(9i2)') identity
      word = 4hword
      if (word .eq. 'word' .and. letter(1) .eq. letter(2))
     &   write (6,30) word
   30 format (1x a4, 3(2(2('.'))), t260, x, 'far')
      d = sqrt(2d0) + abs(-1d0) + max(1, 2.5) + log(1d0) + dsqrt(4.)
      write (6,40) d, nint(-2.5), nint(2.49), anint(0.5), dint(-7.9d0)
   40 format (f19.14, 2i3, 2f5.1)
      write (6,50) iand(mask, 60), ior(mask, 1), ieor(mask, 255),
     &   not(mask), ishft(mask, 4), ishft(mask, -4), dim(1., 2.)
   50 format (7i6)
      call relay(identity, *60)
      stop 'not here'
   60 read (*,*) i, x, (identity(j,1), j = 1, i)
      write (6,*) i, x, identity(2,1)
      end

      subroutine relay(undimensioned, *)
      call twice(undimensioned, *10)
      return
   10 return 1
      end

      subroutine twice(k, *)
      dimension k(3,*)
      return k(2,2)
      end

      integer function dim(x, y)
      dim = 22
      end
