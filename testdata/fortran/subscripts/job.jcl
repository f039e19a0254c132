//* The flag holds for each compilation of a job.
//* p8000: flags --check-subscripts
//* p8000: status 8
//* p8000: stdout subscript of K out of range: 3 is not in 1..2
//CHECKED  JOB
//RUN      EXEC FORTGCLG
//FORT.SYSIN DD *
      DIMENSION K(2)
      DO 10 I = 1, 3
   10 K(I) = I
      END
/*
