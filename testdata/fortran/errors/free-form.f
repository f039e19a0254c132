program free
C     p8000: error at -1
C     p8000: stderr free-form source is Fortran 90
  print *, 1
end
