//* FORTRAN's procedures: a deck from one step joins the next, unit 5 is
//* SYSIN, and STOP gives the return code.
//* p8000: status 3
//* p8000: stderr MAIN      return code 3
//ROOTS    JOB
//PART     EXEC FORTHC,PARM.FORT=NOSOURCE
//FORT.SYSIN DD *
      FUNCTION HYPOT(A, B)
      HYPOT = SQRT(A**2 + B**2)
      RETURN
      END
//WHOLE    EXEC FORTGCLG,PARM.FORT=NOSOURCE,PARM.LKED=
//FORT.SYSIN DD *
   10 READ (5, 100, END=20) A, B
      C = HYPOT(A, B)
      WRITE (8) C
      GO TO 10
   20 REWIND 8
   30 READ (8, END=40) C
      WRITE (6, 200) C
      GO TO 30
   40 STOP 3
  100 FORMAT (2F5.0)
  200 FORMAT ('0LENGTH', F6.1)
      END
//GO.FT08F001 DD UNIT=SYSDA,SPACE=(TRK,1)
//GO.SYSIN DD *
    3    4
    5   12
