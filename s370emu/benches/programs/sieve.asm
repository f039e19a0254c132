* The sieve of Eratosthenes: short loops over bytes.
FLAGS    EQU   2                  the address of the flag of zero
NUMBER   EQU   3
STEP     EQU   4                  with LIMIT, the pair for BXLE
LIMIT    EQU   5
FLAG     EQU   6
PRIMES   EQU   7
         LA    FLAGS,2048(,12)
         L     LIMIT,=A(PROGRAM+2048+20000)
ROUND    LR    FLAG,FLAGS
         LA    STEP,1
MARK     MVI   0(FLAG),1
         BXLE  FLAG,STEP,MARK
         SR    PRIMES,PRIMES
         LA    NUMBER,2
TRY      LA    FLAG,0(NUMBER,FLAGS)
         CLI   0(FLAG),0
         BE    NEXT
         A     PRIMES,=F'1'
         LR    STEP,NUMBER
STRIKE   MVI   0(FLAG),0
         BXLE  FLAG,STEP,STRIKE
NEXT     A     NUMBER,=F'1'
         C     NUMBER,=F'20000'
         BNH   TRY
         B     ROUND
