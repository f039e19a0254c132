      SUBROUTINE SCALE(A,N,FACTOR,WORK,INFO)
      DIMENSION A(N),WORK(N)
      INFO=N
      DO 10 I=1,N
      WORK(I)=A(I)*FACTOR
   10 A(I)=WORK(I)
      RETURN
      END
      SUBROUTINE RELAY(X)
      CALL DOUBLE(X)
      RETURN
      END
      SUBROUTINE DOUBLE(X)
      DOUBLE PRECISION X
      X=2*X
      RETURN
      END
      FUNCTION HALF(X)
      HALF=X/2
      RETURN
      END
      SUBROUTINE DRIVER(F,Y)
      EXTERNAL F
      CALL APPLY(F,Y)
      RETURN
      END
      SUBROUTINE APPLY(F,Y)
      Y=F(Y)
      RETURN
      END
      SUBROUTINE CORNER(M,K)
      DIMENSION M(3,2)
      K=M(1,2)
      RETURN
      END
      SUBROUTINE NARROW(I)
      INTEGER*2 I
      I=I+1
      RETURN
      END
      SUBROUTINE TEST(L,K)
      LOGICAL L
      IF (L) K=1
      RETURN
      END
