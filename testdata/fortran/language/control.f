C     EVERY GO TO AND IF, AND THE RULES OF DO.
      INTEGER*2 H
      LOGICAL ODD
C     A RANGE RUNS ONCE, AND THE VARIABLE KEEPS ITS LAST VALUE.
      N = 0
      DO 10 I = 5, 1
   10 N = N + 1
      DO 20 J = 1, 10, 4
   20 CONTINUE
      DO 30 H = 1, 3
   30 CONTINUE
      WRITE (6,900) N, I, J, H
C     THE LIMIT AND THE STEP ARE READ AFRESH FOR EACH TRIP.
      LAST = 3
      ISTEP = 1
      N = 0
      DO 40 I = 1, LAST, ISTEP
      LAST = 20
      ISTEP = ISTEP + 1
   40 N = N + I
      WRITE (6,900) N, I
C     LOOPS SHARE THEIR END, AND CONTROL LEAVES A RANGE AND COMES KBACK.
      N = 0
      DO 60 I = 1, 3
      DO 60 J = I, 4
      IF (J .EQ. 3) GO TO 70
   50 N = N + J
   60 IF (J .EQ. 4) N = N + 100
      GO TO 80
   70 N = N + 1000
      GO TO 50
   80 WRITE (6,900) N
C     AN INDEX OUT OF RANGE GOES ON TO THE NEXT STATEMENT.
      DO 120 I = 1, 6
      K = I - 2
      GO TO (90, 100, 90), K
      N = 0
      GO TO 120
   90 N = 90
      GO TO 120
  100 N = 100
  120 WRITE (6,900) K, N
      ASSIGN 140 TO KBACK
  130 GO TO KBACK, (140, 150)
  140 WRITE (6,910)
      ASSIGN 150 TO KBACK
      GO TO 130
  150 DO 230 I = 1, 3
      X = I - 2
      N = 0
      IF (X) 160, 170, 180
  160 N = N + 1
  170 N = N + 1
  180 IF (I - 2) 190, 190, 200
  190 N = N + 10
  200 IF (X) 210, 220, 210
  210 N = N + 100
  220 ODD = I / 2 * 2 .NE. I
      IF (.NOT. ODD .OR. I .GT. 2 .AND. X .GT. 0.) N = -N
  230 WRITE (6,900) N
      STOP
  900 FORMAT (4I6)
  910 FORMAT (9H ASSIGNED)
      END
